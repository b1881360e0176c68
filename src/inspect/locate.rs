//! Lines and columns for every node of a program.

use serde_json::{Value, json};

use crate::source::{Position, SourceFile, Span};

/// Finds a column without reading its line, which may be megabytes long and hold every node.
pub struct Locator<'a> {
    pub file: &'a SourceFile,
    /// The offsets of the bytes that do not start a character.
    continuations: Vec<u32>,
}

impl<'a> Locator<'a> {
    pub fn new(file: &'a SourceFile) -> Locator<'a> {
        let (text, base) = (file.text(), file.span().start);
        let inner = (0..text.len()).filter(|&offset| !text.is_char_boundary(offset));
        Locator { file, continuations: inner.map(|offset| base + offset as u32).collect() }
    }

    pub fn position(&self, offset: u32) -> Position {
        let characters_before = |offset: u32| {
            offset as usize - self.continuations.partition_point(|&inner| inner < offset)
        };
        let line = self.file.line(offset);
        let start = self.file.line_span(line).map_or(offset, |line| line.start);
        Position { line, column: characters_before(offset) - characters_before(start) + 1 }
    }

    /// The line on which `span` starts, unless it is in another file.
    pub fn line(&self, span: Span) -> Option<usize> {
        let whole = self.file.span();
        (whole.start..=whole.end).contains(&span.start).then(|| self.file.line(span.start))
    }

    /// The ends of `span`, named as in diagnostics; `null` if it is in another file.
    pub fn json(&self, span: Span) -> Value {
        if self.line(span).is_none() {
            return Value::Null;
        }
        let (start, end) = (self.position(span.start), self.position(span.end));
        json!({
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Sources;

    #[test]
    fn positions_are_those_of_diagnostics() {
        let mut sources = Sources::default();
        sources.add("first", "é".into()).unwrap();
        let file = sources.add("second", "aé漢\n\n😀 b".into()).unwrap();
        let file = &sources[file];
        let starts = file.text().char_indices().map(|(at, _)| file.span().start + at as u32);
        for offset in starts.chain([file.span().end]) {
            assert_eq!(Locator::new(file).position(offset), file.position(offset));
        }
    }
}
