//! The reference interpreter. Like the course's, it runs up to an undefined variable and fails there.

use super::ast::{Action, ExprId, ExprKind, Operator, Program, Statement, Variable};
use super::{check, parser};
use crate::diagnostic::Diagnostics;
use crate::host::{Halt, Host};
use crate::lang::names::Names;
use crate::lang::{Interpreter, Options, Overflow};
use crate::runtime::{Fault, OutputError, ReadError};
use crate::source::{FileId, Span};
use crate::status::Status;

pub struct Machine {
    options: Options,
    names: Names,
    values: Vec<Option<i64>>,
}

/// Why no rule applies.
enum Stuck {
    Undefined(Variable),
    Overflow(Span),
    Read(ReadError),
    Write(OutputError),
}

impl Interpreter for Machine {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let mut diagnostics = Diagnostics::default();
        let program =
            parser::parse(&host.sources[file], &self.options, &mut self.names, &mut diagnostics);
        if diagnostics.has_errors() {
            host.report(diagnostics);
            return Ok(());
        }
        self.values.resize(self.names.len(), None);
        match program
            .statements
            .iter()
            .try_for_each(|statement| self.execute(&program, statement, host))
        {
            Ok(()) => Ok(()),
            Err(stuck) => self.report(&program, stuck, host),
        }
    }

    fn is_complete(&self, entry: &str) -> bool {
        let code = entry.lines().filter_map(|line| line.split('#').next()).collect::<String>();
        code.matches('(').count() <= code.matches(')').count() || code.trim_end().ends_with(';')
    }
}

impl Machine {
    pub fn new(options: &Options) -> Machine {
        Machine { options: options.clone(), names: Names::default(), values: Vec::new() }
    }

    fn execute(
        &mut self,
        program: &Program,
        statement: &Statement,
        host: &mut Host,
    ) -> Result<(), Stuck> {
        let value = self.evaluate(program, statement.value, host)?;
        match statement.action {
            Action::Assign(target) => self.values[target.name.index()] = Some(value),
            Action::Print => host.console.print_line(value).map_err(Stuck::Write)?,
        }
        Ok(())
    }

    fn evaluate(&self, program: &Program, id: ExprId, host: &mut Host) -> Result<i64, Stuck> {
        let span = program.expressions[id].span;
        match program.expressions[id].kind {
            ExprKind::Number(number) => Ok(number),
            ExprKind::Variable(name) => {
                self.values[name.index()].ok_or(Stuck::Undefined(Variable { name, span }))
            }
            ExprKind::Input => host.console.read_integer().map_err(Stuck::Read),
            ExprKind::Binary(operator, left, right) => {
                let left = self.evaluate(program, left, host)?;
                let right = self.evaluate(program, right, host)?;
                let result = match operator {
                    Operator::Add => left.overflowing_add(right),
                    Operator::Multiply => left.overflowing_mul(right),
                };
                self.options.overflow.apply(result).ok_or(Stuck::Overflow(span))
            }
            ExprKind::Group(inner) => self.evaluate(program, inner, host),
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        }
    }

    fn report(&self, program: &Program, stuck: Stuck, host: &mut Host) -> Result<(), Halt> {
        match stuck {
            Stuck::Undefined(used) => {
                let defined =
                    self.names.iter().filter(|(name, _)| self.values[name.index()].is_some());
                host.show(&check::undefined(
                    program,
                    &self.names,
                    used,
                    defined.map(|(_, text)| text),
                ));
                host.record(Status::RunTimeError);
            }
            Stuck::Overflow(span) => {
                host.report_fault(Fault::Message(
                    Overflow::message(&host.sources, span).as_bytes(),
                ));
            }
            Stuck::Read(error) => host.report_read_error(error)?,
            Stuck::Write(error) => return Err(error.into()),
        }
        Ok(())
    }
}
