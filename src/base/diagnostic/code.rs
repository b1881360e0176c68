//! The severities of diagnostics, and the codes that name their kinds.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// The stable name of a kind of diagnostic, such as `E0101`, for `tinyc explain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Error(u16),
    Warning(u16),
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

impl Code {
    /// Reads `E0101`, and also `e101` and `101`.
    pub fn parse(text: &str) -> Option<Code> {
        match text.strip_prefix(['W', 'w']) {
            Some(number) => number.parse().ok().map(Code::Warning),
            None => text.strip_prefix(['E', 'e']).unwrap_or(text).parse().ok().map(Code::Error),
        }
    }

    pub fn severity(self) -> Severity {
        match self {
            Code::Error(_) => Severity::Error,
            Code::Warning(_) => Severity::Warning,
        }
    }

    /// Finds this code's section of a Markdown page whose headings read `## E0101: title`.
    pub fn explanation_in(self, page: &str) -> Option<&str> {
        let section = &page[page.find(&format!("## {self}:"))? + "## ".len()..];
        Some(section.split("\n## ").next()?.trim_end())
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Code::Error(number) => write!(f, "E{number:04}"),
            Code::Warning(number) => write!(f, "W{number:04}"),
        }
    }
}
