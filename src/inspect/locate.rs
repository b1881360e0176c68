//! Places in the main file. What a view shows of other files has none.

use serde_json::Value;

use crate::base::source::{SourceFile, Span};

pub struct Locator<'a> {
    pub file: &'a SourceFile,
}

impl<'a> Locator<'a> {
    pub fn new(file: &'a SourceFile) -> Locator<'a> {
        Locator { file }
    }

    /// The line on which `span` starts, unless it is in another file.
    pub fn line(&self, span: Span) -> Option<usize> {
        self.holds(span).then(|| self.file.line(span.start))
    }

    /// The ends of `span`; `null` if it is in another file.
    pub fn json(&self, span: Span) -> Value {
        if self.holds(span) { self.file.json_ends(span) } else { Value::Null }
    }

    fn holds(&self, span: Span) -> bool {
        let whole = self.file.span();
        (whole.start..=whole.end).contains(&span.start)
    }
}
