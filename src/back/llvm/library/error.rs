//! What tinyc says when it has no LLVM to use.

use std::fmt;
use std::path::PathBuf;

use super::TESTED;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::llvm_search::{self, VARIABLE};
use crate::base::os::{HOST, memory};

const WORKS_WITHOUT: &str = "`tiny FILE` runs a program without LLVM; `tinyc check` and the views, \
                             such as `--emit=ast`, need none either";

#[derive(Debug)]
#[cfg_attr(static_llvm, expect(dead_code, reason = "a linked-in LLVM is always found"))]
pub enum LoadError {
    /// The library that the user chose cannot be used, and no other is tried.
    Chosen(PathBuf, Refusal),
    /// The libraries that were found, none of which will do.
    NotFound(Vec<(PathBuf, Refusal)>),
    UnsupportedProcessor,
}

/// Why one library cannot be used.
#[derive(Debug)]
pub enum Refusal {
    /// The system's own reason.
    Unloadable(String),
    TooOld(u32),
    Lacks(&'static str),
    BareName,
    LinkedIn,
}

impl From<LoadError> for Diagnostic {
    fn from(error: LoadError) -> Diagnostic {
        let wanted = format!("LLVM {} or {}", TESTED.start(), TESTED.end());
        match error {
            _ if error.is_lack_of_room() => {
                Diagnostic::error("there is not enough memory to load LLVM")
                    .note(WORKS_WITHOUT)
                    .help("`ulimit -v` and `ulimit -d` show any caps on it")
            }
            LoadError::Chosen(path, why) => {
                let message = format!("cannot use `{}` as LLVM: {why}", path.display());
                Diagnostic::error(message).help(match why {
                    Refusal::LinkedIn => format!("unset {VARIABLE}"),
                    _ => format!("set {VARIABLE} to the shared library of {wanted}, or unset it"),
                })
            }
            LoadError::NotFound(refused) => {
                let error = Diagnostic::error(format!("this needs {wanted}, and none was found"));
                let error = refused.iter().fold(error, |error, (path, why)| {
                    error.note(format!("`{}` will not do: {why}", path.display()))
                });
                let advice = llvm_search::INSTALL_ADVICE;
                error
                    .note(WORKS_WITHOUT)
                    .help(format!("{advice}; or set {VARIABLE} to its library"))
            }
            LoadError::UnsupportedProcessor => {
                Diagnostic::error(format!("this needs LLVM, which tinyc cannot load on {HOST}"))
                    .help(WORKS_WITHOUT)
            }
        }
    }
}

pub(super) fn untested(library: impl fmt::Display) -> Diagnostic {
    let (oldest, newest) = (TESTED.start(), TESTED.end());
    Diagnostic::warning(format!(
        "tinyc is tested with LLVM {oldest} and {newest}, but this is newer"
    ))
    .note(format!("it is LLVM {library}"))
    .note("to be safe, the passes `indvars` and `loop-vectorize` do not run")
    .help(format!("if something goes wrong, set {VARIABLE} to the library of a tested version"))
}

impl LoadError {
    fn is_lack_of_room(&self) -> bool {
        // The loader gives only words. For a library that does not fit, they are "failed to map".
        let does_not_fit =
            |why: &Refusal| matches!(why, Refusal::Unloadable(it) if it.contains(" map "));
        memory::limit() < 1 << 30
            && match self {
                LoadError::Chosen(_, why) => does_not_fit(why),
                LoadError::NotFound(refused) => refused.iter().any(|(_, why)| does_not_fit(why)),
                LoadError::UnsupportedProcessor => false,
            }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Refusal::Unloadable(reason) => f.write_str(reason),
            Refusal::TooOld(major) => write!(f, "LLVM {major} is too old"),
            Refusal::Lacks(function) => write!(f, "it lacks the function `{function}`"),
            Refusal::BareName => f.write_str("that is only a name, and its folder is needed too"),
            Refusal::LinkedIn => f.write_str("this tinyc has its own LLVM linked in"),
        }
    }
}
