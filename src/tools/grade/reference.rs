//! The right answer to a test, from tinyc's own checker and interpreter.

use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::case::Case;
use super::tool::supervised;
use crate::base::FlagValue;
use crate::base::diagnostic::Diagnostic;
use crate::base::failure::Failure;
use crate::base::os::process;
use crate::base::os::supervise::Ending;
use crate::base::source::{FileId, Origin, Sources};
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
}

pub enum Answer {
    /// The errors of a wrong program. There is at least one.
    Refusal(Vec<Diagnostic>),
    Output(Vec<u8>),
    /// The output of a program that meets a run-time error or fails one of its own tests.
    OutputAndError(Vec<u8>),
}

impl Reference {
    pub fn answer(&self, case: &Case, time_limit: Duration) -> Result<Answer, Failure> {
        let mut sources = Sources::default();
        let (file, language) = self.load(&case.program, &mut sources)?;
        let errors = language.errors(&mut sources, file, &self.options);
        if !errors.is_empty() {
            return Ok(Answer::Refusal(errors));
        }
        let trouble = |what: &str| Failure::error(format!("the reference interpreter {what}"));
        let run = self
            .interpreter(language, case)
            .and_then(|command| supervised(command, &case.input, time_limit))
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

    pub fn load(&self, path: &Path, sources: &mut Sources) -> Result<(FileId, Language), Failure> {
        let file = sources.load(&Origin::File(path.to_owned()))?;
        if let Some(foreign) = Foreign::of(&sources[file], self.language) {
            return Err(Failure::Error(Box::new(foreign.refusal(&sources[file]))));
        }
        Ok((file, Choice::new(self.language, &sources[file]).language))
    }

    /// Passes on only the flags that change a correct program's standard output.
    fn interpreter(&self, language: Language, case: &Case) -> io::Result<Command> {
        let options = &self.options;
        let mut command = process::child(std::env::current_exe()?);
        command.args([AS_TINY, "--lang", &language.flag_value()]);
        command.arg(format!("--max-depth={}", options.max_depth));
        command.args((options.overflow() == Overflow::Trap).then_some("--overflow=trap"));
        command.args(options.prompts.then_some("--prompts"));
        command.args((!options.echo).then_some("-qq"));
        command.arg(case.argument());
        Ok(command)
    }
}

impl Answer {
    pub fn output(&self) -> Option<&[u8]> {
        match self {
            Answer::Refusal(_) => None,
            Answer::Output(output) | Answer::OutputAndError(output) => Some(output),
        }
    }
}
