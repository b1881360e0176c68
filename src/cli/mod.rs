//! The two commands. Only this layer parses arguments, prints, and chooses an exit status.

mod flags;
mod tiny;
mod tinyc;
mod usage;

use std::panic::{self, UnwindSafe};
use std::process::ExitCode;

use clap::CommandFactory;

pub use crate::base::os::allocator::HugePages;

use crate::back::llvm::JumpTable;
use crate::base::os;
use crate::base::os::streams::print_error;
use crate::base::status::Status;

/// The `main` of `tiny`.
pub fn tiny() -> ExitCode {
    ExitCode::from(guarded(tiny::main).code())
}

/// The `main` of `tinyc`.
pub fn tinyc(jumps: JumpTable) -> ! {
    os::process::exit_at_once(guarded(|| tinyc::main(jumps)).code().into())
}

/// The command lines of both, from which packages get their manual pages and completions.
pub fn definitions() -> [clap::Command; 2] {
    [tinyc::Arguments::command(), tiny::Arguments::command()]
}

/// Runs a command, and turns a panic into a request for a bug report.
fn guarded(command: impl FnOnce() -> Status + UnwindSafe) -> Status {
    os::prepare();
    panic::set_hook(Box::new(|panic| {
        let what = panic.payload_as_str().unwrap_or("no message");
        let place = panic.location().map_or(String::new(), |place| format!(" ({place})"));
        print_error(&bug_report(&format!("{what}{place}")));
    }));
    panic::catch_unwind(command).unwrap_or(Status::Failure)
}

fn bug_report(what: &str) -> String {
    let command: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    format!(
        "internal error: {what}\n\
         This is a bug in tinyc, not a mistake in your program. Please report it to the\n\
         maintainers, with the program and these lines:\n  \
         version: {}\n  command: {}\n",
        env!("CARGO_PKG_VERSION"),
        command.join(" "),
    )
}
