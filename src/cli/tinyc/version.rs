//! `tinyc --version`.

use super::output;
use crate::back::link;
use crate::back::llvm::LoadError;
use crate::back::target::Runtime;
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::failure::Failure;
use crate::base::os;
use crate::driver::Session;

pub fn brief() -> Result<(), Failure> {
    output::print(concat!("tinyc ", env!("CARGO_PKG_VERSION"), "\n").as_bytes())
}

/// Adds the host, what can be made on it, and the LLVM that a build would use.
pub fn verbose(session: &Session) -> Result<(), Failure> {
    brief()?;
    let line = |text: String| output::print((text + "\n").as_bytes());
    line(format!("host: {}", os::HOST))?;
    for runtime in Runtime::ALL.into_iter().filter(|_| os::IS_X86_LINUX) {
        if let Err(link::LinkError::RuntimeNotBuilt(_, reason)) = link::runtime_object(runtime) {
            line(format!("no executables for {runtime}: {reason}"))?;
        }
    }
    match session.llvm() {
        Ok(library) => line(format!("LLVM: {library}")),
        Err(error @ LoadError::Chosen(..)) => Err(error.into()),
        // Having none is a fact about this machine, and no failure of this command.
        Err(error) => {
            line("LLVM: none".into())?;
            session.show(&Diagnostic { severity: Severity::Note, ..error.into() });
            Ok(())
        }
    }
}
