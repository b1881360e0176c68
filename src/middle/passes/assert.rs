//! Not an optimization, but a test of the analysis: checks, as the program runs, every interval
//! that it claims, the sign of every difference that the prover knows, and every index whose check
//! was removed. The differential test names this pass.

use super::Context;
use crate::middle::analysis::inequalities;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::core_tree::{Arithmetic, Code, Interval, NodeId, Op};

pub const SUMMARY: &str = "added checks of its own claims";

pub fn run(context: &mut Context) -> bool {
    let ranges = context.ranges();
    let code = &mut *context.code;
    // Operands first, since a check moves the node that it checks.
    for (_, node) in code.find_all_inner_first(|_| true) {
        if let Some((array, indices)) = code.access(node) {
            let dimensions = code.globals[array].dimensions.clone();
            for (index, bounds) in std::iter::zip(indices.to_vec(), dimensions) {
                check(code, index, bounds.into());
            }
        }
        // A jump may not cross a check. Such a node's value is checked where it is made.
        let (op, claim) = (code.op(node), claim(code, &ranges, node));
        let is_claimed = claim != ranges.all && !matches!(op, Op::Constant(_));
        if is_claimed && !op.is_loop() && code.outward_jumps(node).is_empty() {
            check(code, node, claim);
        }
    }
    true
}

fn claim(code: &Code, ranges: &Ranges, node: NodeId) -> Interval {
    let is_difference = matches!(code.op(node), Op::Arithmetic(Arithmetic::Subtract, ..));
    let cell = ranges.graph.cell_of(node).filter(|_| is_difference);
    let Interval { low, high } = ranges.all;
    let signs = [[low, -1], [low, 0], [0, high], [1, high]].map(Interval::from).into_iter();
    let proved = signs.filter(|&sign| cell.is_some_and(|it| inequalities::holds(ranges, it, sign)));
    proved.fold(ranges.of_node(node), Interval::meet)
}

fn check(code: &mut Code, node: NodeId, claim: Interval) {
    let failure =
        code.failure(&format!("a bug in tinyc: {{}} was claimed to lie in {claim}"), None);
    let value = code.take(node);
    code.nodes[node].op = match claim.is_empty() {
        true => Op::Sequence([value, code.at_node(node).node(Op::Fail(failure))].into()),
        false => Op::Within { value, bounds: claim.into(), failure },
    };
}
