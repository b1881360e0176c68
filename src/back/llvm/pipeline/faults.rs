//! The passes that LLVM is known to get wrong. `tests/llvm_faults` shows each fault on minimal IR.

use crate::back::llvm::library;
use crate::base::diagnostic::{Diagnostic, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// `indvars` drops `i < 30` from `while (i < 30) and (n < 7) and (i <> n)`. It reasons that `i`
    /// stops at `n`, but `n` may be negative. The guard is not to run the pass.
    DroppedExit,
    /// `loop-vectorize` gets some divisions and last values wrong. The guard is `vectorizable`.
    WrongVectors,
}

impl Fault {
    pub const ALL: [Fault; 2] = [Fault::DroppedExit, Fault::WrongVectors];

    /// Whether the loaded LLVM has the fault.
    pub fn is_present(self) -> bool {
        match self {
            Fault::DroppedExit => library::loaded_version().major() == 22,
            Fault::WrongVectors => true,
        }
    }

    /// Whether `name`, a pass or one of LLVM's ready-made pipelines, runs the faulty pass.
    pub fn is_run_by(self, name: &str) -> bool {
        match name.split_once('<').unwrap_or((name, "")) {
            ("default" | "lto" | "lto-pre-link" | "fatlto-pre-link" | "thinlto", level) => {
                !level.starts_with("O0")
            }
            ("thinlto-pre-link", level) => self == Fault::DroppedExit && !level.starts_with("O0"),
            (name, _) => name == self.pass(),
        }
    }

    pub fn pass(self) -> &'static str {
        match self {
            Fault::DroppedExit => "indvars",
            Fault::WrongVectors => "loop-vectorize",
        }
    }

    /// The warning for a `flag` of the user's that runs the pass without its guard.
    pub fn warning(self, flag: &str) -> Diagnostic {
        let (pass, version) = (self.pass(), library::loaded_version().major());
        let (harm, help) = match self {
            Fault::DroppedExit => (
                "it may drop one of several tests that end a loop",
                "LLVM 23 has mended it, and `-O2` leaves it out on LLVM 22",
            ),
            Fault::WrongVectors => (
                "it may get a division or a variable's last value wrong",
                "tinyc guards it in `-O2` and `default<O2>`, and where it stands alone or in \
                 `function(…)`",
            ),
        };
        let flag = quote(flag);
        Diagnostic::warning(format!("{flag} runs `{pass}`, which is faulty in LLVM {version}"))
            .note(format!("{harm}, so the program may give a wrong result"))
            .help(help)
    }
}
