//! The two commands. Only this layer parses arguments, prints, and chooses an exit status.

mod bug_report;
mod flags;
mod tiny;
mod tinyc;
mod usage;

use std::process::ExitCode;

use clap::CommandFactory;

pub use crate::base::os::allocator::Allocator;

use crate::back::llvm::JumpTable;
use crate::base::os;

/// The `main` of `tiny`.
pub fn tiny() -> ExitCode {
    os::prepare();
    ExitCode::from(bug_report::on_panic(tiny::main).code())
}

/// The `main` of `tinyc`.
pub fn tinyc(jumps: JumpTable) -> ! {
    os::prepare();
    os::process::exit_at_once(bug_report::on_panic(|| tinyc::main(jumps)).code().into())
}

/// Defines both command lines. From these, the packages get their manual pages and completions.
pub fn definitions() -> [clap::Command; 2] {
    [tinyc::Arguments::command(), tiny::Arguments::command()]
}
