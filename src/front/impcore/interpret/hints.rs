//! The interpreter does not check a program before it runs it. When a name has failed, it asks the
//! checker about that one use.

use super::error::{Error, Stuck};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Sources;
use crate::front::impcore::ast::{Author, Definition, ExprId, Syntax};
use crate::front::impcore::binding::{Bindings, Period};
use crate::front::impcore::check::{self, Context};
use crate::front::impcore::{basis, timeline};

/// Each hint analyzes the whole program, so a file gets at most this many.
const MAX_HINTS: usize = 20;

/// What the checker needs to know of all that has been loaded.
#[derive(Default)]
pub struct Hints {
    steps: Vec<timeline::Step>,
    given: usize,
}

impl Hints {
    pub fn note_file(&mut self, definitions: &[Definition], syntax: &mut Syntax) {
        timeline::flatten(definitions, syntax.names.intern(basis::IT), &mut self.steps);
        self.given = 0;
    }

    /// Gives the checker's warning about an error that the top-level expression `root` has led to.
    pub fn explain(
        &mut self,
        error: &Error,
        root: ExprId,
        syntax: &Syntax,
        sources: &Sources,
    ) -> Option<Diagnostic> {
        let within = error.calls.first().map(|&(_, function)| &syntax.functions[function]);
        if !matches!(error.stuck, Stuck::Unbound | Stuck::WrongCount(_))
            || within.is_some_and(|function| function.author == Author::Basis)
            || self.given == MAX_HINTS
        {
            return None;
        }
        self.given += 1;
        let steps = &self.steps;
        let period = Period::of_step(steps.iter().position(|it| it.expressions().contains(&root))?);
        let bindings = &Bindings::new(syntax, steps);
        check::explain(error.at, Context { syntax, steps, bindings, period, within }, sources)
    }
}
