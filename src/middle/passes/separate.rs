//! Index-set splitting: separates the one iteration that may write an element which all others read.
//!
//! ```text
//! for j := 1 to n do d[i, j] := min(d[i, j], d[i, k] + d[k, j])
//! ```
//!
//! This loop cannot be vectorized, since `d[i, k]` may change when `j = k`. It can be in three
//! stretches: before `k`, at `k`, and after it. A new outer loop runs them, so nothing is copied.

use super::{Context, Outcome};
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::LoopId;
use crate::middle::core_tree::{
    Arithmetic, Code, Comparison, Direction, FunctionId, NodeId, Op, Slot, Variable,
};

pub const SUMMARY: &str = "split the ranges of loops";

pub fn run(context: &mut Context) -> bool {
    if !context.code.globals.values().any(Variable::is_array) {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for (id, found) in ranges.graph.loops.iter() {
        if let Some(pivot) = pivot(context.code, &ranges, id) {
            split(context.code, found.function, found.node, pivot);
            has_changed = true;
            context.remark(
                Outcome::Passed,
                Some(found.function),
                context.code.nodes[found.node].span,
                |_| "loop split around the one iteration that writes what the others read".into(),
            );
        }
    }
    has_changed
}

/// The variable that holds the count of that iteration, in a loop that could otherwise be vectorized.
fn pivot(code: &Code, ranges: &Ranges, id: LoopId) -> Option<Slot> {
    let (graph, found) = (&ranges.graph, &ranges.graph.loops[id]);
    let Op::For(_, Direction::Up, [first, last, body]) = *code.op(found.node) else { return None };
    cost::within(code, found.node, MAX_TUNED_LOOP)?;
    let is_obstacle = |node| {
        let op = code.op(node);
        op.is_loop()
            || op.is_io()
            || matches!(op, Op::Call(..) | Op::Divide { .. })
            || ranges.may_fail(code, node)
    };
    // The ends must leave the pivot's variable alone, and the count must not wrap around.
    let has_effects = |end| code.contains(end, |op| op.is_write() || matches!(op, Op::Call(..)));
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
    let (mut stores, mut loads) = (Vec::new(), Vec::new());
    for node in code.descendants(body) {
        match code.op(node) {
            Op::StoreElement(array, operands) => {
                stores.push((array, values(&operands[..operands.len() - 1])?))
            }
            Op::LoadElement(array, indices) => loads.push((array, values(indices)?)),
            _ => {}
        }
    }
    loads.into_iter().find_map(|(array, indices)| {
        let (&column, row) = indices.split_last()?;
        let is_written = stores.contains(&(array, [row, &[count]].concat()));
        found.holders.get(&column).copied().filter(|_| is_written && graph.is_invariant(column, id))
    })
}

fn split(code: &mut Code, function: FunctionId, node: NodeId, pivot: Slot) {
    use Comparison::{Equal, Less, LessOrEqual};
    let Op::For(counter, direction, [first, last, body]) = *code.op(node) else {
        unreachable!("it counts")
    };
    let names = ["from", "to", "last", "pivot"];
    let [from, to, end, at] =
        names.map(|name| code.functions[function].add_local(Variable::hidden(name)));
    let mut b = code.at(code.nodes[node].span);
    let start = [b.store(from, first), b.store(end, last), b.store(at, pivot)];

    // to := if from < at <= end then at - 1 else if from = at then from else end
    let (is_after_from, is_up_to_end) =
        (b.compare(Less, from, at), b.compare(LessOrEqual, at, end));
    let is_ahead = b.if_else(is_after_from, is_up_to_end, 0);
    let (before, is_here) = (b.wrapping(Arithmetic::Subtract, at, 1), b.compare(Equal, from, at));
    let otherwise = b.if_else(is_here, from, end);
    let stop = b.if_else(is_ahead, before, otherwise);

    let (stretch, next) = ([b.node(from), b.node(to), body], b.wrapping(Arithmetic::Add, to, 1));
    let steps =
        [b.store(to, stop), b.node(Op::For(counter, direction, stretch)), b.store(from, next)];
    let outer = Op::While([b.compare(LessOrEqual, from, end), b.sequence(steps)]);
    let steps = [&start[..], &[b.node(outer)]].concat();
    code.nodes[node].op = Op::Sequence(steps.into());
}
