//! The reference interpreter. An error in the program ends one definition, and the next one
//! runs.

mod error;
mod evaluate;
mod hints;
mod operation;

use error::{Error, Stuck};
use evaluate::Environment;
pub use evaluate::TraceEvent;
use hints::Hints;

use super::ast::{Author, Definition, DefinitionKind, ExprId, Syntax, Test};
use super::basis::{self, Callee};
use super::lexer::Keyword;
use super::{load, parser, runtime_messages};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::runtime::{Failure, Tally};
use crate::base::source::{FileId, Sources, Span};
use crate::base::status::Status;
use crate::front::common::frontend::{Interpreter, Vocabulary};
use crate::front::common::names::Name;
use crate::semantics::derivation::Recorder;
use crate::semantics::host::{ErrorSite, Halt, Host};
use crate::semantics::options::LanguageOptions;

pub struct Machine<R> {
    options: LanguageOptions,
    pub syntax: Syntax,
    environment: Environment,
    /// These tests wait for the end of the current file.
    tests: Vec<(Test, Span)>,
    /// Each of these syntax errors is shown when the run reaches its place.
    unshown: Vec<Diagnostic>,
    hints: Hints,
    pub recorder: R,
}

impl<R: Recorder<TraceEvent>> Interpreter for Machine<R> {
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt> {
        let mut diagnostics = Diagnostics::default();
        let definitions = self.load(file, &mut host.sources, &mut diagnostics);
        self.unshown = diagnostics.into_sorted();
        self.definitions(&definitions, host)?;
        self.unshown.drain(..).for_each(|diagnostic| host.show(&diagnostic));
        Ok(())
    }

    fn end_of_file(&mut self, host: &mut Host) -> Result<(), Halt> {
        let mut tally = Tally::default();
        for (test, span) in std::mem::take(&mut self.tests) {
            self.recorder.enter(TraceEvent::Test(test))?;
            let passes = self.passes(test, span, host)?;
            self.recorder.leave(passes.into());
            if passes {
                tally.passed += 1;
            } else {
                tally.failed += 1;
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
        Machine {
            options: options.clone(),
            syntax: Syntax::default(),
            environment: Environment::default(),
            tests: Vec::new(),
            unshown: Vec::new(),
            hints: Hints::default(),
            recorder,
        }
    }

    /// Parses a file and all that it uses, and makes room for their names.
    pub fn load(
        &mut self,
        file: FileId,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Definition> {
        if self.syntax.functions.is_empty() {
            self.syntax = load::basis(sources);
            self.environment = Environment::initial(&self.syntax, R::IS_OFF);
        }
        let definitions =
            load::load(sources, file, self.options.strict, &mut self.syntax, diagnostics);
        self.hints.note_file(&definitions, &mut self.syntax);
        self.environment.globals.resize(self.syntax.names.len(), None);
        self.environment.functions.resize(self.syntax.names.len(), None);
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
            DefinitionKind::Test(test) => self.tests.push((test, definition.span)),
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
                    host.console.print_unlabelled_line(value.into())?;
                }
            }
            Err(error) => host.report_fault(error.fault(), self.site(&error, value, &host.sources)),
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

    /// Runs the test at `span`, and reports it if it fails.
    fn passes(&mut self, test: Test, span: Span, host: &mut Host) -> Result<bool, Halt> {
        let texts = test.expressions().into_iter();
        let texts: Vec<_> =
            texts.map(|id| runtime_messages::normal_form(&self.syntax, id)).collect();
        let first = texts[0].as_bytes();
        let last = texts[texts.len() - 1].as_bytes();
        let (Test::Expect { actual: tested, .. } | Test::Assert(tested) | Test::Error(tested)) =
            test;
        let mut outcome = self.evaluate(tested, host)?;
        let found = outcome.as_ref().ok().copied();
        if let (Test::Expect { expected, .. }, Some(_)) = (test, found) {
            outcome = self.evaluate(expected, host)?;
        }

        let failure = match (test, found, &outcome) {
            (Test::Expect { .. }, Some(found), &Ok(wanted)) if found != wanted => {
                Failure::Unequal { actual: first, expected: last, found, wanted }
            }
            (Test::Expect { .. }, _, Err(error)) => {
                let culprit = if found.is_some() { last } else { first };
                let fault = error.fault();
                Failure::EqualityFaulted { actual: first, expected: last, culprit, fault }
            }
            (Test::Assert(_), _, Ok(0)) => Failure::False { expression: first },
            (Test::Assert(_), _, Err(error)) => {
                Failure::AssertionFaulted { expression: first, fault: error.fault() }
            }
            (Test::Error(_), Some(found), _) => Failure::NoError { expression: first, found },
            _ => return Ok(true),
        };
        let span = self.options.shows_places.then_some(span);
        let cause =
            outcome.as_ref().err().and_then(|error| self.site(error, tested, &host.sources));
        host.report_failure(failure, span, cause);
        Ok(false)
    }

    fn evaluate(&mut self, id: ExprId, host: &mut Host) -> Result<Result<i32, Error>, Halt> {
        let Machine { syntax, environment, options, recorder, .. } = self;
        let outcome =
            evaluate::evaluate(id, syntax, environment, options.max_depth, host, recorder)?;
        if let Err(error) = &outcome {
            recorder.fail(|| error.reason());
            if error.stuck == Stuck::FullStack {
                host.report_fault(error.fault(), self.site(error, id, &host.sources));
                return Err(Halt::FullStack);
            }
        }
        Ok(outcome)
    }

    /// Says where the top-level expression `root` failed, unless only the textbook's text is wanted.
    fn site(&mut self, error: &Error, root: ExprId, sources: &Sources) -> Option<ErrorSite<'_>> {
        self.options.shows_places.then(|| ErrorSite {
            hint: self.hints.explain(error, root, &self.syntax, sources),
            ..error.site(&self.syntax)
        })
    }
}
