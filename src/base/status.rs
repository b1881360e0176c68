//! The exit statuses of both commands.

/// How a command ended. When several things went wrong, the greatest is the one reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success,
    /// The program hit a run-time error or failed a test.
    RunTimeError,
    /// The source was rejected, or a file or the linker failed.
    Failure,
    Usage,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::Failure => 1,
            Status::Usage => 2,
            Status::RunTimeError => crate::base::runtime::RUN_TIME_ERROR,
        }
    }
}
