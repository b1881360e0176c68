//! The reference interpreter. It runs only programs that passed the checks, so every variable that
//! it reads has a value, and a boolean can be kept as 1 or 0.

use super::CheckedProgram;
use super::ast::{ExprId, ExprKind, Operator, Program, StatementId, StatementKind};
use crate::diagnostic::Diagnostics;
use crate::host::{Halt, Host};
use crate::interrupt;
use crate::lang::{Interpreter, Options, Overflow};
use crate::runtime::{Fault, ReadError};
use crate::source::{FileId, Span};

pub struct Machine {
    options: Options,
}

/// One run of a program.
struct Run<'a> {
    program: &'a Program,
    overflow: Overflow,
    host: &'a mut Host,
    values: Vec<i64>,
}

/// Why no rule applies.
enum Stuck {
    Overflow(Span),
    Read(ReadError),
    Halt(Halt),
}

impl Machine {
    pub fn new(options: &Options) -> Machine {
        Machine { options: options.clone() }
    }
}

impl Interpreter for Machine {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let mut diagnostics = Diagnostics::default();
        let checked = CheckedProgram::of(&host.sources[file], &self.options, &mut diagnostics);
        let Some(CheckedProgram { program, names }) = &checked else {
            host.report(diagnostics);
            return Ok(());
        };
        let (overflow, values) = (self.options.overflow, vec![0; names.len()]);
        match (Run { program, overflow, host, values }).block(&program.body) {
            Ok(()) => {}
            Err(Stuck::Overflow(span)) => {
                let message = Overflow::message(&host.sources, span);
                host.report_fault(Fault::Message(message.as_bytes()));
            }
            Err(Stuck::Read(error)) => host.report_read_error(error)?,
            Err(Stuck::Halt(halt)) => return Err(halt),
        }
        Ok(())
    }

    /// An entry is a whole program, so it is ready at its final `.`.
    fn is_complete(&self, entry: &str) -> bool {
        let code = entry.lines().filter_map(|line| line.split('#').next()).collect::<String>();
        !code.trim_start().starts_with("program") || code.contains('.')
    }
}

impl Run<'_> {
    fn block(&mut self, block: &[StatementId]) -> Result<(), Stuck> {
        block.iter().try_for_each(|&id| self.execute(id))
    }

    fn execute(&mut self, id: StatementId) -> Result<(), Stuck> {
        match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                self.values[target.name.index()] = self.evaluate(value)?;
            }
            StatementKind::Output(value) => {
                let value = self.evaluate(value)?;
                self.host.console.print_line(value).map_err(|error| Stuck::Halt(error.into()))?;
            }
            StatementKind::If { condition, ref then, ref otherwise } => {
                if self.evaluate(condition)? != 0 {
                    self.block(then)?;
                } else if let Some(otherwise) = otherwise {
                    self.block(otherwise)?;
                }
            }
            StatementKind::While { condition, ref body } => {
                while self.evaluate(condition)? != 0 {
                    self.block(body)?;
                    if interrupt::is_pending() {
                        return Err(Stuck::Halt(Halt::Interrupted));
                    }
                }
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not run"),
        }
        Ok(())
    }

    fn evaluate(&mut self, id: ExprId) -> Result<i64, Stuck> {
        let expression = &self.program[id];
        match expression.kind {
            ExprKind::Number(number) => Ok(number),
            ExprKind::Variable(name) => Ok(self.values[name.index()]),
            ExprKind::Read => self.host.console.read_integer().map_err(Stuck::Read),
            ExprKind::Negate(operand) => {
                let result = self.evaluate(operand)?.overflowing_neg();
                self.overflow.apply(result).ok_or(Stuck::Overflow(expression.span))
            }
            ExprKind::Not(operand) => Ok((self.evaluate(operand)? == 0).into()),
            ExprKind::Sum(first, ref addends) => {
                addends.iter().try_fold(self.evaluate(first)?, |left, addend| {
                    let right = self.evaluate(addend.operand)?;
                    let result = match addend.operator {
                        Operator::Add => left.overflowing_add(right),
                        Operator::Subtract => left.overflowing_sub(right),
                    };
                    self.overflow.apply(result).ok_or(Stuck::Overflow(addend.operator_span))
                })
            }
            ExprKind::Equal(left, right) => {
                Ok((self.evaluate(left)? == self.evaluate(right)?).into())
            }
            ExprKind::Group(inner) => self.evaluate(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        }
    }
}
