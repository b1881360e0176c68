//! The stages of a run report their diagnostics to one collector.

use super::code::Severity;
use super::message::Diagnostic;
use crate::base::source::Span;

/// Past these counts more messages would only bury the first ones.
const MAX_ERRORS: usize = 50;
const MAX_WARNINGS: usize = 20;

/// This collects the diagnostics of a run, up to a number that a person would read.
#[derive(Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// Records an error. `build` runs only if the error will be shown, so it may be slow.
    pub fn error(&mut self, build: impl FnOnce() -> Diagnostic) {
        self.errors += 1;
        self.kept.extend((self.errors <= MAX_ERRORS).then(build));
    }

    /// Records a warning. `build` runs only if the warning will be shown.
    pub fn warning(&mut self, build: impl FnOnce() -> Diagnostic) {
        self.warnings += 1;
        self.kept.extend((self.warnings <= MAX_WARNINGS).then(build));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn error_count(&self) -> usize {
        self.errors
    }

    /// Returns the diagnostics that will be shown, in the order in which they were recorded.
    pub fn kept(&self) -> &[Diagnostic] {
        &self.kept
    }

    /// Takes back the errors that start within `text`, because another error covers all of it.
    pub fn retract_errors(&mut self, text: Span) {
        let is_covered = |diagnostic: &mut Diagnostic| {
            diagnostic.severity == Severity::Error
                && diagnostic.span().is_some_and(|at| (text.start..text.end).contains(&at.start))
        };
        self.errors -= self.kept.extract_if(.., is_covered).count();
    }

    /// Returns the diagnostics in source order, followed by a note if some were left out.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
        let counts =
            [(self.errors, MAX_ERRORS, "errors"), (self.warnings, MAX_WARNINGS, "warnings")];
        for (count, shown, kind) in counts {
            if count > shown {
                let message = format!("only {shown} of the {count} {kind} are shown");
                self.kept.push(Diagnostic::remark(message));
            }
        }
        self.kept
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Diagnostics {
        let errors = usize::from(diagnostic.severity == Severity::Error);
        Diagnostics { kept: vec![diagnostic], errors, warnings: 0 }
    }
}
