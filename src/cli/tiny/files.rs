//! Running the programs that the command line names, or the one on standard input.

use super::Arguments;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, LoadError, Origin, PipedSource, SourceFile, Sources, Stop};
use crate::front::{Choice, Interpreter, Language, Reviewer, listing};
use crate::semantics::host::{Halt, Host};
use crate::semantics::stack_machine::Tracing;

/// Runs files in order. Consecutive files in one language share an interpreter, and so its
/// definitions.
struct Runner<'a> {
    arguments: &'a Arguments,
    host: &'a mut Host,
    current: Option<(Language, Box<dyn Interpreter>)>,
}

/// Why the remaining files are not run.
enum Abandoned {
    Unreadable(Box<Diagnostic>),
    Halted(Halt),
}

pub fn run(arguments: &Arguments, host: &mut Host) -> Result<(), Halt> {
    let standard_input = [Origin::StandardInput];
    let origins = if arguments.files.is_empty() { &standard_input } else { &arguments.files[..] };
    let mut runner = Runner { arguments, host, current: None };
    match origins.iter().try_for_each(|origin| runner.run(origin)) {
        Ok(()) => {}
        Err(Abandoned::Unreadable(error)) => host.report((*error).into()),
        Err(Abandoned::Halted(halt)) => return Err(halt),
    }
    Ok(())
}

impl Runner<'_> {
    fn run(&mut self, origin: &Origin) -> Result<(), Abandoned> {
        if let Origin::StandardInput = origin {
            return self.run_standard_input();
        }
        let file = self.host.sources.load(origin)?;
        if listing::is_listing(&self.host.sources[file]) {
            self.host.review = None;
            let tracing = if self.arguments.trace { Tracing::On } else { Tracing::Off };
            return Ok(listing::run(file, &self.arguments.language.options(), tracing, self.host)?);
        }
        self.begin_file(self.arguments.language_of(origin, &self.host.sources[file])?);
        self.end_file(file)
    }

    /// Runs what it can of the text whenever the writer pauses, so that an editor can send a
    /// definition and wait for its answer.
    fn run_standard_input(&mut self) -> Result<(), Abandoned> {
        let mut input = PipedSource::new();
        // The language is settled once something has run.
        let mut settled = None;
        while input.read()? == Stop::Pause {
            let Some(text) = input.preview() else { continue };
            let Some(choice) = settled.or_else(|| self.guess(&text)) else { continue };
            let length @ 1.. = choice.language.frontend().runnable_prefix(&text) else { continue };
            // A comment settles nothing, since IR starts with the same kind as Impcore.
            let tokens =
                || choice.language.frontend().tokens(&SourceFile::unnamed(&text[..length]));
            if settled.is_none() && tokens().is_empty() {
                continue;
            }
            let chunk = input.take(length, &mut self.host.sources)?;
            if settled.replace(choice).is_none() {
                self.begin_file(choice);
            }
            let (_, interpreter) = self.current.as_mut().expect("a file has begun");
            interpreter.run(chunk, self.host)?;
            self.host.console.flush().map_err(Halt::from)?;
        }
        let rest = input.take_rest(&mut self.host.sources)?;
        if settled.is_none() {
            self.begin_file(
                self.arguments.language_of(&Origin::StandardInput, &self.host.sources[rest])?,
            );
        }
        self.end_file(rest)
    }

    /// The language of the text so far. Text that is no program is read to its end, and refused
    /// there.
    fn guess(&self, text: &str) -> Option<Choice> {
        let mut scratch = Sources::default();
        let file = scratch.add("", text.into()).ok()?;
        self.arguments.language_of(&Origin::StandardInput, &scratch[file]).ok()
    }

    fn begin_file(&mut self, choice: Choice) {
        let language = choice.language;
        let options = self.arguments.language.options();
        self.host.review = Some(Reviewer::new(choice, &options).boxed());
        language.ignored_option(&options).iter().for_each(|warning| self.host.show(warning));
        if self.current.as_ref().is_none_or(|(previous, _)| *previous != language) {
            self.current = Some((language, language.frontend().interpreter(&options)));
        }
    }

    /// Runs what is left of a file, which is usually all of it, and then its tests.
    fn end_file(&mut self, rest: FileId) -> Result<(), Abandoned> {
        let (_, interpreter) = self.current.as_mut().expect("a file has begun");
        interpreter.run(rest, self.host)?;
        Ok(interpreter.end_of_file(self.host)?)
    }
}

impl From<LoadError> for Abandoned {
    fn from(error: LoadError) -> Abandoned {
        Abandoned::Unreadable(Box::new(error.into()))
    }
}

impl From<Box<Diagnostic>> for Abandoned {
    fn from(refusal: Box<Diagnostic>) -> Abandoned {
        Abandoned::Unreadable(refusal)
    }
}

impl From<Halt> for Abandoned {
    fn from(halt: Halt) -> Abandoned {
        Abandoned::Halted(halt)
    }
}
