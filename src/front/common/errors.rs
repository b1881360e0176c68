//! Diagnostics that several languages give. Where a function takes a [`Code`], each language has its
//! own code and explanation for it.

use super::MAX_NESTING;
use super::scan::LookAlike;
use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::Span;

pub const EXPLANATIONS: &str = include_str!("explanations.md");

/// `text` is one or more characters that no token can hold.
pub fn stray_characters(span: Span, text: &str) -> Diagnostic {
    let shown = match text.chars().next() {
        Some(first) if !first.is_ascii_graphic() => {
            format!("{} (U+{:04X})", quote(text), u32::from(first))
        }
        _ => quote(text),
    };
    Diagnostic::new(Code::Error(1), format!("{shown} has no meaning in this language"))
        .label(span, "not part of any token")
}

pub fn string(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(1), "this language has no strings")
        .label(span, "a program can read and write only integers")
}

pub fn look_alike(span: Span, LookAlike { found, description, meant }: LookAlike) -> Diagnostic {
    let code = u32::from(found);
    Diagnostic::new(Code::Error(2), format!("`{found}` (U+{code:04X}) only looks like `{meant}`"))
        .label(span, format!("this is {description}"))
        .repair(format!("type `{meant}`"), span, meant)
}

pub fn nested_too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(3), format!("nesting is deeper than the limit of {MAX_NESTING}"))
        .label(span, "one level too many")
        .help("compute the inner part first, and give it a name")
}

pub fn statements_nested_too_deep(span: Span) -> Diagnostic {
    nested_too_deep(span)
        .help("put statements one after another, and let a variable say which to run")
}

pub fn literal_out_of_range(span: Span, bits: u32) -> Diagnostic {
    let greatest = i64::MAX >> (64 - bits);
    Diagnostic::new(Code::Error(4), format!("this number does not fit in {bits} bits"))
        .label(span, "out of range")
        .note(format!("integers go from {} to {greatest}", -greatest - 1))
}

/// Refuses something that tinyc allows but the course's grammar does not. `wanted` says why.
pub fn not_strict(span: Span, what: &str, wanted: &str) -> Diagnostic {
    Diagnostic::new(Code::Error(5), format!("`--strict` refuses {what}")).label(span, wanted)
}

/// `mark` starts a comment in some other language, and `ours` starts one in this language.
pub fn foreign_comment(mark: Span, ours: char) -> Diagnostic {
    Diagnostic::new(Code::Error(6), format!("a comment starts with `{ours}`"))
        .label(mark, "this starts a comment in other languages")
        .repair(format!("write `{ours}`"), mark, ours)
}

/// `found` is the text of the token that does not fit, which is empty at the end of the file.
pub fn expected(code: Code, wanted: &str, place: Span, found: &str) -> Diagnostic {
    let found = if found.is_empty() { "the end of the file".into() } else { quote(found) };
    Diagnostic::new(code, format!("expected {wanted}, found {found}"))
        .label(place, format!("expected {wanted} here"))
}

pub fn bad_number(code: Code, span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(code, format!("{} is not an integer", quote(text)))
        .label(span, "a number has only decimal digits")
}

/// Offers a `similar` name in place of the one at `span`, if there is one.
pub fn did_you_mean(diagnostic: Diagnostic, span: Span, similar: Option<&str>) -> Diagnostic {
    match similar {
        Some(name) => diagnostic.repair(format!("did you mean {}?", quote(name)), span, name),
        None => diagnostic,
    }
}
