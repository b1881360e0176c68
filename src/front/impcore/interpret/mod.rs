//! This is the reference interpreter. An error of any kind ends one definition, and the next one
//! runs.

mod evaluate;
mod operation;

pub use evaluate::TraceEvent;
use evaluate::{Environment, Stuck};
use operation::Operations;

use super::ast::{Author, Definition, DefinitionKind, ExprId, Syntax, Test};
use super::basis::{self, Callee};
use super::lexer::Keyword;
use super::{load, parser, runtime_messages};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::runtime::{Failure, Fault, Tally};
use crate::base::source::{FileId, Span};
use crate::base::status::Status;
use crate::front::common::frontend::{Interpreter, Vocabulary};
use crate::front::common::names::Name;
use crate::semantics::derivation::Recorder;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::LanguageOptions;

pub struct Machine<R> {
    options: LanguageOptions,
    pub syntax: Syntax,
    environment: Environment,
    /// These tests wait for the end of the current file.
    tests: Vec<Test>,
    /// Each of these syntax errors is shown when the run reaches its place.
    unshown: Vec<Diagnostic>,
    pub recorder: R,
}

/// A run-time error is ready to be shown in this form.
enum Error {
    Message(String),
    NotACodePoint(i32),
}

impl<R: Recorder<TraceEvent>> Interpreter for Machine<R> {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let mut diagnostics = Diagnostics::default();
        let definitions = self.load(file, host, &mut diagnostics);
        self.unshown = diagnostics.into_sorted();
        self.definitions(&definitions, host)?;
        self.unshown.drain(..).for_each(|diagnostic| host.show(&diagnostic));
        Ok(())
    }

    fn end_of_file(&mut self, host: &mut Host) -> Result<(), Halt> {
        let mut tally = Tally::default();
        for test in std::mem::take(&mut self.tests) {
            self.recorder.enter(TraceEvent::Test(test))?;
            let passes = self.passes(test, host)?;
            self.recorder.leave(passes.into());
            if passes {
                tally.passed += 1;
            } else {
                tally.failed += 1;
                host.record(Status::RunTimeError);
            }
        }
        Ok(host.console.summarize(tally)?)
    }

    fn is_complete(&self, entry: &str) -> bool {
        parser::is_complete(entry)
    }

    fn vocabulary(&self) -> Vocabulary {
        let is_defined = |name: Name| {
            let function = self.environment.functions[name.index()].and_then(Callee::function);
            self.environment.globals[name.index()].is_some()
                || function.is_some_and(|id| self.syntax.functions[id].author == Author::Program)
        };
        let defined = self.syntax.names.iter().filter(|&(name, _)| is_defined(name));
        let keywords = Keyword::SPELLINGS.iter().copied().chain(["locals"]);
        Vocabulary {
            built_in: keywords.chain(basis::names()).collect(),
            defined: defined.map(|(_, text)| text.into()).collect(),
        }
    }
}

impl<R: Recorder<TraceEvent>> Machine<R> {
    pub fn new(options: &LanguageOptions, recorder: R) -> Machine<R> {
        let (syntax, environment, tests, unshown) = Default::default();
        Machine { options: options.clone(), syntax, environment, tests, unshown, recorder }
    }

