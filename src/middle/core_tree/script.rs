//! Programs that are a series of definitions and tests, each of which may fail on its own.
//!
//! Only their expressions become code: the cases of one function, numbered in order. What to do
//! with each value is data that the runtime walks, so it costs the optimizer nothing.

use super::{
    Arithmetic, Code, Comparison, FunctionId, NodeId, OnOverflow, Op, Role, Slot, Variable,
};
use crate::base::runtime::Step;
use crate::base::source::Span;

/// Keeps each function of cases small, however long the script is.
const CASES_PER_FUNCTION: usize = 128;

pub struct Script {
    /// Each step's tag byte, then its texts, each ending in a zero byte.
    pub steps: Vec<u8>,
    /// Takes an expression's number and the call depth allowed, and gives its value.
    pub evaluator: FunctionId,
    pub max_depth: u32,
}

/// An expression of a test, with the text that a failure message shows for it.
pub struct Expression {
    pub node: NodeId,
    pub text: String,
}

#[derive(Default)]
pub struct ScriptBuilder {
    steps: Vec<u8>,
    cases: Vec<NodeId>,
}

impl ScriptBuilder {
    const CASE: Slot = Slot::Local(0);
    /// The one local that a script's expressions may use: how deep calls may nest.
    pub const DEPTH: Slot = Slot::Local(1);

    /// Writes a line to standard output.
    pub fn say(&mut self, line: &str) {
        self.step(Step::Say);
        self.text(line);
    }

    pub fn run(&mut self, node: NodeId) {
        self.step(Step::Run);
        self.cases.push(node);
    }

    /// Like `run`, and writes the value on a line.
    pub fn echo(&mut self, node: NodeId) {
        self.step(Step::Echo);
        self.cases.push(node);
    }

    pub fn expect_equal(&mut self, actual: Expression, expected: Expression) {
        self.step(Step::ExpectEqual);
        self.tested(actual);
        self.tested(expected);
    }

    pub fn expect_true(&mut self, expression: Expression) {
        self.step(Step::ExpectTrue);
        self.tested(expression);
    }

    pub fn expect_error(&mut self, expression: Expression) {
        self.step(Step::ExpectError);
        self.tested(expression);
    }

    /// Says how many of the tests since the last summary passed, if there were any.
    pub fn summarize(&mut self) {
        self.step(Step::Summarize);
    }

    /// `span` is that of the main file.
    pub fn finish(self, code: &mut Code, span: Span, max_depth: u32) -> Script {
        // No text stands for the code that chooses a case.
        let evaluator = evaluator(code, &self.cases, span.start_point());
        Script { steps: self.steps, evaluator, max_depth }
    }

    fn step(&mut self, step: Step) {
        self.steps.push(step as u8);
    }

    fn tested(&mut self, expression: Expression) {
        self.text(&expression.text);
        self.cases.push(expression.node);
    }

    fn text(&mut self, text: &str) {
        self.steps.extend(text.bytes().chain([0]));
    }
}

/// A switch over few cases; for many, a binary search among such switches.
fn evaluator(code: &mut Code, cases: &[NodeId], span: Span) -> FunctionId {
    let body = match cases.len() {
        0 => Op::Constant(0),
        1..=CASES_PER_FUNCTION => Op::Switch(ScriptBuilder::CASE, cases.into()),
        _ => {
            let middle = cases.len().div_ceil(2).next_multiple_of(CASES_PER_FUNCTION);
            let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(middle as i64)];
            let operands = operands.map(|op| code.node(op, span));
            let is_early = code.node(Op::Compare(Comparison::Less, operands), span);
            let early = delegate(code, &cases[..middle], 0, span);
            let late = delegate(code, &cases[middle..], middle, span);
            Op::If([is_early, early, late])
        }
    };
    let parameters = vec![Variable::hidden("expression"), Variable::hidden("depth")];
    let function = code.declare("top_level", span, Role::TopLevel, parameters);
    code.functions[function].body = code.node(body, span);
    function
}

/// A call to a new evaluator of `cases`, the first of which has the number `first` in the caller.
fn delegate(code: &mut Code, cases: &[NodeId], first: usize, span: Span) -> NodeId {
    let callee = evaluator(code, cases, span);
    let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(first as i64)];
    let operands = operands.map(|op| code.node(op, span));
    let case = Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands);
    let arguments = [case, Op::Load(ScriptBuilder::DEPTH)].map(|op| code.node(op, span));
    code.node(Op::Call(callee, arguments.into()), span)
}
