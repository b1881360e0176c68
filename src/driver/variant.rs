//! One of several builds of a program, as `compare` and `explore` make them.

use super::compile::lower;
use super::session::Session;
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
        if !build.config.codegen.target.platform.runs_here() {
            return Ok(Runnable::No("does not run here".into()));
        }
        if let Some(feature) = build.missing_feature() {
            return Ok(Runnable::No(format!("this machine lacks {feature}")));
        }
        let executable = Executable::new(&build.executable()?).map(Runnable::Yes);
        executable.map_err(|error| Failure::error(format!("cannot run the program: {error}")))
    }
}

impl Variant {
    /// Lowers `program` with this variant's flags, and calls `work` with the build.
    pub(super) fn build<T>(
        &self,
        program: CheckedProgram,
        session: &Session,
        log: Option<Log>,
        work: impl FnOnce(&Build) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut options = program.options.clone();
        options.chosen_overflow = self.overflow.or(options.chosen_overflow);
        let program = CheckedProgram { options: &options, ..program };
        let core = lower(program, &self.config, log, session.monitor);
        work(&self.start(BuildInput::Core(&core), session)?)
    }

    pub(super) fn start<'a>(
        &self,
        input: BuildInput<'a>,
        session: &'a Session,
    ) -> Result<Build<'a>, Failure> {
        Build::new(input, self.config.clone(), session.llvm()?, session.monitor)
    }
}
