//! A script is a program made of definitions and tests, each of which may fail on its own.
//!
//! Only the expressions become code. They are the cases of one function, numbered in order. What to
//! do with each value is kept as data that the runtime reads, so it costs the optimizer nothing.

use std::ops::Range;

use super::code::Code;
use super::tree::{FunctionId, NodeId, Op, Role, Slot};
use super::variable::Variable;
use crate::base::runtime::Step;
use crate::base::source::{Sources, Span};

pub struct Script {
    pub steps: Vec<ScriptStep>,
    /// These are the expressions of all the steps, in the order in which they run.
    pub expressions: Vec<NodeId>,
    /// This is the function that takes an expression's number and the call depth allowed, and
    /// evaluates it.
    pub evaluator: FunctionId,
    /// If this is set, the evaluator does not return a value. It delivers it, and goes on with the
    /// next expression.
    pub runs_in_one_call: bool,
    pub max_depth: u32,
    /// If this is set, a failed test says where it stands.
    pub shows_places: bool,
    /// The span covers the main file.
    pub span: Span,
}

pub struct ScriptStep {
    pub action: Step,
    /// These are the numbers of the expressions that the step evaluates.
    pub expressions: Range<usize>,
    /// This holds the line that the step writes, or the expressions of a test as its messages quote
    /// them.
    pub texts: Vec<String>,
    pub span: Span,
}

#[derive(Default)]
pub struct ScriptBuilder {
    steps: Vec<ScriptStep>,
    expressions: Vec<NodeId>,
}

impl Script {
    /// Encodes the steps for the runtime. Each is a tag byte followed by texts that end in a zero
    /// byte.
    pub fn encoded_steps(&self, sources: &Sources) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encode = |action: Step, texts: &[String]| {
            bytes.push(action as u8);
            bytes.extend(texts.iter().flat_map(|text| text.bytes().chain([0])));
        };
        let mut current_file = None;
        for step in &self.steps {
            if self.shows_places && !step.expressions.is_empty() {
                let file = sources.file_of(step.span);
                if current_file.replace(file) != Some(file) {
                    encode(Step::File, &[sources[file].name().to_owned()]);
                }
                let position = sources[file].position(step.span.start);
                encode(Step::At, &[position.line.to_string(), position.column.to_string()]);
            }
            encode(step.action, &step.texts);
        }
        bytes
    }
}

impl ScriptBuilder {
    /// This local of the evaluator holds the number of the expression to run.
    pub const CASE: Slot = Slot::Local(0);
    /// This is the only local that a script's expressions may use. It says how deep calls may nest.
    pub const DEPTH: Slot = Slot::Local(1);

    /// Adds a step. Each [`Step`] says how many expressions and texts it takes.
    pub fn step(&mut self, action: Step, expressions: &[NodeId], texts: Vec<String>, span: Span) {
        let first = self.expressions.len();
        self.expressions.extend(expressions);
        let expressions = first..self.expressions.len();
        self.steps.push(ScriptStep { action, expressions, texts, span });
    }

    /// Makes the evaluator. `span` covers the main file.
    pub fn finish(self, code: &mut Code, span: Span, max_depth: u32, shows_places: bool) -> Script {
        let ScriptBuilder { steps, expressions } = self;
        // The code that chooses a case is not in the source, so it gets an empty span.
        let evaluator = code.evaluator(&expressions, span.start_point());
        let runs_in_one_call = false;
        Script { steps, expressions, evaluator, runs_in_one_call, max_depth, shows_places, span }
    }
}

impl Code {
    /// Makes a function that runs the case whose number it is given.
    pub fn evaluator(&mut self, cases: &[NodeId], span: Span) -> FunctionId {
        let parameters = vec![Variable::hidden("expression"), Variable::hidden("depth")];
        let function = self.declare("top_level", span, Role::TopLevel, parameters);
        if !cases.is_empty() {
            let switch = self.numbered_switch(Op::Load(ScriptBuilder::CASE), cases, span);
            self.functions[function].body = self.node(switch, span);
        }
        function
    }
}
