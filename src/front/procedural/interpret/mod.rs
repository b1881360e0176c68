//! The reference interpreter. It walks the typed tree once, and prepares a closure for each
//! node. So while the program runs, nothing looks up a name or asks what kind a node is.

mod expression;
mod memory;
mod operand;
mod statement;

use la_arena::Idx;

use super::typed::{Program, Routine};
use super::{check, runtime_messages};
use crate::base::os::native_stack::Floor;
use crate::base::runtime::{Fault, NO_ROOM_FOR_ARRAYS, OutputError, ReadError};
use crate::base::source::{FileId, Span};
use crate::front::common::frontend::Interpreter;
use crate::semantics::host::{Call, ErrorSite, Halt, Host};
use crate::semantics::options::{LanguageOptions, Overflow};
use memory::Memory;
use statement::Action;

/// A call needs this much native stack to be left, which is enough for a body that nests as deep as
/// the parser allows.
const RED_ZONE: usize = if cfg!(debug_assertions) { 96 << 20 } else { 16 << 20 };

pub struct Machine {
    pub options: LanguageOptions,
}

impl Interpreter for Machine {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let options = &self.options;
        let program =
            host.load(|sources, found| check::analyze(&sources[file], options.strict, found));
        let Some(program) = program else { return Ok(()) };
        let Some(memory) = Memory::new(&program) else {
            host.report_fault(Fault::Message(NO_ROOM_FOR_ARRAYS.as_bytes()), None);
            return Ok(());
        };
        let mut run = Run {
            program: &program,
            overflow: options.overflow(),
            host,
            bodies: &[],
            memory,
            depth_left: options.max_depth,
            floor: Floor::leaving(RED_ZONE),
            stuck: None,
            abandoned_calls: Vec::new(),
        };
        let main = run.action(&program.body);
        let bodies = Vec::from_iter(program.routines.values().map(|it| run.action(&it.body)));
        run.bodies = &bodies;
        main(&mut run).or_else(|_| run.report())
    }
}

/// The state of one run of a program.
struct Run<'a> {
    program: &'a Program,
    overflow: Overflow,
    host: &'a mut Host,
    /// The routines, once they have been prepared.
    bodies: &'a [Action],
    memory: Memory,
    depth_left: u32,
    floor: Floor,
    stuck: Option<Stuck>,
    /// Calls are listed only as an error leaves them, so a run without errors keeps no list.
    abandoned_calls: Vec<(Idx<Routine>, Span)>,
}

/// Why a run cannot go on.
enum Stuck {
    /// The value is shown in place of the `{}` in the message, if there is one.
    Error(String, Option<i64>, Span),
    Read(ReadError, Span),
    Output(OutputError),
}

/// The run has stopped, and holds the reason. An error without data lets each result fit in
/// registers.
struct Stopped;

type Outcome<T> = Result<T, Stopped>;

impl Run<'_> {
    #[cold]
    fn stop(&mut self, stuck: Stuck) -> Stopped {
        self.stuck = Some(stuck);
        Stopped
    }

    #[cold]
    fn fail(&mut self, message: &str, value: Option<i64>, span: Span) -> Stopped {
        self.stop(Stuck::Error(message.into(), value, span))
    }

    fn report(self) -> Result<(), Halt> {
        let stuck = self.stuck.expect("only an error leaves the program's block");
        let (fault, span) = match stuck {
            Stuck::Output(error) | Stuck::Read(ReadError::Output(error), _) => {
                return Err(error.into());
            }
            Stuck::Read(error, span) => (Fault::Read(error), span),
            Stuck::Error(ref text, None, span) => (Fault::Message(text.as_bytes()), span),
            Stuck::Error(ref text, Some(value), span) => {
                (Fault::WithValue(text.as_bytes(), value), span)
            }
        };
        let Program { names, routines, .. } = self.program;
        let calls = self.abandoned_calls.iter();
        let calls = calls.map(|&(id, span)| Call { span, callee: &names[routines[id].name.name] });
        self.host
            .report_fault(fault, Some(ErrorSite { calls: calls.collect(), ..ErrorSite::at(span) }));
        Ok(())
    }
}
