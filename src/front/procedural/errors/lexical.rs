//! The lexer's errors.

use super::{BAD_COMMENT, BAD_TEXT, BAD_WORD, HABIT};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Span;

pub fn bad_name(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(BAD_WORD, format!("{} cannot be a name", quote(text)))
        .label(span, "a name has only ASCII letters, digits and `_`")
}

/// `text` starts with a single quote, but is not a character.
pub fn bad_character(span: Span, text: &str) -> Diagnostic {
    let error = |message| Diagnostic::new(BAD_TEXT, message);
    let inner = text[1..].strip_suffix('\'').map(|inner| inner.replace("''", "'"));
    let code = match inner.as_deref() {
        None => {
            return error("a character is never closed").label(quote_of(span), "it starts here");
        }
        Some("'" | r"\'") => 39,
        Some(r"\n") => 10,
        Some(r"\t" | "\t") => 9,
        Some(r"\0") => 0,
        Some(r"\\") => 92,
        Some(inner) if inner.chars().count() == 1 => {
            let diagnostic = error("a character must be printable ASCII");
            return diagnostic
                .label(span, "this character is not")
                .help("`output` can write it as a string");
        }
        Some(inner) => {
            let diagnostic =
                Diagnostic::new(HABIT, "a string in single quotes is Pascal, not Tiny")
                    .label(span, "single quotes hold exactly one character");
            return match inner.contains('"') {
                true => diagnostic.help("write a string in double quotes, and a `\"` as `'\"'`"),
                false => diagnostic.repair("use double quotes", span, format!("\"{inner}\"")),
            };
        }
    };
    error("a character has no escapes")
        .label(span, "single quotes hold one printable character, other than `'`")
        .repair("make it from its code", span, format!("chr({code})"))
}

pub fn unclosed_string(span: Span, _: &str) -> Diagnostic {
    Diagnostic::new(BAD_TEXT, "a string is never closed")
        .label(quote_of(span), "it starts here")
        .note("a string ends on the line where it starts")
}

pub fn unclosed_comment(mark: Span) -> Diagnostic {
    Diagnostic::new(BAD_COMMENT, "a comment is never closed").label(mark, "no `}` follows this")
}

pub fn stray_brace(span: Span, _: &str) -> Diagnostic {
    Diagnostic::new(BAD_COMMENT, "this `}` closes no comment")
        .label(span, "no `{` is open")
        .note("comments do not nest, and a block is `begin` … `end`")
}

/// `text` is a whole comment in `(* *)` or `/* */`, and `mark` is its start.
pub fn foreign_comment(mark: Span, span: Span, text: &str) -> Diagnostic {
    let (marks, language) =
        if text.starts_with('(') { ("(* *)", "Pascal") } else { ("/* */", "C") };
    let diagnostic =
        Diagnostic::new(HABIT, format!("a comment in `{marks}` is {language}, not Tiny"))
            .label(mark, "a comment is written in `{ }`, or after `#`");
    match text[2..].strip_suffix(&marks[3..]).filter(|inner| !inner.contains(['}', '\n'])) {
        Some(inner) => diagnostic.repair("use braces", span, format!("{{{inner}}}")),
        None => diagnostic,
    }
}

fn quote_of(literal: Span) -> Span {
    Span::new(literal.start, literal.start + 1)
}
