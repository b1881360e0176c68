//! The host: all that an interpreter can touch, namely the sources, a console and the exit status.

mod error_site;
mod streams;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;

use crate::base::diagnostic::{Diagnostic, Diagnostics, Renderer};
use crate::base::runtime::{Console, Failure, Fault, Mode, OutputError};
use crate::base::source::{Sources, Span};
use crate::base::status::Status;
pub use error_site::{Call, ErrorSite};
use streams::Streams;

pub struct Host {
    pub sources: Sources,
    pub console: Box<Console<Streams>>,
    pub review: Option<Review>,
    renderer: Renderer,
    status: Status,
}

/// A hook that may edit each diagnostic before it is shown.
pub type Review = Box<dyn FnMut(&Sources, &mut Diagnostic)>;

/// Why a run cannot go on, whatever the language says about errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Output(OutputError),
    /// The user pressed Ctrl-C at a prompt. Loops and calls poll `interrupt::is_pending` for it.
    Interrupted,
    /// The derivation that is being recorded has reached its limit.
    Cut,
    /// The stack has filled at a legal depth, and that has been reported.
    FullStack,
}

impl Host {
    fn new(streams: Streams, mode: Mode, renderer: Renderer) -> Host {
        let console = Box::new(Console::new(streams, mode));
        Host {
            sources: Sources::default(),
            console,
            review: None,
            renderer,
            status: Status::Success,
        }
    }

    pub fn with_standard_streams(prompts: bool, renderer: Renderer) -> Host {
        let input_is_terminal = io::stdin().is_terminal();
        let mode =
            Mode { prompts, input_is_terminal, output_is_terminal: io::stdout().is_terminal() };
        Host::new(Streams::Standard, mode, renderer)
    }

    /// Like [`Host::with_standard_streams`], but drops the program's output.
    pub fn muted(renderer: Renderer) -> Host {
        let mode = Mode { input_is_terminal: io::stdin().is_terminal(), ..Mode::default() };
        Host::new(Streams::Muted, mode, renderer)
    }

    /// A host without I/O. The program reads `input` and writes to the buffer that is returned, and
    /// all messages are dropped.
    pub fn capturing(input: Vec<u8>, prompts: bool) -> (Host, Rc<RefCell<Vec<u8>>>) {
        let output = Rc::default();
        let streams = Streams::Captured(io::Cursor::new(input), Rc::clone(&output));
        (Host::new(streams, Mode { prompts, ..Mode::default() }, Renderer::default()), output)
    }

    /// Runs the stages that come before a run. If they find errors, shows them and returns `None`.
    pub fn load<T>(
        &mut self,
        stages: impl FnOnce(&mut Sources, &mut Diagnostics) -> Option<T>,
    ) -> Option<T> {
        let mut diagnostics = Diagnostics::default();
        let program = stages(&mut self.sources, &mut diagnostics);
        if diagnostics.has_errors() {
            self.report(diagnostics);
            return None;
        }
        program
    }

    /// Shows the errors for which the source is rejected.
    pub fn report(&mut self, errors: Diagnostics) {
        self.record(Status::Failure);
        errors.into_sorted().iter().for_each(|diagnostic| self.show(diagnostic));
    }

    /// Reports a run-time error as a compiled program does, and then explains its site.
    pub fn report_fault(&mut self, fault: Fault, site: Option<ErrorSite>) {
        self.record(Status::RunTimeError);
        self.console.report_fault(fault, site.as_ref().map(|site| site.place(&self.sources)));
        self.explain(site);
    }

    /// Reports a failed test. `cause` is the site of the run-time error that made it fail, if one did.
    pub fn report_failure(
        &mut self,
        failure: Failure,
        test: Option<Span>,
        cause: Option<ErrorSite>,
    ) {
        self.record(Status::RunTimeError);
        let test = test.map(ErrorSite::at);
        let [test_place, cause_place] =
            [&test, &cause].map(|site| site.as_ref().map(|site| site.place(&self.sources)));
        self.console.report_failure(&failure, test_place, cause_place);
        self.explain(cause.or(test));
    }

    fn explain(&mut self, site: Option<ErrorSite>) {
        if let Some(site) = site {
            let explanation = self.reviewed(site.explanation(&self.sources));
            self.console.write_error(self.renderer.body(&self.sources, &explanation).as_bytes());
        }
    }

    pub fn show(&mut self, diagnostic: &Diagnostic) {
        // Earlier output comes first. If it cannot be written, the next flush says so.
        let _ = self.console.flush();
        let diagnostic = self.reviewed(diagnostic.clone());
        self.console.write_error(self.renderer.render(&self.sources, &diagnostic).as_bytes());
    }

    fn reviewed(&mut self, mut diagnostic: Diagnostic) -> Diagnostic {
        if let Some(review) = &mut self.review {
            review(&self.sources, &mut diagnostic);
        }
        diagnostic
    }

    pub fn record(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    /// Flushes the output, and returns the run's status.
    pub fn finish(&mut self, outcome: Result<(), Halt>) -> Status {
        if let Err(Halt::Output(error)) = outcome.and_then(|()| Ok(self.console.flush()?))
            && !Fault::Write(error).is_closed_pipe()
        {
            self.report_fault(Fault::Write(error), None);
        }
        self.status
    }
}

impl From<OutputError> for Halt {
    fn from(error: OutputError) -> Halt {
        Halt::Output(error)
    }
}
