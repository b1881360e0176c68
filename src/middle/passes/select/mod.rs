//! If-conversion: turns a short `if` on data into straight code, so that there is no branch to
//! mispredict, and the loop may be vectorized.
//!
//! ```text
//! if a[i] > best[j] then best[j] := a[i]    becomes    best[j] := select(a[i] > best[j], a[i], best[j])
//! ```
//!
//! LLVM does that for variables, but not for memory: in C, writing the old value back could undo
//! the work of another thread. This file chooses the branches, and `predicate` rewrites them.

mod predicate;

use super::Context;
use crate::middle::analysis::cost::{self, MAX_SELECTED};
use crate::middle::analysis::effects::Effects;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{LoopId, Origin};
use crate::middle::core_tree::{Code, NodeId, OnOverflow, Op};

pub const SUMMARY: &str = "replaced branches by selects";

/// More work than this, in both arms together, would outweigh a wrong prediction.
const MAX_OPERATIONS: u32 = 16;
const MAX_STORES: u32 = 2;

pub fn run(context: &mut Context) -> bool {
    if context.code.arrays().is_empty() {
        return false;
    }
    let ranges = context.ranges();
    let mut has_changed = false;
    for function in context.code.function_ids() {
        let (mut branches, body) = (Vec::new(), context.code.functions[function].body);
        find_branches(context.code, &ranges, body, false, &mut branches);
        for node in branches {
            predicate::run(context.code, &ranges, function, node);
            has_changed = true;
            let reason = "it depends on data, so it may be hard to predict";
            context.passed(function, node, format!("branch replaced by a select: {reason}"));
        }
    }
    has_changed
}

/// The outermost `if`s that are worth converting, and whose value is not used.
fn find_branches(
    code: &Code,
    ranges: &Ranges,
    node: NodeId,
    is_unused: bool,
    found: &mut Vec<NodeId>,
) {
    let op = code.op(node);
    if is_unused && is_worth_converting(code, ranges, node) {
        find_branches(code, ranges, op.operands()[0], false, found);
        return found.push(node);
    }
    for (index, &operand) in op.operands().iter().enumerate() {
        let is_dropped = match op {
            Op::Sequence(steps) => is_unused || index + 1 < steps.len(),
            _ => {
                op.has_statement(index)
                    && (is_unused || op.is_loop() || matches!(op, Op::Block(..)))
            }
        };
        find_branches(code, ranges, operand, is_dropped, found);
    }
}

fn is_worth_converting(code: &Code, ranges: &Ranges, node: NodeId) -> bool {
    let (graph, &Op::If([condition, then, otherwise])) = (&ranges.graph, code.op(node)) else {
        return false;
    };
    let Some(innermost) = graph.nodes.get(condition).and_then(|it| it.inside) else { return false };
    let is_data =
        |it| matches!(graph.origin(it), Origin::Element(..)) && !graph.is_invariant(it, innermost);
    let (Some(yes), Some(no)) = (Work::of(code, then), Work::of(code, otherwise)) else {
        return false;
    };
    yes.operations + no.operations <= MAX_OPERATIONS
        && yes.stores.max(no.stores) <= MAX_STORES
        // A check makes the select dear. That pays only in a loop that moves data, as a sort does.
        && (code.descendants(node).any(|it| is_moving_store(code, ranges, it, innermost))
            || ![then, otherwise].iter().any(|&arm| code.contains(arm, Op::can_fail)))
        && graph.value_of(condition).is_some_and(|it| graph.depends_on(it, is_data))
        && !is_seldom_taken(code, ranges, node, innermost)
}

/// What an arm does.
#[derive(Clone, Copy, Default)]
struct Work {
    operations: u32,
    /// The most elements that it stores on one path.
    stores: u32,
}

impl Work {
    /// `None` if the code cannot run in vain, or is far too long for that.
    fn of(code: &Code, node: NodeId) -> Option<Work> {
        cost::within(code, node, MAX_SELECTED)?;
        let op = code.op(node);
        let operations = match op {
            Op::Constant(_) | Op::Load(_) | Op::Store(..) | Op::Sequence(_) | Op::Inlined(..) => 0,
            Op::LoadElement(..) | Op::StoreElement(..) | Op::Within { .. } | Op::If(_) => 1,
            Op::Arithmetic(_, OnOverflow::Wrap, _)
            | Op::Compare(..)
            | Op::Not(_)
            | Op::Logic(..) => 1,
            _ => return None,
        };
        let mut work = Work { operations, stores: 0 };
        for &operand in op.operands() {
            let Work { operations, stores } = Work::of(code, operand)?;
            work.operations += operations;
            work.stores =
                if let Op::If(_) = op { work.stores.max(stores) } else { work.stores + stores };
        }
        work.stores += u32::from(matches!(op, Op::StoreElement(..)));
        Some(work)
    }
}

/// Two kinds of branch are easy to predict: one that ends its loop by a flag, and one that sets a
/// new record. The second is converted all the same if narrow vectors could take it.
fn is_seldom_taken(code: &Code, ranges: &Ranges, node: NodeId, id: LoopId) -> bool {
    let (graph, condition) = (&ranges.graph, code.op(node).operands()[0]);
    let tested = match *code.op(graph.loops[id].node) {
        Op::While([test, _]) | Op::Repeat([_, test]) => Effects::of(code, test),
        _ => Effects::default(),
    };
    let compared = graph.value_of(condition).map_or(&[][..], |it| graph.origin(it).operands());
    let stores = code.find(node, |op| matches!(op, Op::StoreElement(..)));
    let sets_record = |&store: &NodeId| {
        let Op::StoreElement(array, ref operands) = *code.op(store) else { return false };
        let value = operands[operands.len() - 1];
        let suits_vectors = is_moving_store(code, ranges, store, id)
            && code.storage(&code.globals[array]).bits < 64;
        !suits_vectors && graph.value_of(value).is_some_and(|it| compared.contains(&it))
    };
    let is_record = match stores[..] {
        [only] if sets_record(&only) => true,
        // The test compares with what a variable has kept, and its new value ignores that.
        _ => graph.loops[id].carried.iter().any(|&(variable, kept)| {
            let uses_it =
                |node| graph.value_of(node).is_some_and(|it| graph.depends_on(it, |it| it == kept));
            let stores =
                code.find(node, |op| matches!(*op, Op::Store(slot, _) if slot == variable));
            uses_it(condition) && stores.iter().any(|&store| !uses_it(store))
        }),
    };
    let sets_flag = |op: &Op| match *op {
        Op::Store(flag, value) => tested.uses(flag) && matches!(code.op(value), Op::Constant(_)),
        _ => false,
    };
    is_record || code.contains(node, sets_flag)
}

/// Whether a node stores into an element that changes as the loop goes on.
fn is_moving_store(code: &Code, ranges: &Ranges, node: NodeId, within: LoopId) -> bool {
    let indices = code.access(node).filter(|_| code.op(node).is_write()).map_or(&[][..], |it| it.1);
    let mut values = indices.iter().filter_map(|&it| ranges.graph.value_of(it));
    values.any(|it| !ranges.graph.is_invariant(it, within))
}
