//! Running other programs from the build script.

use std::process::{Command, Stdio};

/// An error is a message for the person who builds tinyc.
pub type Result<T> = std::result::Result<T, String>;

pub fn rustc() -> Command {
    Command::new(variable("RUSTC"))
}

/// Runs a command that must succeed, and gives what it printed.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let done = command.stdin(Stdio::null()).output();
    let done = done.map_err(|error| format!("cannot run `{program}`: {error}"))?;
    if !done.status.success() {
        return Err(format!("`{program}` failed:\n{}", String::from_utf8_lossy(&done.stderr)));
    }
    Ok(String::from_utf8_lossy(&done.stdout).trim().to_owned())
}

/// One of the environment variables that Cargo gives every build script.
pub fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("Cargo sets {name}"))
}
