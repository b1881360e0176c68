//! Why a command stopped. Each stage's own errors turn into this on their way up.

use super::diagnostic::Diagnostic;
use super::status::Status;

#[derive(Debug)]
pub enum Failure {
    /// The source has errors, and they have already been shown.
    Rejected,
    /// Something outside the source went wrong, such as a file or the linker.
    Error(Box<Diagnostic>),
    /// The command line asks for something that cannot be done.
    Usage(Box<Diagnostic>),
    /// A test has failed, and that has already been shown.
    TestFailed,
}

impl Failure {
    pub fn error(message: impl Into<String>) -> Failure {
        Failure::Error(Box::new(Diagnostic::error(message)))
    }

    pub fn usage(message: impl Into<String>) -> Failure {
        Failure::Usage(Box::new(Diagnostic::error(message)))
    }

    pub fn help(self, help: impl Into<String>) -> Failure {
        match self {
            Failure::Rejected | Failure::TestFailed => self,
            Failure::Error(message) => Failure::Error(Box::new(message.help(help))),
            Failure::Usage(message) => Failure::Usage(Box::new(message.help(help))),
        }
    }

    pub fn message(&self) -> &str {
        match self {
            Failure::Rejected => "the source has errors",
            Failure::TestFailed => "a test failed",
            Failure::Error(diagnostic) | Failure::Usage(diagnostic) => &diagnostic.message,
        }
    }

    /// The message and its help as sentences, for where a whole diagnostic has no room.
    pub fn summary(&self) -> String {
        match self {
            Failure::Error(error) | Failure::Usage(error) if let Some(help) = &error.help => {
                format!("{}; {}", error.message, help.message)
            }
            _ => self.message().to_owned(),
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Failure::Rejected | Failure::Error(_) => Status::Failure,
            Failure::Usage(_) => Status::Usage,
            Failure::TestFailed => Status::RunTimeError,
        }
    }
}

impl<Error: Into<Diagnostic>> From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Error(Box::new(error.into()))
    }
}
