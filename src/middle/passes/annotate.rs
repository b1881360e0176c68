//! Hands the intervals to the code generator, and so to LLVM.
//!
//! LLVM sees one function at a time, and does not follow values through memory. With these ranges,
//! arithmetic that cannot overflow is marked `nsw`, a load gets `!range`, and a division loses the
//! checks that cannot fail.
//!
//! LLVM also narrows arithmetic whose result is cut down, so that more lanes fit into a vector. So
//! this pass narrows the places where the elements of narrow arrays end up: comparisons and locals.
//!
//! ```text
//! (< (+ (element @a i) 1) 9)    becomes    (< (i8 (+ (element @a i) 1)) (i8 9))
//! ```

use super::Context;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::Origin;
use crate::middle::core_tree::{Code, FunctionId, Interval, NodeId, Op, Slot, Storage, Type};

pub const SUMMARY: &str = "told LLVM the ranges of values";

pub fn run(context: &mut Context) -> bool {
    if !context.code.has_loop_or_call() {
        return false;
    }
    let ranges = context.ranges();
    let known = ranges.graph.nodes.iter().map(|(node, _)| (node, ranges.of_node(node)));
    context.code.ranges = known.filter(|&(_, it)| it != ranges.all && !it.is_empty()).collect();
    for function in context.code.function_ids() {
        if ranges.graph.functions[function].is_followed {
            narrow_locals(context.code, &ranges, function);
            narrow_comparisons(context.code, &ranges, function);
        }
    }
    context.keep_analyses();
    true
}

fn narrow_locals(code: &mut Code, ranges: &Ranges, id: FunctionId) {
    let mut locals = vec![(Interval::only(0), false); code.functions[id].locals.len()];
    for node in code.descendants(code.functions[id].body) {
        let (index, values, is_data) = match *code.op(node) {
            Op::Store(Slot::Local(index), value) => {
                (index, ranges.of_node(value), is_data(code, ranges, value))
            }
            Op::For(Slot::Local(index), ..) => (index, ranges.all, false),
            _ => continue,
        };
        let known = &mut locals[index as usize];
        *known = (known.0.join(values), known.1 | is_data);
    }
    let function = &mut code.functions[id];
    for (local, (values, holds_data)) in
        function.locals.iter_mut().zip(locals).skip(function.parameters)
    {
        local.narrowed =
            Storage::holding(values).filter(|_| holds_data && local.ty == Type::Integer);
    }
}

fn narrow_comparisons(code: &mut Code, ranges: &Ranges, function: FunctionId) {
    for node in code.find(code.functions[function].body, |op| matches!(op, Op::Compare(..))) {
        let Op::Compare(how, operands) = *code.op(node) else { continue };
        let values = ranges.of_node(operands[0]).join(ranges.of_node(operands[1]));
        if let Some(storage) = Storage::holding(values).filter(|_| is_data(code, ranges, node)) {
            // SSE2 compares only with a sign.
            let signed = Storage { is_signed: true, ..storage };
            let storage = if values.is_within(signed.values()) { signed } else { storage };
            let mut b = code.at_node(node);
            b.code.nodes[node].op =
                Op::Compare(how, operands.map(|it| b.node(Op::Narrowed(storage, it))));
        }
    }
}

/// Whether a node in a loop has a value that comes from the elements of a narrow array.
fn is_data(code: &Code, ranges: &Ranges, node: NodeId) -> bool {
    let graph = &ranges.graph;
    let is_narrow = |value| match *graph.origin(value) {
        Origin::Element(array, _) => code.storage(&code.globals[array]).bits < 64,
        _ => false,
    };
    !graph.loops_around(node).is_empty()
        && graph.value_of(node).is_some_and(|it| graph.depends_on(it, is_narrow))
}
