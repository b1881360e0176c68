//! `tinyc run`.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::ptr::null;

use super::arguments::BuildFlags;
use super::failure::Failure;
use super::session::Session;
use crate::back::llvm;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::Origin;
use crate::cli::flags::LanguageFlags;
use crate::driver::Artifact;

/// Returns only if it fails.
pub fn run(
    origin: &Origin,
    build: &BuildFlags,
    language: &LanguageFlags,
    session: &mut Session,
) -> Result<(), Failure> {
    let config = build.config()?;
    let platform = config.codegen.target.platform;
    if !platform.runs_here() {
        let failure = Failure::usage(format!("this machine cannot run programs for `{platform}`"));
        return Err(failure.help(match platform.runtime() {
            Some(_) => "build it without `run`, and run the result under Wine or on Windows",
            None => "without `run`, `-S` shows its assembly and `-c` makes an object",
        }));
    }
    let accepted = session.check(origin, language)?;
    let executable = session.build(&accepted, &config).make(Artifact::Executable)?;
    // Only a warning, since most programs use few of the instructions that they are allowed.
    if let Some(feature) = llvm::missing_feature(&config.codegen.target) {
        let message = format!("this machine lacks `{feature}`, so the program may not run");
        let warning = Diagnostic::plain(Severity::Warning, message);
        session.show(&warning.help("`-march=native` uses just what this machine has"));
    }
    session.report();
    let Err(error) = become_program(&executable);
    Err(Failure::new(format!("this machine cannot run the program for `{platform}`: {error}")))
}

/// Replaces this process with a program that is only in memory. So there is no file to remove, and
/// signals and the exit status need no passing on.
fn become_program(executable: &[u8]) -> io::Result<std::convert::Infallible> {
    let (file, name) = (file_in_memory(executable)?, c"program".as_ptr());
    // SAFETY: both lists end in a null pointer.
    unsafe { libc::fexecve(file.as_raw_fd(), [name, null()].as_ptr(), [null()].as_ptr()) };
    Err(io::Error::last_os_error())
}

pub fn file_in_memory(content: &[u8]) -> io::Result<File> {
    // SAFETY: the name is a C string.
    let descriptor = unsafe { libc::memfd_create(c"program".as_ptr(), libc::MFD_CLOEXEC) };
    if descriptor < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the descriptor is open, and has no other owner.
    let mut file = unsafe { File::from_raw_fd(descriptor) };
    file.write_all(content)?;
    Ok(file)
}
