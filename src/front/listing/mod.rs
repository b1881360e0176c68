//! A listing is the text of stack-machine code, as `--emit=stack` writes it and as students type
//! it.

mod errors;
mod reader;

use std::path::Path;

pub use reader::read;

use crate::base::diagnostic::Code;
use crate::base::source::{FileId, SourceFile};
use crate::front::Foreign;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::LanguageOptions;
use crate::semantics::stack_machine::{self, Tracing};

/// Gives the long form of a diagnostic about a listing.
pub fn explain(code: Code) -> Option<&'static str> {
    code.explanation_in(include_str!("explanations.md"))
}

/// Says whether the file's name says that it is a listing.
pub fn is_listing(file: &SourceFile) -> bool {
    file.path().is_some_and(is_named_like_listing)
}

pub fn is_named_like_listing(path: &Path) -> bool {
    Foreign::named_by(path) == Some(Foreign::Listing)
}

/// Reads a listing and, if it has no errors, runs it.
pub fn run(
    file: FileId,
    options: &LanguageOptions,
    tracing: Tracing,
    host: &mut Host,
) -> Result<(), Halt> {
    let listing = host.load(|sources, errors| read(&sources[file], options.strict, errors));
    let Some(listing) = listing else { return Ok(()) };
    stack_machine::run(&listing, options.overflow(), tracing, host)
}
