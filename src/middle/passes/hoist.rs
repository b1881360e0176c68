//! Scalar replacement: keeps an element that a loop uses throughout in a local while the loop runs.
//!
//! ```text
//! for j := 1 to i - 1 do best[i] := max(best[i], best[j] + 1)
//!
//! t := best[i]; for j := 1 to i - 1 do t := max(t, best[j] + 1); best[i] := t
//! ```
//!
//! LLVM cannot tell that `best[j]` is never `best[i]`. Here `inequalities` proves it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Context;
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::inequalities;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{CellId, Loop};
use crate::middle::core_tree::{Builder, Code, GlobalId, NodeId, Op, Slot};

pub const SUMMARY: &str = "kept elements in locals";

/// An element whose indices stay in these variables. Each comes with its cell as the loop starts.
type Element = (GlobalId, Vec<(Slot, CellId)>);

pub fn run(context: &mut Context) -> bool {
    if context.code.arrays().is_empty() {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for found in ranges.graph.loops.values() {
        let elements = fixed_elements(context.code, &ranges, found);
        for ((array, _), uses) in &elements {
            let name = &context.code.globals[*array].name;
            let reason = "no other access in the loop can reach it";
            let message = format!("element of `{name}` kept in a local: {reason}");
            context.passed(found.function, uses[0], message);
        }
        if !elements.is_empty() {
            replace(context.code, found, elements);
            has_changed = true;
        }
    }
    has_changed
}

/// The elements that an innermost loop could keep in locals, each with the nodes that use it.
fn fixed_elements(code: &Code, ranges: &Ranges, found: &Loop) -> Vec<(Element, Vec<NodeId>)> {
    let is_obstacle = |node| code.op(node).is_loop() || code.op(node).is_call();
    if cost::within(code, found.node, MAX_TUNED_LOOP).is_none()
        || code.descendants(found.node).skip(1).any(is_obstacle)
        || !code.outward_jumps(found.node).is_empty()
    {
        return Vec::new();
    }
    let (graph, accesses) = (&ranges.graph, Vec::from_iter(code.accesses(found.node)));
    let mut elements = IndexMap::<Element, Vec<NodeId>, FxBuildHasher>::default();
    for &(node, array, indices) in &accesses {
        // The indices are dropped, so they must do nothing but read a variable.
        let holder = |&index: &NodeId| match code.op(index) {
            Op::Load(_) => found.holders.get(&graph.value_of(index)?).copied(),
            _ => None,
        };
        if let Some(holders) = indices.iter().map(holder).collect() {
            elements.entry((array, holders)).or_default().push(node);
        }
    }
    let is_alone = |((array, holders), uses): &(Element, Vec<NodeId>)| {
        let is_written = uses.iter().any(|&it| code.op(it).is_write());
        let rivals =
            accesses.iter().filter(|(node, other, _)| other == array && !uses.contains(node));
        let mut rivals = rivals.filter(|it| is_written || code.op(it.0).is_write()).peekable();
        let differs = |(&index, &(_, fixed)): (&NodeId, &(Slot, CellId))| {
            graph.cell_of(index).is_some_and(|index| inequalities::differ(ranges, index, fixed))
        };
        // LLVM sees to one that is only read, in an array that is never written.
        (is_written || rivals.peek().is_some())
            && rivals.all(|(.., indices)| indices.iter().zip(holders).any(differs))
    };
    elements.into_iter().filter(is_alone).collect()
}

fn replace(code: &mut Code, found: &Loop, elements: Vec<(Element, Vec<NodeId>)>) {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for ((array, holders), uses) in elements {
        let local = code.temporary(found.function, &code.globals[array].name.clone());
        let indices =
            Vec::from_iter(holders.iter().map(|_| code.temporary(found.function, "index")));
        let is_written = uses.iter().any(|&it| code.op(it).is_write());
        for node in uses {
            code.nodes[node].op = match code.op(node) {
                Op::StoreElement(_, operands) => Op::Store(local, operands[operands.len() - 1]),
                _ => Op::Load(local),
            };
        }

        let mut b = code.around(found.node);
        before.extend(indices.iter().zip(holders).map(|(&index, it)| b.store(index, it.0)));
        let load = Op::LoadElement(array, indices.iter().map(|&it| b.node(it)).collect());
        let load = b.store(local, load);
        before.push(if_in_bounds(&mut b, array, &indices, load));
        if is_written {
            let operands = indices.iter().chain([&local]).map(|&it| b.node(it)).collect();
            let store = b.node(Op::StoreElement(array, operands));
            after.push(if_in_bounds(&mut b, array, &indices, store));
        }
    }
    // The value that the loop had.
    after.push(code.at_node(found.node).node(0));
    let steps = [before, vec![code.take(found.node)], after].concat();
    code.replace_by_steps(found.node, steps);
}

/// The indices may be wrong if the loop never gets to use the element.
fn if_in_bounds(b: &mut Builder, array: GlobalId, indices: &[Slot], access: NodeId) -> NodeId {
    let dimensions = b.code.globals[array].dimensions.clone();
    indices.iter().zip(dimensions).fold(access, |inner, (&index, bounds)| {
        let is_right = b.is_within(index, bounds);
        b.if_else(is_right, inner, 0)
    })
}
