//! The one form in which every JSON output gives a place in the source.

use serde_json::{Value, json};

use super::files::{SourceFile, Sources};
use super::span::Span;

impl SourceFile {
    /// The lines and columns of both ends of `span`, or `null` if it is in another file.
    pub fn json_ends(&self, span: Span) -> Value {
        self.line_of(span).map_or(Value::Null, |_| self.with_ends(json!({}), span))
    }

    fn with_ends(&self, mut object: Value, span: Span) -> Value {
        let start = self.position(span.start);
        let end = self.position(span.end);
        object["line"] = start.line.into();
        object["column"] = start.column.into();
        object["end_line"] = end.line.into();
        object["end_column"] = end.column.into();
        object
    }
}

impl Sources {
    /// Like [`SourceFile::json_ends`], with the file's name in front.
    pub fn json_place(&self, span: Span) -> Value {
        let file = self.containing(span);
        file.with_ends(json!({ "file": file.name() }), span)
    }
}
