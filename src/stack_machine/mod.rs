//! The target machine of the COP 5555 notes: it reads listings and runs them.

mod machine;
mod problem;
mod reader;

pub use reader::read;

use crate::diagnostic::{Code, Diagnostics};
use crate::host::{Halt, Host};
use crate::lang::Options;
use crate::source::{FileId, SourceFile};

/// The long form of a diagnostic about a listing.
pub fn explain(code: Code) -> Option<&'static str> {
    code.explanation_in(include_str!("explanations.md"))
}

/// Whether the file's name says that it is a listing.
pub fn is_listing(file: &SourceFile) -> bool {
    let extension = file.path().and_then(|path| path.extension());
    extension.is_some_and(|extension| extension.eq_ignore_ascii_case("stack"))
}

/// Reads a listing and, if it has no errors, runs it.
pub fn run(file: FileId, options: &Options, host: &mut Host) -> Result<(), Halt> {
    let mut diagnostics = Diagnostics::default();
    match read(&host.sources[file], options.strict, &mut diagnostics) {
        Some(listing) => machine::run(&listing, options.overflow, host),
        None => {
            host.report(diagnostics);
            Ok(())
        }
    }
}
