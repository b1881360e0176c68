//! Errors and warnings as data, and the ways of showing them.

mod code;
mod excerpt;
mod json;
mod render;
mod suggest;

pub use code::Code;
pub use excerpt::printable;
pub use render::{Color, Format, Renderer};
pub use suggest::closest;

use crate::base::source::Span;

/// Past these counts more messages would only bury the first ones.
const MAX_ERRORS: usize = 50;
const MAX_WARNINGS: usize = 20;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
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
#[derive(Clone, Debug)]
pub struct Repair {
    pub span: Span,
    pub replacement: String,
}

impl Diagnostic {
    pub fn new(code: Code, message: impl Into<String>) -> Diagnostic {
        Diagnostic { code: Some(code), ..Diagnostic::plain(code.severity(), message) }
    }

    /// An error about something other than the program's text, such as a file or a flag.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Error, message)
    }

    /// A warning about something other than the program's text.
    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Warning, message)
    }

    /// A note that stands alone. [`Diagnostic::note`] adds a note to another diagnostic.
    pub fn remark(message: impl Into<String>) -> Diagnostic {
        Diagnostic::plain(Severity::Note, message)
    }

    /// A message about something other than the program's text, such as a file or a flag.
    pub fn plain(severity: Severity, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic { severity, code: None, message, labels: vec![], notes: vec![], help: None }
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, message: impl Into<String>) -> Diagnostic {
        self.help = Some(Help { message: message.into(), repair: None });
        self
    }

    /// Help that is shown with the repaired line.
    pub fn repair(
        mut self,
        message: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Diagnostic {
        let repair = Some(Repair { span, replacement: replacement.into() });
        self.help = Some(Help { message: message.into(), repair });
        self
    }

    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

/// Collects the diagnostics of a run, up to a number that a person would read.
#[derive(Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Diagnostics {
    /// Records an error. `build` runs only if the error will be shown, so it may be slow.
    #[cold]
    pub fn error(&mut self, build: impl FnOnce() -> Diagnostic) {
        self.errors += 1;
        self.kept.extend((self.errors <= MAX_ERRORS).then(build));
    }

    /// Records a warning, likewise.
    pub fn warning(&mut self, build: impl FnOnce() -> Diagnostic) {
        self.warnings += 1;
        self.kept.extend((self.warnings <= MAX_WARNINGS).then(build));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// The diagnostics in source order, then a note on those that were left out.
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

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

/// Program text in backticks, cut short if it is long, for use in a message.
pub fn quote(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    let shown: String = text.chars().take(MAX_CHARACTERS).map(excerpt::printable).collect();
    let cut = if text.chars().nth(MAX_CHARACTERS).is_some() { "…" } else { "" };
    format!("`{shown}{cut}`")
}
