//! A script is a program made of definitions and tests, each of which may fail on its own.
//!
//! Only the expressions become code. They are the cases of one function, numbered in order. What to
//! do with each value is kept as data that the runtime reads, so it costs the optimizer nothing.

use std::ops::Range;

use super::code::Code;
use super::operator::{Arithmetic, Comparison};
use super::tree::{FunctionId, NodeId, OnOverflow, Op, Role, Slot, Variable};
use crate::base::runtime::Step;
use crate::base::source::Span;

/// This limit keeps each function of cases small, however long the script is.
const CASES_PER_FUNCTION: usize = 128;

pub struct Script {
    pub steps: Vec<ScriptStep>,
    /// These are the expressions of all the steps, in the order in which they run.
    pub expressions: Vec<NodeId>,
    /// This is the function that takes an expression's number and the call depth allowed, and
    /// evaluates it.
    pub evaluator: FunctionId,
    pub max_depth: u32,
}

pub struct ScriptStep {
    pub action: Step,
    /// These are the numbers of the expressions that the step evaluates.
    pub expressions: Range<usize>,
    /// This holds the line that the step writes, or the expressions of a test as its messages quote
    /// them.
    pub texts: Vec<String>,
}

#[derive(Default)]
pub struct ScriptBuilder {
    steps: Vec<ScriptStep>,
    expressions: Vec<NodeId>,
}

impl Script {
    /// Encodes the steps for the runtime. Each is a tag byte followed by texts that end in a zero
    /// byte.
    pub fn encoded_steps(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for step in &self.steps {
            bytes.push(step.action as u8);
            bytes.extend(step.texts.iter().flat_map(|text| text.bytes().chain([0])));
        }
        bytes
    }
}

impl ScriptBuilder {
    const CASE: Slot = Slot::Local(0);
    /// This is the only local that a script's expressions may use. It says how deep calls may nest.
    pub const DEPTH: Slot = Slot::Local(1);

    /// Adds a step. Each [`Step`] says how many expressions and texts it takes.
    pub fn step(&mut self, action: Step, expressions: &[NodeId], texts: Vec<String>) {
        let first = self.expressions.len();
        self.expressions.extend(expressions);
        self.steps.push(ScriptStep { action, expressions: first..self.expressions.len(), texts });
    }

    /// Makes the evaluator. `span` covers the main file.
    pub fn finish(self, code: &mut Code, span: Span, max_depth: u32) -> Script {
        // The code that chooses a case is not in the source, so it gets an empty span.
        let evaluator = evaluator(code, &self.expressions, span.start_point());
        Script { steps: self.steps, expressions: self.expressions, evaluator, max_depth }
    }
}

/// Makes a function that runs the case whose number it is given. For few cases it is one switch.
/// For many, it is a binary search that ends in such switches.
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

/// Makes a call to a new evaluator of `cases`, the first of which has the number `first` in the
/// caller.
fn delegate(code: &mut Code, cases: &[NodeId], first: usize, span: Span) -> NodeId {
    let callee = evaluator(code, cases, span);
    let operands = [Op::Load(ScriptBuilder::CASE), Op::Constant(first as i64)];
    let operands = operands.map(|op| code.node(op, span));
    let case = Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands);
    let arguments = [case, Op::Load(ScriptBuilder::DEPTH)].map(|op| code.node(op, span));
    code.node(Op::Call(callee, arguments.into()), span)
}
