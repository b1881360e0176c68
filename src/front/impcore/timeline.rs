//! A program is a series of steps, whose order is known before it runs.

use super::ast::{Definition, DefinitionKind, ExprId, FunctionId, Test};
use crate::base::source::Span;
use crate::front::common::names::Name;

/// A time is the index of a step.
pub type Time = usize;

#[derive(Clone, Copy)]
pub enum Step {
    Define(FunctionId),
    Bind(Bind),
    Test(Test, Span),
    /// A file that has tests ends, and their tally is printed.
    Summarize,
}

/// A global gets a value, from a `val` or from a top-level expression, which binds `it`.
#[derive(Clone, Copy)]
pub struct Bind {
    pub global: Name,
    /// A `val` names its global at this place.
    pub named_at: Option<Span>,
    pub value: ExprId,
    pub span: Span,
}

/// Puts each used file in the place of its `use`, and each file's tests at its end.
pub fn flatten(definitions: &[Definition], it: Name, steps: &mut Vec<Step>) {
    let mut tests = Vec::new();
    for &Definition { ref kind, span } in definitions {
        match *kind {
            DefinitionKind::Val(global, value) => {
                let named_at = Some(global.span);
                steps.push(Step::Bind(Bind { global: global.name, named_at, value, span }));
            }
            DefinitionKind::Expression(value) => {
                steps.push(Step::Bind(Bind { global: it, named_at: None, value, span }));
            }
            DefinitionKind::Define(function) => steps.push(Step::Define(function)),
            DefinitionKind::Use { ref definitions, .. } => flatten(definitions, it, steps),
            DefinitionKind::Test(test) => tests.push(Step::Test(test, span)),
            DefinitionKind::Error => {}
        }
    }
    if !tests.is_empty() {
        steps.extend(tests.into_iter().chain([Step::Summarize]));
    }
}

impl Step {
    /// Gives the expressions that the step evaluates, in order.
    pub fn expressions(self) -> Vec<ExprId> {
        match self {
            Step::Define(_) | Step::Summarize => Vec::new(),
            Step::Bind(bind) => vec![bind.value],
            Step::Test(test, _) => test.expressions(),
        }
    }
}
