//! Indentation tells what a program with mistakes was meant to be. For one, it shows how far a
//! statement of another language reaches, so that all of it can be one error.

use super::scan::{Cursor, is_name_like};
use crate::base::source::{SourceFile, Span};

/// Indentation is compared up to this many characters, so that a huge one is not read many times.
const MAX_INDENTATION: usize = 200;

/// Gives the span of a foreign statement that starts at `first` and holds others. They may be in
/// braces, between `begin` and `end`, or just indented.
pub fn block_extent(file: &SourceFile, first: Span) -> Span {
    let outer = indentation(file, first).len();
    let mut cursor = Cursor::at(file, first.start);
    let mut extent = first;
    let mut depth = 0_usize;
    let (mut has_closed, mut is_python) = (false, false);
    loop {
        cursor.skip_space_and_comments(b'#');
        let start = cursor.offset();
        if cursor.take_characters_while(is_name_like).is_empty()
            && cursor.take_character().is_none()
        {
            return extent;
        }
        let span = cursor.span_from(start);
        let word = file.slice(span);
        let starts_line = file.line(start) != file.line(extent.end);
        is_python |= starts_line && file.slice(extent).ends_with(':');
        let opens_body = matches!(word, "{" | "begin") && !has_closed && !is_python;
        let goes_on = if depth > 0 || opens_body || matches!(word, "else" | "elif" | "until") {
            true
        } else if has_closed {
            word == ";"
        } else {
            let is_closer = matches!(word, "fi" | "od" | "done" | "end" | "endif");
            let inner = || indentation(file, span).len();
            !starts_line || inner() > outer || inner() == outer && is_closer
        };
        if !goes_on {
            return extent;
        }
        has_closed = matches!(word, "}" | "end") || has_closed && word == ";";
        match word {
            "{" | "begin" => depth += 1,
            "}" | "end" => depth = depth.saturating_sub(1),
            _ => {}
        }
        extent = extent.to(span);
    }
}

/// Gives the white space that starts the line of `span`.
pub fn indentation(file: &SourceFile, span: Span) -> &str {
    let line = file.line_span(file.line(span.start)).map_or("", |line| file.slice(line));
    let spaces = line.chars().take(MAX_INDENTATION).take_while(|next| next.is_whitespace());
    &line[..spaces.map(char::len_utf8).sum()]
}
