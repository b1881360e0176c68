//! The reference interpreter. Like the course's, it runs up to an undefined variable and fails there.

use super::ast::{Action, ExprId, ExprKind, Operator, Program, Statement, Variable};
use super::{check, parser};
use crate::base::diagnostic::Diagnostics;
use crate::base::runtime::ReadError;
use crate::base::source::{FileId, Span};
use crate::base::status::Status;
use crate::front::Interpreter;
use crate::front::common::names::Names;
use crate::front::common::scan;
use crate::semantics::derivation::{Recorder, Store};
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::{LanguageOptions, Overflow};

pub struct Machine<R> {
    options: LanguageOptions,
    pub names: Names,
    values: Vec<Option<i64>>,
    pub recorder: R,
}

/// What the recorder is told of.
#[derive(Clone, Copy)]
pub enum Subject {
    /// The program's next statement.
    Statement,
    Expression(ExprId),
}

/// Why no rule applies.
enum Stuck {
    Undefined(Variable),
    Overflow(Span),
    Read(ReadError),
    Halt(Halt),
}

impl<R: Recorder<Subject>> Interpreter for Machine<R> {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        self.load(file, host).map_or(Ok(()), |program| self.run_program(&program, host))
    }

    fn is_complete(&self, entry: &str) -> bool {
        let code = scan::without_comments(entry);
        code.matches('(').count() <= code.matches(')').count() || code.trim_end().ends_with(';')
    }
}

impl<R: Recorder<Subject>> Machine<R> {
    pub fn new(options: &LanguageOptions, recorder: R) -> Machine<R> {
        Machine { options: options.clone(), names: Names::default(), values: Vec::new(), recorder }
    }

    /// Parses a file, or reports its errors.
    pub fn load(&mut self, file: FileId, host: &mut Host) -> Option<Program> {
        let mut diagnostics = Diagnostics::default();
        let program =
            parser::parse(&host.sources[file], &self.options, &mut self.names, &mut diagnostics);
        if diagnostics.has_errors() {
            host.report(diagnostics);
            return None;
        }
        self.values.resize(self.names.len(), None);
        Some(program)
    }

    pub fn run_program(&mut self, program: &Program, host: &mut Host) -> Result<(), Halt> {
        for statement in &program.statements {
            self.recorder.enter(Subject::Statement)?;
            if let Err(stuck) = self.execute(program, statement, host) {
                return self.report(program, stuck, host);
            }
            self.recorder.leave(0);
        }
        Ok(())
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
            Action::Print => {
                host.console.print_line(value).map_err(|error| Stuck::Halt(error.into()))?
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, program: &Program, id: ExprId, host: &mut Host) -> Result<i64, Stuck> {
        self.recorder.enter(Subject::Expression(id)).map_err(Stuck::Halt)?;
        let value = self.apply_rule(program, id, host)?;
        self.recorder.leave(value);
        Ok(value)
    }

    fn apply_rule(&mut self, program: &Program, id: ExprId, host: &mut Host) -> Result<i64, Stuck> {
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

    fn report(&mut self, program: &Program, stuck: Stuck, host: &mut Host) -> Result<(), Halt> {
        match stuck {
            Stuck::Undefined(used) => {
                self.recorder.fail(|| format!("{} is not in env", &self.names[used.name]));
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
                let message = Overflow::report(span, host);
                self.recorder.fail(|| message);
            }
            Stuck::Read(error) => {
                self.recorder.fail(|| Store::why_unread(error).into());
                host.report_read_error(error)?;
            }
            Stuck::Halt(halt) => return Err(halt),
        }
        Ok(())
    }
}
