//! The stages of a run report their diagnostics to one collector.

use super::code::Severity;
use super::message::Diagnostic;
use crate::base::source::Span;

/// Past these counts more messages would only bury the first ones.
pub const MAX_ERRORS: usize = 50;
const MAX_WARNINGS: usize = 20;

/// Collects the diagnostics of a run, up to a number that a person would read.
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

    /// Adds the diagnostics of another stage. Each stage keeps its own first errors, so the first
    /// ones of the whole file are among them.
    pub fn merge(&mut self, other: Diagnostics) {
        self.kept.extend(other.kept);
        self.errors += other.errors;
        self.warnings += other.warnings;
    }

    /// Takes back each error whose place `is_covered` by another error.
    pub fn retract_errors(&mut self, is_covered: impl Fn(Span) -> bool) {
        let is_retracted = |diagnostic: &mut Diagnostic| {
            diagnostic.severity == Severity::Error && diagnostic.span().is_some_and(&is_covered)
        };
        self.errors -= self.kept.extract_if(.., is_retracted).count();
    }

    /// Takes back the errors that start within `text`.
    pub fn retract_within(&mut self, text: Span) {
        self.retract_errors(|place| (text.start..text.end).contains(&place.start));
    }

    pub fn drop_warnings(&mut self) {
        self.kept.retain(|diagnostic| diagnostic.severity != Severity::Warning);
        self.warnings = 0;
    }

    /// Returns the diagnostics in source order, followed by a note if some were left out.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
        for (severity, count, limit) in [
            (Severity::Error, self.errors, MAX_ERRORS),
            (Severity::Warning, self.warnings, MAX_WARNINGS),
        ] {
            let mut seen = 0;
            self.kept.retain(|diagnostic| {
                seen += usize::from(diagnostic.severity == severity);
                diagnostic.severity != severity || seen <= limit
            });
            let (shown, kind) = (seen.min(limit), severity.name());
            if count > shown {
                let message = format!("only {shown} of the {count} {kind}s are shown");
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
