//! Why a link failed.

use std::io;
use std::path::PathBuf;

use crate::back::target::Runtime;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::failure::Failure;

#[derive(Debug)]
pub enum LinkError {
    /// The runtime could not be made when tinyc itself was built, for this reason.
    RuntimeNotBuilt(Runtime, &'static str),
    Undefined(String),
    DefinedTwice(String),
    /// An object holds something that tinyc's own linker does not know.
    Unsupported(String),
    TemporaryFiles(io::Error),
    Start {
        linker: PathBuf,
        error: io::Error,
    },
    Failed {
        linker: PathBuf,
        runtime: Runtime,
        output: String,
    },
}

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Failure {
        Failure::Error(Box::new(error.into()))
    }
}

impl From<LinkError> for Diagnostic {
    fn from(error: LinkError) -> Diagnostic {
        match error {
            LinkError::RuntimeNotBuilt(runtime, reason) => {
                Diagnostic::error(format!("this tinyc cannot make executables for {runtime}"))
                    .note(format!("that runtime could not be made when tinyc was built: {reason}"))
                    .help("`-S` and `-c` still work; building tinyc with rustup's Rust mends it")
            }
            LinkError::Undefined(name) => {
                Diagnostic::error(format!("cannot link: nothing defines {}", quote(&name)))
            }
            LinkError::DefinedTwice(name) => {
                Diagnostic::error(format!("cannot link: {} is defined twice", quote(&name)))
            }
            LinkError::Unsupported(what) => {
                Diagnostic::error(format!("tinyc's own linker cannot handle {what}"))
                    .help("`--linker ld` uses the system's")
            }
            LinkError::TemporaryFiles(error) => {
                Diagnostic::error(format!("cannot write temporary files: {error}"))
                    .help("set TMPDIR to a folder that has room and can be written to")
            }
            LinkError::Start { linker, error } => {
                let message = format!("cannot run the linker `{}`: {error}", linker.display());
                Diagnostic::error(message).help(
                    "`ld` comes with binutils: `sudo apt-get install binutils` on Debian or \
                     Ubuntu, `sudo dnf install binutils` on Fedora; `--linker PATH` chooses another",
                )
            }
            LinkError::Failed { linker, runtime, output } => {
                let error = Diagnostic::error(format!("the linker `{}` failed", linker.display()));
                match runtime {
                    Runtime::Windows => error.note(output).help(
                        "if it cannot make Windows programs, install lld and add `--linker ld.lld`",
                    ),
                    Runtime::Linux64 | Runtime::Linux32 => error.note(output),
                }
            }
        }
    }
}

impl From<object::Error> for LinkError {
    fn from(error: object::Error) -> LinkError {
        LinkError::Unsupported(format!("a damaged object ({error})"))
    }
}
