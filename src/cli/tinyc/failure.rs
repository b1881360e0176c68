//! Why a subcommand stopped: a message and an exit status.

use crate::back::llvm::{LoadError, PipelineError};
use crate::back::target::TargetError;
use crate::base::diagnostic::Diagnostic;
use crate::base::status::Status;
use crate::driver::BuildError;

pub struct Failure {
    pub status: Status,
    /// `None` once it has been shown.
    pub message: Option<Box<Diagnostic>>,
}

impl Failure {
    pub fn new(message: String) -> Failure {
        Failure::of(Status::Failure, Diagnostic::error(message))
    }

    pub fn usage(message: String) -> Failure {
        Failure { status: Status::Usage, ..Failure::new(message) }
    }

    /// The source has errors, which have been shown.
    pub fn rejection() -> Failure {
        Failure { status: Status::Failure, message: None }
    }

    pub fn help(self, help: impl Into<String>) -> Failure {
        Failure { message: self.message.map(|message| Box::new(message.help(help))), ..self }
    }

    fn of(status: Status, message: Diagnostic) -> Failure {
        Failure { status, message: Some(Box::new(message)) }
    }
}

impl From<TargetError> for Failure {
    fn from(error: TargetError) -> Failure {
        Failure::of(Status::Usage, error.into())
    }
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Failure {
        Failure::of(Status::Failure, error.into())
    }
}

impl From<PipelineError> for Failure {
    fn from(error: PipelineError) -> Failure {
        BuildError::from(error).into()
    }
}

impl From<BuildError> for Failure {
    fn from(error: BuildError) -> Failure {
        Failure::of(error.status(), error.into())
    }
}
