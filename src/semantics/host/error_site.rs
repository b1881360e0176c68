//! An interpreter knows more about a run-time error than a compiled program does. It can show the
//! source, the calls that led there, and a hint.

use super::backtrace::{self, Call};
use crate::base::diagnostic::Diagnostic;
use crate::base::runtime::Place;
use crate::base::source::{Sources, Span};

/// This is what an interpreter knows of the point at which a run-time error arose.
pub struct ErrorSite<'a> {
    pub span: Span,
    /// These calls are under way, the latest first. The span lies in the callee of the first.
    pub calls: Vec<Call<'a>>,
    pub notes: Vec<String>,
    /// This is the checker's diagnostic of the same mistake, which lends its advice.
    pub hint: Option<Diagnostic>,
}

impl ErrorSite<'_> {
    /// Makes a site at the top level, with nothing more to say about it.
    pub fn at(span: Span) -> Self {
        ErrorSite { span, calls: Vec::new(), notes: Vec::new(), hint: None }
    }

    pub(super) fn place<'p>(&'p self, sources: &'p Sources) -> Place<'p> {
        let file = sources.containing(self.span);
        let position = file.position(self.span.start);
        Place {
            file: file.name().as_bytes(),
            line: position.line as u32,
            column: position.column as u32,
            function: self.calls.first().map_or("", |call| call.callee).as_bytes(),
        }
    }

    /// Gives the labels, notes and help that follow the error's own lines.
    pub(super) fn explanation(self, sources: &Sources) -> Diagnostic {
        let mut explanation = Diagnostic::error("").label(self.span, "");
        explanation.notes = self.notes;
        if let Some(hint) = self.hint {
            // The hint's first label says that the code may fail, which is no news by now.
            explanation.labels.extend(hint.labels.into_iter().skip(1));
            explanation.notes.extend(hint.notes);
            explanation.help = hint.help;
        }
        explanation.notes.extend(backtrace::describe(&self.calls, sources));
        explanation
    }
}
