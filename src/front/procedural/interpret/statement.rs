//! These methods run statements.

use super::{Outcome, Run, Stopped, Stuck};
use crate::front::procedural::typed::{
    Case, Direction, For, Input, Item, Place, Statement, StatementKind, Type,
};

/// These are the ways in which a statement can end, other than by going on to the next.
pub enum Jump {
    Exit,
    Return,
    Stop,
}

type Flow = Result<(), Jump>;

impl From<Stopped> for Jump {
    fn from(Stopped: Stopped) -> Jump {
        Jump::Stop
    }
}

impl<'a> Run<'a> {
    pub(super) fn statement(&mut self, statement: &'a Statement) -> Flow {
        match &statement.kind {
            StatementKind::Block(body) => body.iter().try_for_each(|it| self.statement(it))?,
            StatementKind::Assign(place, value) => {
                let address = self.locate(place)?;
                let value = self.evaluate(value)?;
                self.memory.store(address, value);
            }
            StatementKind::Swap(left, right) => self.swap(left, right)?,
            StatementKind::Discard(value) => _ = self.evaluate(value)?,
            StatementKind::Call(call) => _ = self.call(call)?,
            StatementKind::Output(items) => self.output(items)?,
            StatementKind::Read(inputs) => inputs.iter().try_for_each(|input| self.read(input))?,
            StatementKind::If(condition, then, otherwise) => {
                if self.evaluate(condition)? != 0 {
                    self.statement(then)?;
                } else if let Some(otherwise) = otherwise {
                    self.statement(otherwise)?;
                }
            }
            StatementKind::While(condition, body) => {
                while self.evaluate(condition)? != 0 {
                    self.statement(body)?;
                }
            }
            StatementKind::Repeat(body, condition) => loop {
                self.statement(body)?;
                if self.evaluate(condition)? != 0 {
                    break;
                }
            },
            StatementKind::Loop(body) => loop {
                match self.statement(body) {
                    Err(Jump::Exit) => break,
                    flow => flow?,
                }
            },
            StatementKind::For(counting) => self.count(counting)?,
            StatementKind::Case(case) => self.choose(case)?,
            StatementKind::Exit => return Err(Jump::Exit),
            StatementKind::Return => return Err(Jump::Return),
        }
        Ok(())
    }

    #[inline(never)]
    fn swap(&mut self, left: &'a Place, right: &'a Place) -> Outcome<()> {
        let left = self.locate(left)?;
        let right = self.locate(right)?;
        let saved = self.memory.load(left);
        self.memory.store(left, self.memory.load(right));
        self.memory.store(right, saved);
        Ok(())
    }

    #[inline(never)]
    fn count(&mut self, For { variable, first, direction, last, body }: &'a For) -> Flow {
        let variable = self.locate(variable)?;
        let first = self.evaluate(first)?;
        let last = self.evaluate(last)?;
        let turn = |value| {
            self.memory.store(variable, value);
            self.statement(body)
        };
        match direction {
            Direction::Up => (first..=last).try_for_each(turn),
            Direction::Down => (last..=first).rev().try_for_each(turn),
        }
    }

    #[inline(never)]
    fn choose(&mut self, case: &'a Case) -> Flow {
        let value = self.evaluate(&case.selector)?;
        let nearest = case.choices.partition_point(|choice| choice.values.high < value);
        let choice = case.choices.get(nearest).filter(|choice| choice.values.contains(value));
        let arm = choice.map(|choice| &case.arms[choice.arm]).or(case.otherwise.as_ref());
        arm.map_or(Ok(()), |arm| self.statement(arm))
    }

    #[inline(never)]
    fn output(&mut self, items: &'a [Item]) -> Outcome<()> {
        for item in items {
            let written = match item {
                Item::Integer(value) => {
                    self.evaluate(value).map(|it| self.host.console.print(it))?
                }
                Item::Char(value) => {
                    self.evaluate(value).map(|it| self.host.console.print_byte(it as u8))?
                }
                Item::Text(text) => self.host.console.write(text.as_bytes()),
            };
            written.map_err(|error| self.stop(Stuck::Output(error)))?;
        }
        self.host.console.write_line(b"").map_err(|error| self.stop(Stuck::Output(error)))
    }

    #[inline(never)]
    fn read(&mut self, input: &'a Input) -> Outcome<()> {
        let address = self.locate(&input.place)?;
        let value = match input.ty {
            Type::Char => self.host.console.scan_byte().map(i64::from),
            _ => self.host.console.scan_integer(),
        };
        let value = value.map_err(|error| self.stop(Stuck::Read(error, input.span)))?;
        self.memory.store(address, value);
        Ok(())
    }
}
