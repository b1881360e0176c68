//! The reference interpreter. It does not run the checker first: as the course's
//! interpreter does, it runs up to the first undefined variable and fails there.
//!
//! Start with `execute` and `apply_rule`, which has one case for each rule of the semantics. A run
//! is `Stuck` when no rule applies. The recorder only watches, to build derivations.

use super::ast::{Action, ExprId, ExprKind, Operator, Program, Statement};
use super::check;
use super::lexer::{KEYWORDS, Kind};
use crate::base::source::FileId;
use crate::front::common::frontend::{Interpreter, Vocabulary};
use crate::front::common::names::{Identifier, Names};
use crate::front::common::{recovery, scan};
use crate::semantics::derivation::Recorder;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::LanguageOptions;
use crate::semantics::stuck::Stuck;

pub struct Machine<R> {
    options: LanguageOptions,
    pub names: Names,
    values: Vec<Option<i64>>,
    pub recorder: R,
}

/// An event is a step of the run, which the interpreter reports to its recorder.
#[derive(Clone, Copy)]
pub enum TraceEvent {
    /// The program's next statement starts.
    Statement,
    Expression(ExprId),
}

impl<R: Recorder<TraceEvent>> Interpreter for Machine<R> {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        self.load(file, host).map_or(Ok(()), |program| self.run_program(&program, host))
    }

    fn is_complete(&self, entry: &str) -> bool {
        let code = scan::without_comments(entry);
        code.matches('(').count() <= code.matches(')').count() || code.trim_end().ends_with(';')
    }

    fn vocabulary(&self) -> Vocabulary {
        // A line at the prompt that was rejected may have left names that have no place in `values`.
        let defined = self.names.iter().zip(&self.values).filter(|(_, value)| value.is_some());
        let defined = defined.map(|((_, text), _)| text.into()).collect();
        Vocabulary { built_in: KEYWORDS.to_vec(), defined }
    }
}

impl<R: Recorder<TraceEvent>> Machine<R> {
    pub fn new(options: &LanguageOptions, recorder: R) -> Machine<R> {
        Machine { options: options.clone(), names: Names::default(), values: Vec::new(), recorder }
    }

    /// Parses a file, or reports its errors.
    pub fn load(&mut self, file: FileId, host: &mut Host) -> Option<Program> {
        let (program, _) = host.load(|sources, errors| {
            recovery::parse::<Kind>(&sources[file], self.options.strict, &mut self.names, errors)
        })?;
        self.values.resize(self.names.len(), None);
        Some(program)
    }

    pub fn run_program(&mut self, program: &Program, host: &mut Host) -> Result<(), Halt> {
        for statement in &program.statements {
            self.recorder.enter(TraceEvent::Statement)?;
            if let Err(stuck) = self.execute(program, statement, host) {
                return stuck.report(host, &mut self.recorder);
            }
            // A statement has no value, so the recorder is given 0.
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
            Action::Print => host.console.print_line(value)?,
        }
        Ok(())
    }

    fn evaluate(&mut self, program: &Program, id: ExprId, host: &mut Host) -> Result<i64, Stuck> {
        self.recorder.enter(TraceEvent::Expression(id))?;
        let value = self.apply_rule(program, id, host)?;
        self.recorder.leave(value);
        Ok(value)
    }

    fn apply_rule(&mut self, program: &Program, id: ExprId, host: &mut Host) -> Result<i64, Stuck> {
        let span = program.expressions[id].span;
        match program.expressions[id].kind {
            ExprKind::Number(number) => Ok(number),
            ExprKind::Variable(name) => self.values[name.index()]
                .ok_or_else(|| self.undefined(program, Identifier { name, span })),
            ExprKind::Input => {
                host.console.read_integer().map_err(|error| Stuck::Read(error, span))
            }
            ExprKind::Binary(operator, left, right) => {
                let left = self.evaluate(program, left, host)?;
                let right = self.evaluate(program, right, host)?;
                let result = match operator {
                    Operator::Add => left.overflowing_add(right),
                    Operator::Multiply => left.overflowing_mul(right),
                };
                self.options.overflow().apply(result).ok_or(Stuck::Overflow(span))
            }
            ExprKind::Group(inner) => self.evaluate(program, inner, host),
            ExprKind::Error => unreachable!("a program with syntax errors is not run"),
        }
    }

    fn undefined(&mut self, program: &Program, used: Identifier) -> Stuck {
        self.recorder.fail(|| format!("{} is not in env", &self.names[used.name]));
        let defined = self.names.iter().filter(|(name, _)| self.values[name.index()].is_some());
        check::undefined(program, &self.names, used, defined.map(|(_, text)| text)).into()
    }
}
