//! The interpreter does not check a program before it runs it. When a name has failed, it asks the
//! checker about that one use.

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Sources, Span};
use crate::front::common::names::Name;
use crate::front::impcore::ast::{Definition, ExprId, FunctionId, Syntax};
use crate::front::impcore::basis::{self, Callee};
use crate::front::impcore::binding::Bindings;
use crate::front::impcore::program::Program;
use crate::front::impcore::{check, timeline};

/// Each hint analyzes the whole program, so a file gets at most this many.
const MAX_HINTS: usize = 20;

/// This keeps what the checker needs to know of all that has been loaded.
#[derive(Default)]
pub struct Hints {
    pub basis: Vec<(Name, Callee)>,
    steps: Vec<timeline::Step>,
    given: usize,
}

impl Hints {
    pub fn note_file(&mut self, definitions: &[Definition], syntax: &mut Syntax) {
        timeline::flatten(definitions, syntax.names.intern(basis::IT), &mut self.steps);
        self.given = 0;
    }

    /// Gives the checker's warning about the expression `failed`, which lies in the function
    /// `within`, and was reached from the top-level expression `root`.
    pub fn explain(
        &mut self,
        failed: ExprId,
        within: Option<FunctionId>,
        root: ExprId,
        syntax: &mut Syntax,
        sources: &Sources,
    ) -> Option<Diagnostic> {
        if self.given == MAX_HINTS {
            return None;
        }
        self.given += 1;
        let time = self.steps.iter().position(|step| step.expressions().contains(&root))?;
        let bindings = Bindings::new(syntax, &self.basis, &self.steps);
        // A program owns its syntax, so the syntax moves there for the time of the question.
        let steps = self.steps.clone();
        let program =
            Program { syntax: std::mem::take(syntax), steps, bindings, span: Span::new(0, 0) };
        let within = within.map(|function| &program.syntax.functions[function]);
        let hint = check::explain(&program, sources, failed, within, time);
        *syntax = program.syntax;
        hint
    }
}
