//! The two commands. Only this layer parses arguments, prints, and chooses an exit status.

mod allocator;
mod flags;
mod tiny;
mod tinyc;
mod usage;

use std::io::Write;
use std::panic::{self, UnwindSafe};
use std::process::ExitCode;

use clap::CommandFactory;

pub use allocator::HugePages;

use crate::base::status::Status;

/// The `main` of `tiny`.
pub fn tiny() -> ExitCode {
    ExitCode::from(guarded(tiny::main).code())
}

/// The `main` of `tinyc`.
pub fn tinyc() -> ! {
    let status = guarded(tinyc::main);
    // SAFETY: it takes no pointers, and all output has been flushed. Unlike `exit`, it skips the
    // destructors of LLVM's thousands of globals, which would slow a small build down.
    unsafe { libc::_exit(status.code().into()) }
}

/// The command lines of both, from which packages get their manual pages and completions.
pub fn definitions() -> [clap::Command; 2] {
    [tinyc::Arguments::command(), tiny::Arguments::command()]
}

/// Runs a command, and turns a panic into a request for a bug report.
fn guarded(command: impl FnOnce() -> Status + UnwindSafe) -> Status {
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

/// Unlike `eprint!`, this does not panic when standard error is closed.
fn print_error(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}
