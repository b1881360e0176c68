//! Index-set splitting: runs a loop in stretches, within which no iteration reads what another writes.
//!
//! ```text
//! for j := 1 to n do d[i, j] := min(d[i, j], d[i, k] + d[k, j])      before k, at k, and after it
//! for j := c to n do ways[j] := ways[j] + ways[j - c]                c iterations at a time
//! ```
//!
//! LLVM vectorizes such a loop behind a test that its reads and writes do not overlap. That test
//! fails for the whole loop, but holds for each stretch. A new outer loop runs the stretches, so
//! nothing is copied.

use super::Context;
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{LoopId, Origin};
use crate::middle::core_tree::{
    Arithmetic, Code, Comparison, Direction, FunctionId, NodeId, Op, Slot,
};

pub const SUMMARY: &str = "split the ranges of loops";

/// Shorter stretches than this would not fill the vectors.
const MIN_DISTANCE: i64 = 32;

/// How the iterations of a loop depend on each other. Each has the variable that holds its number.
#[derive(Clone, Copy)]
enum Dependence {
    /// All read what this one writes.
    OnPivot(Slot),
    /// Each reads what was written so many iterations before. `None` stands for the first count.
    AtDistance(Option<Slot>),
}

pub fn run(context: &mut Context) -> bool {
    if context.code.arrays().is_empty() {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for (id, found) in ranges.graph.loops.iter() {
        if let Some(dependence) = dependence(context.code, &ranges, id) {
            split(context.code, found.function, found.node, dependence);
            has_changed = true;
            let message =
                "loop split into stretches, in which no iteration reads what another writes";
            context.passed(found.function, found.node, message);
        }
    }
    has_changed
}

/// Only for a loop that could otherwise be vectorized.
fn dependence(code: &Code, ranges: &Ranges, id: LoopId) -> Option<Dependence> {
    let (graph, found) = (&ranges.graph, &ranges.graph.loops[id]);
    let Op::For(_, Direction::Up, [first, last, body]) = *code.op(found.node) else { return None };
    cost::within(code, found.node, MAX_TUNED_LOOP)?;
    let is_obstacle = |node| match *code.op(node) {
        Op::Divide { operands: [_, by], .. } if ranges.of_node(by).as_constant().is_none() => true,
        ref op => op.is_loop() || op.is_io() || op.is_call() || ranges.may_fail(code, node),
    };
    // The ends must leave variables alone, and the count must not wrap around.
    let has_effects = |end| code.contains(end, |op| op.is_write() || op.is_call());
    let are_ends_plain =
        !has_effects(first) && !has_effects(last) && ranges.of_node(last).high < ranges.all.high;
    if !are_ends_plain
        || code.descendants(body).any(is_obstacle)
        || !code.outward_jumps(body).is_empty()
    {
        return None;
    }
    let count = graph.cells[found.count?].value;
    let values = |indices: &[NodeId]| {
        Option::<Vec<_>>::from_iter(indices.iter().map(|&it| graph.value_of(it)))
    };
    let access = |(node, array, indices)| Some((code.op(node).is_write(), array, values(indices)?));
    let accesses = Option::<Vec<_>>::from_iter(code.accesses(body).map(access))?;
    let holder =
        |value| found.holders.get(&value).map(|it| it.0).filter(|_| graph.is_invariant(value, id));
    accesses.iter().filter(|(is_write, ..)| !is_write).find_map(|(_, array, indices)| {
        let (&column, row) = indices.split_last()?;
        if !accesses.contains(&(true, *array, [row, &[count]].concat())) {
            return None;
        }
        match *graph.origin(column) {
            Origin::Arithmetic(Arithmetic::Subtract, [from, distance]) if from == count => {
                match graph.origin(distance) {
                    Origin::Constant(_) => None,
                    _ if graph.value_of(first) == Some(distance) => {
                        Some(Dependence::AtDistance(None))
                    }
                    _ => holder(distance).map(|it| Dependence::AtDistance(Some(it))),
                }
            }
            _ => holder(column).map(Dependence::OnPivot),
        }
    })
}

fn split(code: &mut Code, function: FunctionId, node: NodeId, dependence: Dependence) {
    use Comparison::{Equal, Less, LessOrEqual};
    let Op::For(counter, direction, [first, last, body]) = *code.op(node) else {
        unreachable!("it counts")
    };
    let name = if let Dependence::OnPivot(_) = dependence { "pivot" } else { "distance" };
    let [from, to, end, at] = ["from", "to", "last", name].map(|it| code.temporary(function, it));
    let mut b = code.at_node(node);
    let number = match dependence {
        Dependence::OnPivot(pivot) => pivot,
        Dependence::AtDistance(distance) => distance.unwrap_or(from),
    };
    let start = [b.store(from, first), b.store(end, last), b.store(at, number)];

    let stop = if let Dependence::OnPivot(_) = dependence {
        // if from < at <= end then at - 1 else if from = at then from else end
        let (is_after_from, is_up_to_end) =
            (b.compare(Less, from, at), b.compare(LessOrEqual, at, end));
        let is_ahead = b.if_else(is_after_from, is_up_to_end, 0);
        let (before, is_here) =
            (b.wrapping(Arithmetic::Subtract, at, 1), b.compare(Equal, from, at));
        let otherwise = b.if_else(is_here, from, end);
        b.if_else(is_ahead, before, otherwise)
    } else {
        // if MIN_DISTANCE <= at <= end - from then from + at - 1 else end
        let left = b.wrapping(Arithmetic::Subtract, end, from);
        let (is_long, fits) =
            (b.compare(LessOrEqual, MIN_DISTANCE, at), b.compare(LessOrEqual, at, left));
        let (is_worth_it, after) =
            (b.if_else(is_long, fits, 0), b.wrapping(Arithmetic::Add, from, at));
        let before = b.wrapping(Arithmetic::Subtract, after, 1);
        b.if_else(is_worth_it, before, end)
    };

    let (stretch, next) = ([b.node(from), b.node(to), body], b.wrapping(Arithmetic::Add, to, 1));
    let steps =
        [b.store(to, stop), b.node(Op::For(counter, direction, stretch)), b.store(from, next)];
    let outer = Op::While([b.compare(LessOrEqual, from, end), b.sequence(steps)]);
    let steps = [&start[..], &[b.node(outer)]].concat();
    code.replace_by_steps(node, steps);
}
