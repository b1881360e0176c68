//! What the user sees when tinyc itself goes wrong.

use std::panic::{self, UnwindSafe};

use crate::base::os::streams::print_error;
use crate::base::os::{memory, process};
use crate::base::status::Status;

/// Runs a command, and turns a panic into a request for a bug report.
pub fn on_panic(command: impl FnOnce() -> Status + UnwindSafe) -> Status {
    panic::set_hook(Box::new(|panic| {
        memory::exit_if_exhausted();
        let what = panic.payload_as_str().unwrap_or("no message");
        let place = panic.location().map_or(String::new(), |place| format!(" ({place})"));
        ask_for_report(&format!("{what}{place}"));
    }));
    panic::catch_unwind(command).unwrap_or(Status::Failure)
}

/// LLVM calls this where it would otherwise abort.
pub fn llvm_gave_up(reason: &str) -> ! {
    ask_for_report(&format!("LLVM gave up: {reason}"));
    process::exit_at_once(Status::Failure.code().into())
}

fn ask_for_report(what: &str) {
    let command: Vec<_> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    print_error(&format!(
        "internal error: {what}\n\
         This is a bug in tinyc, not a mistake in your program. Please report it to the\n\
         maintainers, with the program and these lines:\n  \
         version: {}\n  command: {}\n",
        env!("CARGO_PKG_VERSION"),
        command.join(" "),
    ));
}
