//! Errors about the files that `use` names.

use std::path::Path;

use super::{ENDLESS_USE, UNUSABLE_FILE};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Span;
use crate::front::common::errors::did_you_mean;

/// `folder` holds the using file, and `meant` is a similar name of a file that exists.
pub fn missing_file(
    span: Span,
    name: &str,
    folder: Option<&Path>,
    meant: Option<&str>,
) -> Diagnostic {
    let places = match folder.filter(|folder| !folder.as_os_str().is_empty()) {
        Some(folder) => format!("not in the current directory, nor in `{}`", folder.display()),
        None => "not in the current directory".into(),
    };
    let diagnostic =
        Diagnostic::new(UNUSABLE_FILE, format!("cannot find the file {}", quote(name)))
            .label(span, places);
    did_you_mean(diagnostic, span, meant)
}

pub fn unusable_file(span: Span, reason: Diagnostic) -> Diagnostic {
    Diagnostic { code: Some(UNUSABLE_FILE), ..reason }.label(span, "used here")
}

pub fn use_cycle(span: Span, name: &str, is_direct: bool) -> Diagnostic {
    let how = if is_direct { "" } else { ", by way of this file" };
    Diagnostic::new(ENDLESS_USE, format!("{} uses itself{how}", quote(name)))
        .label(span, "this file is still being read")
        .help("remove this `use`; a function may call one that is defined later")
}

pub fn too_much_used(span: Span, max_uses: usize, max_mib: usize) -> Diagnostic {
    let message =
        format!("`use` brings in more than the limit of {max_uses} files or {max_mib} MiB");
    Diagnostic::new(ENDLESS_USE, message)
        .label(span, "the limit is passed here")
        .note("a file counts each time that it is used")
        .help("use each file once, from the main file")
}
