//! Improves clap's errors, so that they quote a flag as it was typed.

use std::ffi::OsString;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

/// Finds the word at which the parser `P` meets `error`. clap itself tells only the part of the
/// word that it tripped on, such as the `-d` of `-gdwarf`.
pub fn culprit<'a, P: Parser>(error: &Error, words: &'a [OsString]) -> Option<&'a OsString> {
    use ErrorKind::{InvalidValue, UnknownArgument, ValueValidation};
    // clap also reports `--help` as an error, and that needs no search.
    if !matches!(error.kind(), UnknownArgument | InvalidValue | ValueValidation) {
        return None;
    }
    let message = error.to_string();
    let is_same = |other: Error| other.to_string().lines().next() == message.lines().next();
    let last =
        (1..words.len()).find(|&last| P::try_parse_from(&words[..=last]).is_err_and(is_same));
    Some(&words[last?])
}

/// Makes an error about an unknown flag or a wrong value quote the word as it was `typed`. `advice`
/// replaces clap's tip on how to pass the flag as a file name.
pub fn reword(mut error: Error, typed: &str, advice: Option<String>) -> Error {
    let is_short_flag = typed.starts_with('-') && !typed.starts_with("--");
    let typed = ContextValue::String(typed.to_owned());
    match error.kind() {
        ErrorKind::UnknownArgument => {
            error.remove(ContextKind::Suggested);
            if let Some(advice) = advice {
                error.remove(ContextKind::SuggestedArg);
                error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![advice.into()]));
            }
            error.insert(ContextKind::InvalidArg, typed);
        }
        ErrorKind::InvalidValue | ErrorKind::ValueValidation
            if is_short_flag && has_value(&error) =>
        {
            error.insert(ContextKind::InvalidValue, typed);
        }
        _ => {}
    }
    error
}

/// clap calls a missing value an invalid one that is empty.
fn has_value(error: &Error) -> bool {
    error.get(ContextKind::InvalidValue).is_some_and(|value| !value.to_string().is_empty())
}
