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

use super::{Context, Outcome};
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::inequalities;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{CellId, Loop};
use crate::middle::core_tree::{Builder, Code, GlobalId, NodeId, Op, Slot, Variable};

pub const SUMMARY: &str = "kept elements in locals";

/// An element whose indices stay in these variables. Each comes with its cell as the loop starts.
type Element = (GlobalId, Vec<(Slot, CellId)>);

pub fn run(context: &mut Context) -> bool {
    if !context.code.globals.values().any(Variable::is_array) {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for found in ranges.graph.loops.values() {
        let elements = fixed_elements(context.code, &ranges, found);
        for (element, uses) in &elements {
            context.remark(
                Outcome::Passed,
                Some(found.function),
                context.code.nodes[uses[0]].span,
                |code| {
                    format!(
                        "element of `{}` kept in a local: no other access in the loop can reach it",
                        code.globals[element.0].name
                    )
                },
            );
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
    let is_obstacle =
        |node: &NodeId| code.op(*node).is_loop() || matches!(code.op(*node), Op::Call(..));
    if cost::within(code, found.node, MAX_TUNED_LOOP).is_none()
        || code.descendants(found.node).skip(1).any(|it| is_obstacle(&it))
        || !code.outward_jumps(found.node).is_empty()
    {
        return Vec::new();
    }
    let accesses = Vec::from_iter(
        code.descendants(found.node).filter_map(|node| Some((node, code.access(node)?))),
    );
    let mut elements = IndexMap::<Element, Vec<NodeId>, FxBuildHasher>::default();
    for &(node, (array, indices)) in &accesses {
        // The indices are dropped, so they must do nothing but read a variable.
        let holder = |&index: &NodeId| {
            found
                .holders
                .get(&ranges.graph.value_of(index)?)
                .copied()
                .filter(|_| matches!(code.op(index), Op::Load(_)))
        };
        if let Some(holders) = indices.iter().map(holder).collect() {
            elements.entry((array, holders)).or_default().push(node);
        }
    }
    let is_alone = |((array, holders), uses): &(Element, Vec<NodeId>)| {
        let is_written = uses.iter().any(|&it| code.op(it).is_write());
        let rivals =
            accesses.iter().filter(|(node, access)| access.0 == *array && !uses.contains(node));
        let mut rivals =
            rivals.filter(|(node, _)| is_written || code.op(*node).is_write()).peekable();
        let differs = |(index, &(_, fixed)): (&NodeId, &(Slot, CellId))| {
            ranges
                .graph
                .nodes
                .get(*index)
                .is_some_and(|index| inequalities::differ(ranges, index.cell, fixed))
        };
        // LLVM sees to one that is only read, in an array that is never written.
        (is_written || rivals.peek().is_some())
            && rivals.all(|(_, (_, indices))| indices.iter().zip(holders).any(differs))
    };
    elements.into_iter().filter(is_alone).collect()
}

fn replace(code: &mut Code, found: &Loop, elements: Vec<(Element, Vec<NodeId>)>) {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for ((array, holders), uses) in elements {
        let (name, function) =
            (code.globals[array].name.clone(), &mut code.functions[found.function]);
        let local = function.add_local(Variable::hidden(&name));
        let indices =
            Vec::from_iter(holders.iter().map(|_| function.add_local(Variable::hidden("index"))));
        let is_written = uses.iter().any(|&it| code.op(it).is_write());
        for node in uses {
            code.nodes[node].op = match code.op(node) {
                Op::StoreElement(_, operands) => Op::Store(local, operands[operands.len() - 1]),
                _ => Op::Load(local),
            };
        }

        let mut b = code.at(code.nodes[found.node].span.start_point());
        before.extend(
            indices.iter().zip(holders).map(|(&index, (holder, _))| b.store(index, holder)),
        );
        let load = Op::LoadElement(array, indices.iter().map(|&it| b.node(it)).collect());
        let load = b.store(local, load);
        before.push(if_in_bounds(&mut b, array, &indices, load));
        if is_written {
            let store = Op::StoreElement(
                array,
                indices.iter().chain([&local]).map(|&it| b.node(it)).collect(),
            );
            let store = b.node(store);
            after.push(if_in_bounds(&mut b, array, &indices, store));
        }
    }
    // The value that the loop had.
    after.push(code.at(code.nodes[found.node].span).node(0));
    let steps = [before, vec![code.take(found.node)], after].concat();
    code.nodes[found.node].op = Op::Sequence(steps.into());
}

/// The indices may be wrong if the loop never gets to use the element.
fn if_in_bounds(b: &mut Builder, array: GlobalId, indices: &[Slot], access: NodeId) -> NodeId {
    indices.iter().zip(b.code.globals[array].dimensions.clone()).fold(
        access,
        |inner, (&index, bounds)| {
            let index = b.node(index);
            b.if_else(Op::IsWithin(index, bounds), inner, 0)
        },
    )
}
