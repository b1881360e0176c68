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
use crate::tools::grade::AS_TINY;

/// The `main` of `tiny`.
pub fn tiny() -> ExitCode {
    os::prepare();
    ExitCode::from(bug_report::on_panic(|| tiny::main(std::env::args_os().collect())).code())
}

/// The `main` of `tinyc`.
pub fn tinyc(jumps: JumpTable) -> ExitCode {
    os::prepare();
    let status = bug_report::on_panic(|| match std::env::args_os().nth(1) {
        Some(first) if first == AS_TINY => tiny::main(std::env::args_os().skip(1).collect()),
        _ => tinyc::main(jumps),
    });
    ExitCode::from(status.code())
}

/// Both command lines, from which the packages get their manual pages and completions.
pub fn definitions() -> [clap::Command; 2] {
    [tinyc::Arguments::command(), tiny::Arguments::command()]
}
