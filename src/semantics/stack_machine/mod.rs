//! An interpreter for the stack machine, the target of the COP 5555 notes.

pub mod errors;

use crate::base::runtime::{OutputError, ReadError};
use crate::base::status::Status;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::Overflow;
use crate::semantics::stack_code::{Instruction, Line, Listing};

/// The stack may grow this high. A longer listing may have one slot for each of its instructions,
/// which is all that it can need unless a loop leaves values behind.
const MAX_HEIGHT: usize = 1_000_000;

/// A trace shows only this many values from the top of the stack.
const TRACED_VALUES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tracing {
    Off,
    /// Each step is written to standard error, with the stack that it leaves.
    On,
}

pub fn run(
    listing: &Listing,
    overflow: Overflow,
    tracing: Tracing,
    host: &mut Host,
) -> Result<(), Halt> {
    let max_height = MAX_HEIGHT.max(listing.lines.len());
    let mut machine = Machine { stack: Vec::new(), max_height, overflow, host };
    let mut current = 0;
    loop {
        let line = listing.lines[current];
        let flow = machine.execute(line.instruction);
        if tracing == Tracing::On && flow.is_ok() {
            machine.trace(current + 1, line.instruction)?;
        }
        match flow {
            Ok(Flow::Next) if current + 1 < listing.lines.len() => current += 1,
            Ok(Flow::Next) => return machine.report(Stuck::PastTheEnd, line),
            Ok(Flow::Jump(target)) => current = target as usize - 1,
            Ok(Flow::Stop) => return Ok(()),
            Err(stuck) => return machine.report(stuck, line),
        }
    }
}

struct Machine<'a> {
    stack: Vec<i64>,
    max_height: usize,
    overflow: Overflow,
    host: &'a mut Host,
}

enum Flow {
    Next,
    Jump(u32),
    Stop,
}

/// Why the machine cannot go on.
enum Stuck {
    Underflow { needed: usize },
    Runaway,
    NoSuchSlot(u32),
    PastTheEnd,
    Overflow,
    Read(ReadError),
    Write(OutputError),
}

impl Machine<'_> {
    fn execute(&mut self, instruction: Instruction) -> Result<Flow, Stuck> {
        match instruction {
            Instruction::Save(slot) => {
                let [value] = self.pop()?;
                *self.slot(slot)? = value;
            }
            Instruction::Load(slot) => {
                let value = *self.slot(slot)?;
                self.push(value)?;
            }
            Instruction::Negate => self.compute(|[value]| value.overflowing_neg())?,
            Instruction::Not => self.compute(|[value]| ((value == 0).into(), false))?,
            Instruction::Add => self.compute(|[left, right]| left.overflowing_add(right))?,
            Instruction::Subtract => self.compute(|[left, right]| left.overflowing_sub(right))?,
            Instruction::Equal => self.compute(|[left, right]| ((left == right).into(), false))?,
            Instruction::Read => {
                let value = self.host.console.read_integer().map_err(Stuck::Read)?;
                self.push(value)?;
            }
            Instruction::Print => {
                let [value] = self.pop()?;
                self.host.console.print_line(value).map_err(Stuck::Write)?;
            }
            Instruction::Lit(value) => self.push(value)?,
            Instruction::Goto(target) => return Ok(Flow::Jump(target)),
            Instruction::IfFalse(target) => return self.jump_on(0, target),
            Instruction::IfTrue(target) => return self.jump_on(1, target),
            Instruction::Stop => return Ok(Flow::Stop),
        }
        Ok(Flow::Next)
    }

    /// Replaces the top values by the result of an `overflowing_…` operation on them.
    fn compute<const N: usize>(
        &mut self,
        operation: impl Fn([i64; N]) -> (i64, bool),
    ) -> Result<(), Stuck> {
        let result = operation(self.pop()?);
        self.push(self.overflow.apply(result).ok_or(Stuck::Overflow)?)
    }

    fn jump_on(&mut self, wanted: i64, target: u32) -> Result<Flow, Stuck> {
        Ok(if self.pop()? == [wanted] { Flow::Jump(target) } else { Flow::Next })
    }

    fn pop<const N: usize>(&mut self) -> Result<[i64; N], Stuck> {
        let height = self.stack.len();
        let values = *self.stack.last_chunk().ok_or(Stuck::Underflow { needed: N })?;
        self.stack.truncate(height - N);
        Ok(values)
    }

    fn push(&mut self, value: i64) -> Result<(), Stuck> {
        if self.stack.len() == self.max_height {
            return Err(Stuck::Runaway);
        }
        self.stack.push(value);
        Ok(())
    }

    fn slot(&mut self, slot: u32) -> Result<&mut i64, Stuck> {
        self.stack.get_mut(slot as usize - 1).ok_or(Stuck::NoSuchSlot(slot))
    }

    fn trace(&mut self, label: usize, instruction: Instruction) -> Result<(), OutputError> {
        let hidden = self.stack.len().saturating_sub(TRACED_VALUES);
        let more = (hidden > 0).then(|| format!("…{hidden} more…"));
        let values: Vec<_> =
            more.into_iter().chain(self.stack[hidden..].iter().map(i64::to_string)).collect();
        let step = format!("{label:>4}: {:<12} [{}]\n", instruction.to_string(), values.join(" "));
        // What the step printed comes first.
        self.host.console.flush()?;
        self.host.console.write_error(step.as_bytes());
        Ok(())
    }

    fn report(self, stuck: Stuck, line: Line) -> Result<(), Halt> {
        let host = self.host;
        let height = self.stack.len();
        let diagnostic = match stuck {
            Stuck::Underflow { needed } => errors::underflow(line, needed, height),
            Stuck::Runaway => errors::runaway(line, height),
            Stuck::NoSuchSlot(slot) => errors::no_such_slot(line, slot, height),
            Stuck::PastTheEnd => errors::past_the_end(line),
            Stuck::Overflow => {
                Overflow::report(line.span, host);
                return Ok(());
            }
            Stuck::Read(error) => return host.report_read_error(error, line.span),
            Stuck::Write(error) => return Err(error.into()),
        };
        host.show(&diagnostic);
        host.record(Status::RunTimeError);
        Ok(())
    }
}
