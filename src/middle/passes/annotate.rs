//! Hands the intervals to the code generator, and so to LLVM.
//!
//! LLVM sees one function at a time, and does not follow values through memory. With these ranges,
//! arithmetic that cannot overflow is marked `nsw`, a load gets `!range`, a comparison is made in
//! as few bits as it needs, and a division loses the checks that cannot fail.

use super::Context;
use crate::middle::core_tree::Op;

pub const SUMMARY: &str = "told LLVM the ranges of values";

pub fn run(context: &mut Context) -> bool {
    let is_repeated = |op: &Op| op.is_loop() || matches!(op, Op::Call(..));
    if !context.code.functions.values().any(|it| context.code.contains(it.body, is_repeated)) {
        return false;
    }
    let ranges = context.ranges();
    let known = ranges.graph.nodes.iter().map(|(node, _)| (node, ranges.of_node(node)));
    context.code.ranges = known.filter(|&(_, it)| it != ranges.all && !it.is_empty()).collect();
    context.keep_analyses();
    true
}
