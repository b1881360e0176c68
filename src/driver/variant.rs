//! One of several builds of a program, as `compare` and `explore` make them.

use super::compile::lower;
use super::session::{Session, Subject};
use crate::back::{Build, BuildConfig, BuildInput};
use crate::base::failure::Failure;
use crate::base::os::process::Executable;
use crate::front::CheckedProgram;
use crate::middle::passes::Log;
use crate::semantics::options::Overflow;

pub struct Variant {
    /// The build's flags, as they were typed.
    pub label: String,
    pub config: BuildConfig,
    /// A build may have an overflow rule of its own, to show what the checks cost.
    pub overflow: Option<Overflow>,
}

/// A build's executable, or the reason why this machine cannot run it.
pub(super) enum Runnable {
    Yes(Executable),
    No(String),
}

impl Runnable {
    pub fn new(build: &Build) -> Result<Runnable, Failure> {
        if !build.config.codegen.target.for_executable().platform.runs_here() {
            return Ok(Runnable::No("does not run here".into()));
        }
        if let Err(failure) = build.check_for_this_machine() {
            return Ok(Runnable::No(failure.message().to_owned()));
        }
        let executable = Executable::new(&build.executable()?).map(Runnable::Yes);
        executable.map_err(|error| Failure::error(format!("cannot run the program: {error}")))
    }
}

impl Variant {
    /// Prepares `subject` with this variant's flags, and calls `work` with the build. If it is
    /// `to_be_run`, IR or assembly must suit the runtime.
    pub(super) fn build<T>(
        &self,
        subject: &Subject,
        session: &Session,
        log: Option<Log>,
        to_be_run: bool,
        work: impl FnOnce(&Build) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let start = |input: BuildInput| {
            work(&Build::new(input, self.config.clone(), session.llvm()?, session.monitor)?)
        };
        match subject {
            Subject::Source(analysis) => {
                let program = analysis.program(&session.sources).ok_or(Failure::Rejected)?;
                let mut options = program.options.clone();
                options.chosen_overflow = self.overflow.or(options.chosen_overflow);
                let program = CheckedProgram { options: &options, ..program };
                start(BuildInput::Core(&lower(program, &self.config, log, session.monitor)))
            }
            &Subject::Code(file, form) => {
                let is_linked = to_be_run && self.config.codegen.target.platform.runs_here();
                let ir = session.check_code(file, form, &self.config.codegen, is_linked)?;
                start(BuildInput::Ir(&ir, &session.sources))
            }
        }
    }
}
