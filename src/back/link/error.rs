use std::io;
use std::path::PathBuf;

use crate::base::diagnostic::{Diagnostic, Severity};

#[derive(Debug)]
pub enum LinkError {
    /// The LLVM that tinyc was built with could not read the runtime's bitcode.
    RuntimeNotBuilt,
    /// The temporary files could not be made.
    Scratch(io::Error),
    Start {
        linker: PathBuf,
        error: io::Error,
    },
    Failed {
        linker: PathBuf,
        output: String,
    },
    NoWindowsSupport {
        linker: PathBuf,
    },
}

impl From<LinkError> for Diagnostic {
    fn from(error: LinkError) -> Diagnostic {
        let plain = |message| Diagnostic::plain(Severity::Error, message);
        match error {
            LinkError::RuntimeNotBuilt => plain("this tinyc makes executables only for x86-64 Linux".into())
                .note("its LLVM could not read the runtime that a newer Rust compiled")
                .help("build tinyc with a Rust that is no newer than its LLVM, such as Rust 1.95"),
            LinkError::Scratch(error) => plain(format!("cannot write temporary files: {error}"))
                .help("set TMPDIR to a folder that has room and can be written to"),
            LinkError::Start { linker, error } => {
                plain(format!("cannot run the linker `{}`: {error}", linker.display())).help(
                    "`ld` comes with binutils: `sudo apt-get install binutils` on Debian or \
                     Ubuntu, `sudo dnf install binutils` on Fedora; `--linker PATH` chooses another",
                )
            }
            LinkError::NoWindowsSupport { linker } => {
                plain(format!("the linker `{}` cannot make Windows programs", linker.display()))
                    .help("install lld and add `--linker ld.lld`, or make an object with `-c`")
            }
            LinkError::Failed { linker, output } => {
                plain(format!("the linker `{}` failed", linker.display())).note(output)
            }
        }
    }
}
