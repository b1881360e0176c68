//! Leaving a test that cannot run on this machine.
//!
//! The harness counts such a test as ignored and shows the reason. Under `CI=true` it fails.

use std::ffi::OsString;
use std::path::Path;

/// What a skipped test unwinds with, so that the harness can tell it from one that failed.
pub struct Skip {
    /// What the machine lacks.
    pub reason: String,
}

/// Ends the test here as skipped. Call it on the test's own thread.
pub fn skip(reason: impl Into<String>) -> ! {
    // Unlike `panic!`, this unwinds without reporting a failure.
    std::panic::resume_unwind(Box::new(Skip { reason: reason.into() }))
}

/// Skips the test unless `tool` is on the `PATH`.
pub fn require(tool: &str) {
    if !is_installed(tool) {
        skip(format!("`{tool}` is not installed"));
    }
}

/// Skips the test unless a file or a folder exists.
pub fn require_path(path: impl AsRef<Path>) {
    if !path.as_ref().exists() {
        skip(format!("there is no {}", path.as_ref().display()));
    }
}

/// The value of an environment variable. Skips the test if it is unset or empty.
pub fn require_variable(name: &str) -> OsString {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    value.unwrap_or_else(|| skip(format!("`{name}` is not set")))
}

/// Whether `tool` is on the `PATH`.
pub fn is_installed(tool: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(tool).is_file())
}
