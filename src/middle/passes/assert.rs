//! Not an optimization, but a test of the analysis: checks, as the program runs, every interval
//! that it claims, and every index whose check was removed. The differential test names this pass.

use super::Context;
use crate::middle::core_tree::{Code, Interval, NodeId, Op};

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
        let op = code.op(node);
        let is_claimed = ranges.of_node(node) != ranges.all && !matches!(op, Op::Constant(_));
        if is_claimed && !op.is_loop() && code.outward_jumps(node).is_empty() {
            check(code, node, ranges.of_node(node));
        }
    }
    true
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