    /// Parses a file and all that it uses, and makes room for their names.
    pub fn load(
        &mut self,
        file: FileId,
        host: &mut Host,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Definition> {
        let is_first = self.environment.functions.is_empty();
        let mut basis = Vec::new();
        if is_first {
            basis = load::basis(&mut host.sources, &mut self.syntax);
            self.environment.operations = Operations::new(&self.syntax, &basis, R::IS_OFF);
        }
        let definitions = load::load(&mut host.sources, file, &mut self.syntax, diagnostics);
        self.syntax.names.intern(basis::IT);
        self.environment.globals.resize(self.syntax.names.len(), None);
        self.environment.functions.resize(self.syntax.names.len(), None);
        for (name, callee) in basis {
            self.environment.functions[name.index()] = Some(callee);
        }
        definitions
    }

    pub fn definitions(&mut self, definitions: &[Definition], host: &mut Host) -> Result<(), Halt> {
        definitions.iter().try_for_each(|definition| self.definition(definition, host))
    }

    fn definition(&mut self, definition: &Definition, host: &mut Host) -> Result<(), Halt> {
        match definition.kind {
            DefinitionKind::Val(global, value) => {
                let event = TraceEvent::Val(global.name, value, definition.span);
                self.bind(event, global.name, value, host)?;
            }
            DefinitionKind::Expression(value) => {
                let it = self.syntax.names.intern(basis::IT);
                self.bind(TraceEvent::TopLevel(value), it, value, host)?;
            }
            DefinitionKind::Define(function) => {
                self.recorder.enter(TraceEvent::Define(function))?;
                let name = self.syntax.functions[function].name.name;
                self.environment.operations.note_definition(name);
                self.environment.functions[name.index()] = Some(Callee::Function(function));
                self.recorder.leave(0);
                if self.options.echo {
                    host.console.write_line(self.syntax.names[name].as_bytes())?;
                }
            }
            DefinitionKind::Use { ref definitions, .. } => {
                let waiting = std::mem::take(&mut self.tests);
                let used =
                    self.definitions(definitions, host).and_then(|()| self.end_of_file(host));
                self.tests = waiting;
                used?;
            }
            DefinitionKind::Test(test) => self.tests.push(test),
            DefinitionKind::Error => self.show_error_within(definition.span, host),
        }
        Ok(())
    }

    fn bind(
        &mut self,
        event: TraceEvent,
        global: Name,
        value: ExprId,
        host: &mut Host,
    ) -> Result<(), Halt> {
        self.recorder.enter(event)?;
        let outcome = self.evaluate(value, host)?;
        self.recorder.leave(0);
        match outcome {
            Ok(value) => {
                self.environment.globals[global.index()] = Some(value);
                if self.options.echo {
                    host.console.print_line(value.into())?;
                }
            }
            Err(error) => host.report_fault(error.fault()),
        }
        Ok(())
    }

    fn show_error_within(&mut self, form: Span, host: &mut Host) {
        host.record(Status::Failure);
        let is_within = |diagnostic: &mut Diagnostic| {
            diagnostic.span().is_some_and(|span| form.start <= span.start && span.end <= form.end)
        };
        self.unshown.extract_if(.., is_within).for_each(|diagnostic| host.show(&diagnostic));
    }

    /// Runs a test, and reports it if it fails.
    fn passes(&mut self, test: Test, host: &mut Host) -> Result<bool, Halt> {
        let tested = match test {
            Test::Expect { actual, expected } => return self.are_equal(actual, expected, host),
            Test::Assert(tested) | Test::Error(tested) => tested,
        };
        let outcome = self.evaluate(tested, host)?;
        let text = runtime_messages::normal_form(&self.syntax, tested);
        let expression = text.as_bytes();
        host.console.report_failure(match (test, &outcome) {
            (Test::Error(_), Err(_)) => return Ok(true),
            (Test::Error(_), &Ok(found)) => Failure::NoError { expression, found },
            (_, Err(error)) => Failure::AssertionFaulted { expression, fault: error.fault() },
            (_, Ok(0)) => Failure::False { expression },
            (_, Ok(_)) => return Ok(true),
        });
        Ok(false)
    }

    fn are_equal(&mut self, left: ExprId, right: ExprId, host: &mut Host) -> Result<bool, Halt> {
        let texts = [left, right].map(|side| runtime_messages::normal_form(&self.syntax, side));
        let [actual, expected] = texts.each_ref().map(String::as_bytes);
        let (culprit, error) = match self.evaluate(left, host)? {
            Err(error) => (actual, error),
            Ok(found) => match self.evaluate(right, host)? {
                Err(error) => (expected, error),
                Ok(wanted) if found == wanted => return Ok(true),
                Ok(wanted) => {
                    let failure = Failure::Unequal { actual, expected, found, wanted };
                    host.console.report_failure(failure);
                    return Ok(false);
                }
            },
        };
        let fault = error.fault();
        host.console.report_failure(Failure::EqualityFaulted { actual, expected, culprit, fault });
        Ok(false)
    }

    fn evaluate(&mut self, id: ExprId, host: &mut Host) -> Result<Result<i32, Error>, Halt> {
        let Machine { syntax, environment, options, recorder, .. } = self;
        let outcome =
            evaluate::evaluate(id, syntax, environment, options.max_depth, host, recorder);
        let message = match outcome {
            Ok(value) => return Ok(Ok(value)),
            Err(Stuck::Halt(halt)) => return Err(halt),
            Err(Stuck::NotACodePoint(code)) => {
                recorder.fail(|| format!("{code} is not a code point"));
                return Ok(Err(Error::NotACodePoint(code)));
            }
            Err(Stuck::Unbound(user)) => runtime_messages::unbound(syntax, user),
            Err(Stuck::WrongCount(call)) => {
                runtime_messages::wrong_count(&self.syntax, call, self.expected_count(call))
            }
            Err(Stuck::DivisionByZero(call)) => runtime_messages::division_by_zero(syntax, call),
            Err(Stuck::Overflow) => runtime_messages::OVERFLOW.into(),
            Err(Stuck::TooDeep) => runtime_messages::TOO_DEEP.into(),
        };
        self.recorder.fail(|| message.clone());
        Ok(Err(Error::Message(message)))
    }

    fn expected_count(&self, call: ExprId) -> usize {
        let name = self.syntax.expressions[call].kind.name();
        let callee = name.and_then(|name| self.environment.functions[name.index()]);
        callee.expect("arguments are counted once the function is found").arity(&self.syntax)
    }
}

impl Error {
    fn fault(&self) -> Fault<'_> {
        match self {
            Error::Message(text) => Fault::Message(text.as_bytes()),
            Error::NotACodePoint(code) => Fault::NotACodePoint(*code),
        }
    }
}
