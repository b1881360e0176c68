//! Scripts: programs made of definitions and tests, each of which may fail on its own.
//!
//! Only the expressions become code, as the numbered cases of one function, the evaluator. What to
//! do with each value is data that the runtime reads, so it costs the optimizer nothing.

use std::ops::Range;

use super::{Choices, Code, FunctionId, NodeId, Role, Slot, Variable};
use crate::base::runtime::Step;
use crate::base::source::{Sources, Span};

pub struct Script {
    pub steps: Vec<ScriptStep>,
    /// The expressions of all the steps, in the order in which they run.
    pub expressions: Vec<NodeId>,
    /// Takes an expression's number, and evaluates it.
    pub evaluator: FunctionId,
    /// Under `-g` the evaluator returns no value: it delivers each, and goes on with the next.
    pub runs_in_one_call: bool,
    pub max_depth: u32,
    /// Whether a failed test says where it stands.
    pub shows_places: bool,
    /// The whole main file.
    pub span: Span,
}

pub struct ScriptStep {
    pub action: Step,
    /// Indices into `Script::expressions`.
    pub expressions: Range<usize>,
    /// The line that the step writes, or a test's expressions as its messages quote them.
    pub texts: Vec<String>,
    pub span: Span,
}

#[derive(Default)]
pub struct ScriptBuilder {
    steps: Vec<ScriptStep>,
    expressions: Vec<NodeId>,
}

impl Script {
    /// The steps as the runtime reads them: a tag byte, then texts that each end in a zero byte.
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
    /// The evaluator's parameter.
    pub const CASE: Slot = Slot::Local(0);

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
        let nowhere = span.start_point();
        let parameters = vec![Variable::hidden("expression")];
        let evaluator = code.declare("top_level", nowhere, Role::TopLevel, parameters);
        if !expressions.is_empty() {
            let choices = Choices::numbered(0, expressions.len());
            code.functions[evaluator].body =
                code.at(nowhere).switch(choices, Self::CASE, &expressions);
        }
        let runs_in_one_call = false;
        Script { steps, expressions, evaluator, runs_in_one_call, max_depth, shows_places, span }
    }
}
