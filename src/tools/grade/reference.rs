//! The right answer to a test: from a file beside it, or from tinyc's own checker and interpreter.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use super::case::{self, Case, OUTPUT, as_argument, companion};
use super::difference::without_blank_end;
use super::tool::supervised;
use crate::base::FlagValue;
use crate::base::diagnostic::Diagnostic;
use crate::base::failure::Failure;
use crate::base::os::process;
use crate::base::os::supervise::Ending;
use crate::base::source::{Origin, Sources};
use crate::base::status::Status;
use crate::front::{Choice, Foreign, Language};
use crate::semantics::options::{LanguageOptions, Overflow};

/// With this as its first argument, `tinyc` acts as `tiny`. So a test that never ends is in a
/// process that can be stopped, and `tiny` need not be installed.
pub const AS_TINY: &str = "--as-tiny";

#[derive(Clone)]
pub struct Reference {
    /// `None` to detect it from each file.
    pub language: Option<Language>,
    pub options: LanguageOptions,
    pub goal: Goal,
    /// The extension of the files that take the place of the `.out` files.
    pub expected: Option<String>,
    pub time_limit: Duration,
}

/// What a tool must do with a right program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Accept,
    Run,
}

pub struct Test {
    pub program: PathBuf,
    /// Or the reason why the test is unusable.
    pub(super) key: Result<(Case, Answer), String>,
}

pub enum Answer {
    /// The errors of a wrong program. There is at least one.
    Refusal(Vec<Diagnostic>),
    Acceptance,
    Output(Vec<u8>),
    /// The output of a program that meets a run-time error or fails one of its own tests.
    OutputAndError(Vec<u8>),
    /// The content of a `.out` file, without any blank lines at its end. The file does not say
    /// whether an error follows, so the interpreter is asked, once, if that comes to matter.
    Stated {
        output: Vec<u8>,
        meets_error: OnceLock<bool>,
    },
}

impl Reference {
    pub fn test(&self, program: &Path) -> Test {
        let key = self.key(program).map_err(|failure| failure.message().to_owned());
        Test { program: program.to_owned(), key }
    }

    fn key(&self, program: &Path) -> Result<(Case, Answer), Failure> {
        let mut sources = Sources::default();
        let checked = self.check(program, &mut sources);
        let used = sources.files().filter_map(|file| file.path()).filter(|&path| path != program);
        let case = Case::read(program, checked.as_ref().ok().map(|it| it.0), used)?;

        let extension = self.expected.as_deref().unwrap_or(OUTPUT);
        let stated = companion(program, extension).map(|path| case::read(&path)).transpose()?;
        let stated = stated.map(|text| without_blank_end(&text).to_vec());
        let has_own_files = extension != OUTPUT;
        let answer = match (stated, checked) {
            // `parse wrong.tiny > wrong.tree` leaves an empty file.
            (Some(output), Ok((_, errors)))
                if has_own_files && output.is_empty() && !errors.is_empty() =>
            {
                Answer::Refusal(errors)
            }
            (Some(_), _) if self.goal == Goal::Accept && self.expected.is_none() => {
                Answer::Acceptance
            }
            (Some(output), _) => Answer::Stated { output, meets_error: OnceLock::new() },
            (None, Ok((_, errors)))
                if has_own_files && errors.is_empty() && self.goal == Goal::Run =>
            {
                return Err(Failure::error(format!("it has no `.{extension}` file")));
            }
            (None, checked) => self.answer(program, checked?, &case.input)?,
        };
        Ok((case, answer))
    }

    /// Finds a program's language and its errors, and leaves the files that it uses in `sources`.
    pub(super) fn check(
        &self,
        path: &Path,
        sources: &mut Sources,
    ) -> Result<(Language, Vec<Diagnostic>), Failure> {
        let file = sources.load(&Origin::File(path.to_owned()))?;
        if let Some(foreign) = Foreign::of(&sources[file], self.language) {
            return Err(Failure::Error(Box::new(foreign.refusal(&sources[file]))));
        }
        let language = Choice::new(self.language, &sources[file]).language;
        Ok((language, language.errors(sources, file, &self.options)))
    }

    pub(super) fn answer(
        &self,
        program: &Path,
        (language, errors): (Language, Vec<Diagnostic>),
        input: &[u8],
    ) -> Result<Answer, Failure> {
        match self.goal {
            _ if !errors.is_empty() => Ok(Answer::Refusal(errors)),
            Goal::Accept => Ok(Answer::Acceptance),
            Goal::Run => self.interpret(program, language, input),
        }
    }

    /// Whether the program rightly ends in a run-time error.
    pub(super) fn meets_error(&self, case: &Case, answer: &Answer) -> bool {
        let Answer::Stated { meets_error, .. } = answer else {
            return matches!(answer, Answer::OutputAndError(_));
        };
        *meets_error.get_or_init(|| {
            let run = |language| self.interpret(&case.copy()?.program, language, &case.input);
            self.goal == Goal::Run
                && matches!(case.language.map(run), Some(Ok(Answer::OutputAndError(_))))
        })
    }

    fn interpret(
        &self,
        program: &Path,
        language: Language,
        input: &[u8],
    ) -> Result<Answer, Failure> {
        let trouble = |what: &str| Failure::error(format!("the reference interpreter {what}"));
        let run = self
            .interpreter(program, language)
            .and_then(|command| supervised(command, input, self.time_limit))
            .map_err(|error| trouble(&format!("cannot be run: {error}")))?;
        match run.ending {
            Ending::Exited(0) => Ok(Answer::Output(run.stdout)),
            Ending::Exited(status) if status == i32::from(Status::RunTimeError.code()) => {
                Ok(Answer::OutputAndError(run.stdout))
            }
            Ending::TimedOut => Err(trouble("does not finish it in time")),
            Ending::Flooded => Err(trouble("writes too much for it")),
            _ => Err(trouble("fails on it")),
        }
    }

    /// Passes on only the flags that change a correct program's standard output.
    fn interpreter(&self, program: &Path, language: Language) -> io::Result<Command> {
        let options = &self.options;
        let mut command = process::child(std::env::current_exe()?);
        command.args([AS_TINY, "--lang", &language.flag_value()]);
        command.arg(format!("--max-depth={}", options.max_depth));
        command.args((options.overflow() == Overflow::Trap).then_some("--overflow=trap"));
        command.args(options.prompts.then_some("--prompts"));
        command.args((!options.echo).then_some("-qq"));
        command.arg(as_argument(program));
        Ok(command)
    }
}

impl Answer {
    pub fn output(&self) -> Option<&[u8]> {
        match self {
            Answer::Refusal(_) | Answer::Acceptance => None,
            Answer::Output(output)
            | Answer::OutputAndError(output)
            | Answer::Stated { output, .. } => Some(output),
        }
    }
}
