//! Why a link failed.

use std::io;
use std::path::PathBuf;

use crate::back::target::Runtime;
use crate::base::diagnostic::{Diagnostic, quote};

#[derive(Debug)]
pub enum LinkError {
    /// The runtime could not be made when tinyc itself was built, for this reason.
    RuntimeNotBuilt(Runtime, &'static str),
    Undefined(String),
    DefinedTwice(String),
    ThreadLocal(String),
    IndirectFunction(String),
    TooLarge {
        gibibytes: u128,
        has_large_model: bool,
    },
    OutOfRange {
        relocation: &'static str,
        value: i128,
    },
    /// An object holds something that tinyc's own linker does not know, and GNU `ld` does.
    Unsupported(String),
    Damaged(String),
    TemporaryFiles(io::Error),
    Start {
        linker: PathBuf,
        runtime: Runtime,
        error: io::Error,
    },
    Failed {
        linker: PathBuf,
        runtime: Runtime,
        output: String,
    },
}

impl From<LinkError> for Diagnostic {
    fn from(error: LinkError) -> Diagnostic {
        match error {
            LinkError::RuntimeNotBuilt(runtime, reason) => {
                Diagnostic::error(format!("this tinyc cannot make executables for {runtime}"))
                    .note(format!("that runtime could not be made when tinyc was built: {reason}"))
                    .help("`-S` and `-c` still work; building tinyc with rustup's Rust mends it")
            }
            LinkError::Undefined(name) => cannot_link(format!("nothing defines {}", quote(&name)))
                .note("there is no C library, and LLVM calls one for some operations, such as `llvm.sin`")
                .help(workaround(&name)),
            LinkError::DefinedTwice(name) => {
                cannot_link(format!("the program and the runtime both define {}", quote(&name)))
                    .help("give yours another name")
            }
            LinkError::ThreadLocal(name) => {
                cannot_link(format!("{} is thread-local, and the runtime has no threads", quote(&name)))
                    .help(
                        "delete `thread_local`, and use the variable itself in place of any \
                         `llvm.threadlocal.address` of it",
                    )
            }
            LinkError::IndirectFunction(name) => {
                cannot_link(format!("{} is an `ifunc`, and the runtime resolves none", quote(&name)))
                    .help("call the resolver yourself, and then the function that it returns")
            }
            LinkError::TooLarge { gibibytes, has_large_model } => {
                let message = format!("the code and the globals do not fit in {gibibytes} GiB");
                cannot_link(message).help(match has_large_model {
                    true => "add `, code_model \"large\"` to the largest zeroed globals",
                    false => "make the largest globals smaller",
                })
            }
            LinkError::OutOfRange { relocation, value } => {
                cannot_link(format!("{value:#x} does not fit in the relocation {relocation}"))
                    .help("keep the address in an integer that is as wide as a pointer")
            }
            LinkError::Damaged(reason) => cannot_link(format!("an object is damaged: {reason}")),
            LinkError::Unsupported(what) => {
                Diagnostic::error(format!("tinyc's own linker cannot handle {what}"))
                    .help("`--linker ld` uses the system's")
            }
            LinkError::TemporaryFiles(error) => {
                Diagnostic::error(format!("cannot write temporary files: {error}"))
                    .help("set TMPDIR to a folder that has room and can be written to")
            }
            LinkError::Start { linker, runtime, error } => {
                let message = format!("cannot run the linker `{}`: {error}", linker.display());
                Diagnostic::error(message).help(match runtime {
                    Runtime::Hosted if cfg!(target_os = "macos") => "`xcode-select --install` brings `cc`",
                    Runtime::Hosted => "`cc` comes with gcc: `sudo apt-get install build-essential`, or `sudo dnf install gcc`",
                    _ => "`ld` comes with binutils: `sudo apt-get install binutils` on Debian or \
                          Ubuntu, `sudo dnf install binutils` on Fedora; `--linker PATH` chooses another",
                })
            }
            LinkError::Failed { linker, runtime, output } => {
                let error = Diagnostic::error(format!("the linker `{}` failed", linker.display()));
                match runtime {
                    Runtime::Windows => error.note(output).help(
                        "if it cannot make Windows programs, install lld and add `--linker ld.lld`",
                    ),
                    _ => error.note(output),
                }
            }
        }
    }
}

fn cannot_link(reason: String) -> Diagnostic {
    Diagnostic::error(format!("cannot link: {reason}"))
}

/// How to do without a library function that LLVM has called.
fn workaround(name: &str) -> &'static str {
    let is_among = |names: &[&str]| {
        names.iter().any(|double| matches!(name.strip_prefix(double), Some("" | "f")))
    };
    if is_among(&["floor", "ceil", "trunc", "round", "roundeven", "rint", "nearbyint"]) {
        "`--features=+sse4.1` allows an instruction for it"
    } else if is_among(&["fma"]) {
        "`--features=+fma` allows an instruction for it"
    } else if name.starts_with("__stack_chk_") || name.starts_with("__security_") {
        "delete the attributes `ssp`, `sspstrong` and `sspreq`, or give clang `-fno-stack-protector`"
    } else if name.starts_with("__atomic_") || name.starts_with("__sync_") {
        "the runtime has no threads, so a plain `load` and `store` will do"
    } else {
        "define it in the IR, or add `--runtime=hosted`"
    }
}

impl From<object::Error> for LinkError {
    fn from(error: object::Error) -> LinkError {
        LinkError::Damaged(error.to_string())
    }
}
