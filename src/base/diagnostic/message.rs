//! A diagnostic is one error, warning or note, kept as data until it is rendered.

use super::code::{Code, Severity};
use super::text::clip_names;
use crate::base::source::{LoadError, Span};

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Option<Code>,
    pub message: String,
    /// The first label is the place of the mistake; the others explain it.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<Help>,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug)]
pub struct Help {
    pub message: String,
    pub repair: Option<Repair>,
}

/// Text that mends the mistake when it is put in place of `span`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Repair {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code: Some(code), ..Diagnostic::plain(code.severity(), message) }
    }

    /// Makes an error about something other than the program's text, such as a file or a flag.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Error, message)
    }

    /// Makes a warning about something other than the program's text.
    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Warning, message)
    }

    /// Makes a note that stands alone. [`Diagnostic::note`] adds a note to another diagnostic.
    pub fn remark(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Note, message)
    }

    fn plain(severity: Severity, message: impl Into<String>) -> Diagnostic {
        let message = clip_names(message);
        Diagnostic { severity, code: None, message, labels: vec![], notes: vec![], help: None }
    }

    pub fn coded(self, code: Code) -> Diagnostic {
        Diagnostic { code: Some(code), ..self }
    }

    /// Replaces the headline.
    pub fn saying(self, message: &str) -> Diagnostic {
        Diagnostic { message: message.into(), ..self }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: clip_names(message) });
        self
    }

    /// Points at places that need no words. There may be none.
    pub fn at(self, spans: impl IntoIterator<Item = Span>) -> Diagnostic {
        spans.into_iter().fold(self, |diagnostic, span| diagnostic.label(span, ""))
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(clip_names(note));
        self
    }

    pub fn help(mut self, message: impl Into<String>) -> Diagnostic {
        self.help = Some(Help { message: clip_names(message), repair: None });
        self
    }

    /// Adds help that is shown with the repaired line.
    pub fn repair(
        mut self,
        message: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Diagnostic {
        let repair = Some(Repair { span, replacement: replacement.into() });
        self.help = Some(Help { message: clip_names(message), repair });
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

impl From<LoadError> for Diagnostic {
    fn from(error: LoadError) -> Diagnostic {
        Diagnostic::error(error.to_string())
    }
}
