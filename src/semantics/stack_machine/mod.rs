//! An interpreter for the stack machine, the target of the COP 5555 notes.

pub mod errors;

use crate::base::runtime::OutputError;
use crate::semantics::derivation::NoRecorder;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::Overflow;
use crate::semantics::stack_code::{Instruction, Line, Listing};
use crate::semantics::stuck::Stuck;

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
    let mut machine =
        Machine { stack: Vec::new(), line: listing.lines[0], max_height, overflow, host };
    machine.run(&listing.lines, tracing).or_else(|stuck| stuck.report::<()>(host, &mut NoRecorder))
}

struct Machine<'a> {
    stack: Vec<i64>,
    /// The line that is being executed.
    line: Line,
    max_height: usize,
    overflow: Overflow,
    host: &'a mut Host,
}

enum Flow {
    Next,
    Jump(u32),
    Stop,
}

impl Machine<'_> {
    fn run(&mut self, lines: &[Line], tracing: Tracing) -> Result<(), Stuck> {
        let mut current = 0;
        while let Some(&line) = lines.get(current) {
            self.line = line;
            let flow = self.execute()?;
            if tracing == Tracing::On {
                self.trace(current + 1, line.instruction)?;
            }
            match flow {
                Flow::Next => current += 1,
                Flow::Jump(target) => current = target as usize - 1,
                Flow::Stop => return Ok(()),
            }
        }
        Err(errors::past_the_end(self.line))
    }

    fn execute(&mut self) -> Result<Flow, Stuck> {
        let Line { instruction, span } = self.line;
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
                let value = self.host.console.read_integer();
                self.push(value.map_err(|error| Stuck::Read(error, span))?)?;
            }
            Instruction::Print => {
                let [value] = self.pop()?;
                self.host.console.print_line(value)?;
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
        self.push(self.overflow.apply(result).ok_or(Stuck::Overflow(self.line.span))?)
    }

    fn jump_on(&mut self, wanted: i64, target: u32) -> Result<Flow, Stuck> {
        Ok(if self.pop()? == [wanted] { Flow::Jump(target) } else { Flow::Next })
    }

    fn pop<const N: usize>(&mut self) -> Result<[i64; N], Stuck> {
        let height = self.stack.len();
        let values =
            *self.stack.last_chunk().ok_or_else(|| errors::underflow(self.line, N, height))?;
        self.stack.truncate(height - N);
        Ok(values)
    }

    fn push(&mut self, value: i64) -> Result<(), Stuck> {
        if self.stack.len() == self.max_height {
            return Err(errors::runaway(self.line, self.max_height));
        }
        self.stack.push(value);
        Ok(())
    }

    fn slot(&mut self, slot: u32) -> Result<&mut i64, Stuck> {
        let height = self.stack.len();
        let value = self.stack.get_mut(slot as usize - 1);
        value.ok_or_else(|| errors::no_such_slot(self.line, slot, height))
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
}
