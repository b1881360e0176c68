//! Better words for a wrong command line than clap has.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, Error, ErrorKind};

/// Names an unknown argument as it was typed, where clap takes `-Wall` for `-W`, and puts the
/// `advice` on it in place of clap's tip on how to pass it as a file name.
pub fn reword_unknown(
    mut error: Error,
    words: &[OsString],
    advice: impl FnOnce(&str) -> Option<String>,
) -> Error {
    let (ErrorKind::UnknownArgument, Some(ContextValue::String(start))) =
        (error.kind(), error.get(ContextKind::InvalidArg))
    else {
        return error;
    };
    let typed = words.iter().skip(1).filter_map(|word| word.to_str());
    let mut alike = typed.filter(|word| word.starts_with(start));
    let word = match (alike.next(), alike.next()) {
        (Some(only), None) => only.to_owned(),
        _ => start.clone(),
    };
    error.remove(ContextKind::Suggested);
    if let Some(advice) = advice(&word) {
        error.remove(ContextKind::SuggestedArg);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![advice.into()]));
    }
    error.insert(ContextKind::InvalidArg, ContextValue::String(word));
    error
}
