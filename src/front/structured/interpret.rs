//! The reference interpreter. It runs only programs that passed the checks, so every
//! variable that it reads has a value, and a boolean can be kept as 1 or 0.

use super::ast::{Addend, ExprId, ExprKind, Operator, Program, StatementId, StatementKind};
use super::check;
use super::lexer::Keyword;
use crate::base::os::interrupt;
use crate::base::source::FileId;
use crate::front::common::frontend::{Interpreter, Vocabulary};
use crate::front::common::scan;
use crate::semantics::derivation::{NoRecorder, Recorder};
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::{LanguageOptions, Overflow};
use crate::semantics::stuck::Stuck;

pub struct Machine {
    pub options: LanguageOptions,
}

/// The state of one run of a program.
struct Run<'a, R> {
    program: &'a Program,
    overflow: Overflow,
    host: &'a mut Host,
    values: Vec<i64>,
    recorder: &'a mut R,
}

/// An event is a step of the run, which the interpreter reports to its recorder.
#[derive(Clone, Copy)]
pub enum TraceEvent {
    /// The next statement of a block starts.
    Statement,
    Expression(ExprId),
    /// A sum is evaluated as far as its first operand and this many of its addends.
    PartialSum(ExprId, usize),
}

impl Interpreter for Machine {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let Some(program) = load(file, &self.options, host) else { return Ok(()) };
        run(&program, &self.options, host, &mut NoRecorder)
    }

    /// An entry is a whole program, so it is ready at its final `.`.
    fn is_complete(&self, entry: &str) -> bool {
        let code = scan::without_comments(entry);
        !code.trim_start().starts_with("program") || code.contains('.')
    }

    /// No variable outlives its program, so there are only the keywords.
    fn vocabulary(&self) -> Vocabulary {
        Vocabulary { built_in: Keyword::SPELLINGS.into(), defined: Vec::new() }
    }
}

/// Parses and checks a file, or shows its errors.
pub fn load(file: FileId, options: &LanguageOptions, host: &mut Host) -> Option<Program> {
    host.load(|sources, errors| check::analyze(&sources[file], options.strict, errors))
}

pub fn run(
    program: &Program,
    options: &LanguageOptions,
    host: &mut Host,
    recorder: &mut impl Recorder<TraceEvent>,
) -> Result<(), Halt> {
    let values = vec![0; program.names.len()];
    let mut run = Run { program, overflow: options.overflow(), host, values, recorder };
    run.block(&program.body).or_else(|stuck| stuck.report(host, recorder))
}

impl<R: Recorder<TraceEvent>> Run<'_, R> {
    fn block(&mut self, block: &[StatementId]) -> Result<(), Stuck> {
        block.iter().try_for_each(|&id| self.execute(id))
    }

    fn execute(&mut self, id: StatementId) -> Result<(), Stuck> {
        self.recorder.enter(TraceEvent::Statement)?;
        match self.program[id].kind {
            StatementKind::Assign(target, value) => {
                self.values[target.name.index()] = self.evaluate(value)?;
            }
            StatementKind::Output(value) => {
                let value = self.evaluate(value)?;
                self.host.console.print_line(value)?;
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
                        return Err(Halt::Interrupted.into());
                    }
                }
            }
            StatementKind::Error => unreachable!("a program with syntax errors is not run"),
        }
        self.recorder.leave(0);
        Ok(())
    }

    fn evaluate(&mut self, id: ExprId) -> Result<i64, Stuck> {
        self.recorder.enter(TraceEvent::Expression(id))?;
        let value = self.apply_rule(id)?;
        self.recorder.leave(value);
        Ok(value)
    }

    fn apply_rule(&mut self, id: ExprId) -> Result<i64, Stuck> {
        let span = self.program[id].span;
        match self.program[id].kind {
            ExprKind::Number(number) => Ok(number),
            ExprKind::Variable(name) => Ok(self.values[name.index()]),
            ExprKind::Read => {
                self.host.console.read_integer().map_err(|error| Stuck::Read(error, span))
            }
            ExprKind::Negate(operand) => {
                let result = self.evaluate(operand)?.overflowing_neg();
                self.overflow.apply(result).ok_or(Stuck::Overflow(span))
            }
            ExprKind::Not(operand) => Ok((self.evaluate(operand)? == 0).into()),
            ExprKind::Sum(first, ref addends) => self.sum(id, first, addends),
            ExprKind::Equal(left, right) => {
                Ok((self.evaluate(left)? == self.evaluate(right)?).into())
            }
            ExprKind::Group(inner) => self.evaluate(inner),
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        }
    }

    /// Evaluates a sum in a loop, but reports it to the recorder as the rules see it, which is
    /// nested to the left.
    fn sum(&mut self, id: ExprId, first: ExprId, addends: &[Addend]) -> Result<i64, Stuck> {
        for count in (1..addends.len()).rev() {
            self.recorder.enter(TraceEvent::PartialSum(id, count))?;
        }
        let mut sum = self.evaluate(first)?;
        for (index, addend) in addends.iter().enumerate() {
            if index > 0 {
                self.recorder.leave(sum);
            }
            let right = self.evaluate(addend.operand)?;
            let result = match addend.operator {
                Operator::Add => sum.overflowing_add(right),
                Operator::Subtract => sum.overflowing_sub(right),
            };
            sum = self.overflow.apply(result).ok_or(Stuck::Overflow(addend.operator_span))?;
        }
        Ok(sum)
    }
}
