//! The evaluator of a long script becomes a binary search that ends in small switches.

use crate::base::source::Span;
use crate::middle::core_tree::{
    Arithmetic, Code, Comparison, FunctionId, NodeId, OnOverflow, Op, ScriptBuilder,
};

/// This limit keeps each function of cases small, however long the script is.
const CASES_PER_FUNCTION: usize = 128;

/// If the evaluator has too many cases, moves each half of them to an evaluator of its own.
pub fn halve(code: &mut Code, evaluator: FunctionId) {
    let body = code.functions[evaluator].body;
    let span = code.nodes[body].span;
    let cases = match &code.nodes[body].op {
        Op::Switch(_, operands) if operands[1..].len() > CASES_PER_FUNCTION => {
            operands[1..].to_vec()
        }
        _ => return,
    };
    let middle = cases.len().div_ceil(2).next_multiple_of(CASES_PER_FUNCTION);
    let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(middle as i64)];
    let operands = operands.map(|op| code.node(op, span));
    let is_early = code.node(Op::Compare(Comparison::Less, operands), span);
    let early = delegate(code, &cases[..middle], 0, span);
    let late = delegate(code, &cases[middle..], middle, span);
    code.nodes[body].op = Op::If([is_early, early, late]);
}

/// Makes a call to a new evaluator of `cases`, the first of which has the number `first` in the
/// caller.
fn delegate(code: &mut Code, cases: &[NodeId], first: usize, span: Span) -> NodeId {
    let callee = code.evaluator(cases, span);
    halve(code, callee);
    let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(first as i64)];
    let operands = operands.map(|op| code.node(op, span));
    let case = Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands);
    let arguments = [case, Op::Load(ScriptBuilder::DEPTH)].map(|op| code.node(op, span));
    code.node(Op::Call(callee, arguments.into()), span)
}
