//! Bounds-check elimination in innermost loops, with loop versioning.
//!
//! A check that cannot fail is dropped. If that hangs on values that the loop does not change, one
//! test before the loop chooses between two versions of it:
//!
//! ```text
//! for i := 1 to n do a[i] := a[i + 1]        with a: array [1..100]
//!
//! if n <= 99 then the loop without its checks else the loop as it was
//! ```
//!
//! A program that fails takes the second version, so it fails where it always did.

mod guard;

use std::cmp::Reverse;

use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP, MAX_VERSIONED};
use crate::middle::analysis::effects::Effects;
use crate::middle::analysis::loop_ranges;
use crate::middle::core_tree::{Code, FunctionId, NodeId, OnOverflow, Op, Program, Variable};
use guard::Guard;

pub const SUMMARY: &str = "took bounds checks out of loops";

pub fn run(Program { code, .. }: &mut Program) -> bool {
    let mut loops = Vec::new();
    for (id, function) in code.functions.iter() {
        find_innermost_loops(code, id, function.body, 0, &mut loops);
    }
    loops.retain(|it| is_worth_analyzing(code, it.node));
    if loops.is_empty() {
        return false;
    }
    // The deepest loops are likely to run most often, so they get their versions first.
    loops.sort_by_key(|it| Reverse(it.depth));
    let graph = CallGraph::of(code);
    let (mut budget, mut has_changed) = (MAX_VERSIONED, false);
    for Loop { function, node, .. } in loops {
        let calls = graph.effects_of_calls(code, node);
        let node = with_plain_bounds(code, function, node, &calls);
        let proof = loop_ranges::analyze(code, node, calls);
        let Some(guard) = Guard::new(&proof.assumptions) else { continue };
        if !guard.is_empty() {
            let Some(cost) = cost::within(code, node, budget) else { continue };
            budget -= cost;
            let test = guard.build(code, function, &proof.atoms, code.nodes[node].span);
            let checked = code.copy(node);
            code.nodes[node].op = Op::If([test, code.take(node), checked]);
        }
        for check in proof.needless_checks {
            code.replace(check, code.op(check).operands()[0]);
            has_changed = true;
        }
    }
    has_changed
}

struct Loop {
    function: FunctionId,
    node: NodeId,
    /// The number of loops around it.
    depth: usize,
}

fn find_innermost_loops(
    code: &Code,
    function: FunctionId,
    node: NodeId,
    depth: usize,
    found: &mut Vec<Loop>,
) {
    let op = code.op(node);
    let known = found.len();
    for &operand in op.operands() {
        find_innermost_loops(code, function, operand, depth + usize::from(op.is_loop()), found);
    }
    if op.is_loop() && found.len() == known {
        found.push(Loop { function, node, depth });
    }
}

/// Input and output take far longer than checks do, and the analysis does not follow blocks.
fn is_worth_analyzing(code: &Code, node: NodeId) -> bool {
    // The bounds of a `for` run only once.
    let repeated = if let Op::For(.., [_, _, body]) = *code.op(node) { body } else { node };
    cost::within(code, node, MAX_TUNED_LOOP).is_some()
        && code.contains(repeated, |op| matches!(op, Op::Within { .. }))
        && !code.contains(repeated, |op| op.is_io() || matches!(op, Op::Block(..)))
}

/// The guard runs before a `for` loop's bounds do. So unless it can compute them itself, they move
/// into locals in front of the loop. Returns the node that then holds the loop.
fn with_plain_bounds(
    code: &mut Code,
    function: FunctionId,
    node: NodeId,
    calls: &Effects,
) -> NodeId {
    let Op::For(variable, direction, [first, last, body]) = *code.op(node) else { return node };
    let is_hard = |op: &Op| match *op {
        Op::Constant(_) | Op::Arithmetic(_, OnOverflow::Wrap, _) => false,
        Op::Load(slot) => calls.writes.contains(slot),
        _ => true,
    };
    if !code.contains(first, is_hard) && !code.contains(last, is_hard) {
        return node;
    }
    let slots =
        ["first", "last"].map(|it| code.functions[function].add_local(Variable::hidden(it)));
    let mut b = code.at(code.nodes[node].span);
    let operands = [b.node(slots[0]), b.node(slots[1]), body];
    let moved = b.node(Op::For(variable, direction, operands));
    let steps = [b.store(slots[0], first), b.store(slots[1], last), moved];
    code.nodes[node].op = Op::Sequence(steps.into());
    moved
}
