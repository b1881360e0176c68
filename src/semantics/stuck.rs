//! A run is stuck when no rule of the semantics applies. The calculator, structured Tiny and the
//! stack machine get stuck in the same ways.

use super::derivation::{NO_INPUT, Recorder};
use super::host::{ErrorSite, Halt, Host};
use super::options::Overflow;
use crate::base::diagnostic::Diagnostic;
use crate::base::os::interrupt;
use crate::base::runtime::{Fault, ReadError};
use crate::base::source::Span;
use crate::base::status::Status;

pub enum Stuck {
    Overflow(Span),
    Read(ReadError, Span),
    /// A mistake that no compiled program can make, so it is shown as a compiler's error is.
    /// The interpreter itself tells its recorder of it.
    Error(Box<Diagnostic>),
    Halt(Halt),
}

impl Stuck {
    /// Tells the user and the recorder why the run has ended.
    pub fn report<E>(self, host: &mut Host, recorder: &mut impl Recorder<E>) -> Result<(), Halt> {
        match self {
            Stuck::Overflow(span) => {
                let message = Overflow::message(&host.sources, span);
                host.report_fault(Fault::Message(message.as_bytes()), Some(ErrorSite::at(span)));
                recorder.fail(|| message);
            }
            Stuck::Read(error, span) => {
                recorder.fail(|| match error {
                    ReadError::EndOfInput => NO_INPUT.into(),
                    _ => "the next input is not a 64-bit integer".into(),
                });
                match error {
                    ReadError::Output(error) => return Err(error.into()),
                    _ if interrupt::is_pending() => return Err(Halt::Interrupted),
                    _ => host.report_fault(Fault::Read(error), Some(ErrorSite::at(span))),
                }
            }
            Stuck::Error(diagnostic) => {
                host.show(&diagnostic);
                host.record(Status::RunTimeError);
            }
            Stuck::Halt(halt) => return Err(halt),
        }
        Ok(())
    }
}

impl From<Diagnostic> for Stuck {
    fn from(diagnostic: Diagnostic) -> Stuck {
        Stuck::Error(Box::new(diagnostic))
    }
}

impl<T: Into<Halt>> From<T> for Stuck {
    fn from(cause: T) -> Stuck {
        Stuck::Halt(cause.into())
    }
}
