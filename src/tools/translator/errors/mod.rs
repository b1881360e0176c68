//! The diagnostics of grammar files, and of the sources that they translate.

pub mod axioms;
pub mod flex;
pub mod notation;
pub mod rules;
pub mod source;

use super::limits::Limit;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, closest, quote};
use crate::base::source::Span;

/// The result of a step that stops at its first error.
pub type Fallible<T> = Result<T, Box<Diagnostic>>;

/// The long form of one of these diagnostics.
pub fn explain(code: Code) -> Option<&'static str> {
    code.explanation_in(include_str!("explanations.md"))
}

/// Records the error, if there is one.
pub fn report<T>(result: Fallible<T>, diagnostics: &mut Diagnostics) -> Option<T> {
    result.map_err(|error| diagnostics.error(|| *error)).ok()
}

pub fn within(limit: Limit, count: usize, span: Span) -> Fallible<()> {
    if count <= limit.most { Ok(()) } else { Err(too_large(limit, span).into()) }
}

pub fn too_large(limit: Limit, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(606), limit.complaint()).label(span, "the grammar is too large")
}

/// Offers the known name that a wrong one was probably meant to be, if there is one.
fn suggest<'a>(
    diagnostic: Diagnostic,
    wrong: &str,
    span: Span,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    match closest(wrong, known) {
        Some(meant) => diagnostic.repair(format!("did you mean {}?", quote(meant)), span, meant),
        None => diagnostic,
    }
}

/// Joins words as in "a, b or c". Of a very long list, only the start is shown.
fn one_of(words: &[String]) -> String {
    const SHOWN: usize = 30;
    match words {
        [] => "nothing".into(),
        [only] => only.clone(),
        _ if words.len() > SHOWN + 1 => {
            format!("{} or one of {} others", words[..SHOWN].join(", "), words.len() - SHOWN)
        }
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
