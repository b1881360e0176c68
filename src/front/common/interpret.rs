//! The interpreters share the way that they load a program, and the Tiny languages also share their
//! run-time errors.

use crate::base::diagnostic::Diagnostics;
use crate::base::runtime::{OutputError, ReadError};
use crate::base::source::Span;
use crate::semantics::derivation::{Recorder, Store};
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::Overflow;

/// Runs the stages that come before a run. If they find errors, it shows them and gives `None`.
pub fn load<T>(
    host: &mut Host,
    stages: impl FnOnce(&mut Host, &mut Diagnostics) -> T,
) -> Option<T> {
    let mut diagnostics = Diagnostics::default();
    let program = stages(host, &mut diagnostics);
    if diagnostics.has_errors() {
        host.report(diagnostics);
        return None;
    }
    Some(program)
}

/// A run is stuck when no rule of the semantics applies. This says why.
pub enum Stuck {
    Overflow(Span),
    Read(ReadError, Span),
    /// The interpreter has already reported the reason.
    Reported,
    Halt(Halt),
}

impl Stuck {
    /// Tells the user and the recorder why the run has ended.
    pub fn report<E>(self, host: &mut Host, recorder: &mut impl Recorder<E>) -> Result<(), Halt> {
        match self {
            Stuck::Overflow(span) => {
                let message = Overflow::report(span, host);
                recorder.fail(|| message);
                Ok(())
            }
            Stuck::Read(error, span) => {
                recorder.fail(|| Store::why_unread(error).into());
                host.report_read_error(error, span)
            }
            Stuck::Reported => Ok(()),
            Stuck::Halt(halt) => Err(halt),
        }
    }
}

impl From<OutputError> for Stuck {
    fn from(error: OutputError) -> Stuck {
        Stuck::Halt(error.into())
    }
}
