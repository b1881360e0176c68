//! The read-eval-print loop, which `tiny` runs when its standard input is a terminal.

mod completion;
mod guide;
mod keyboard;

use std::io;

use crate::base::diagnostic::Diagnostic;
use crate::base::os::interrupt::{self, Deferral};
use crate::base::os::terminal;
use crate::base::status::Status;
use crate::front::{Choice, Interpreter, Language, Reviewer};
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::LanguageOptions;
use guide::Request;
use keyboard::{Keyboard, Typed};

const FIRST_PROMPT: &str = "-> ";
const FURTHER_PROMPT: &str = "   ";

/// Whether the greeting and the prompts are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prompts {
    Shown,
    Hidden,
}

struct Session<'a> {
    language: Language,
    interpreter: Box<dyn Interpreter>,
    prompts: Prompts,
    keyboard: Keyboard,
    host: &'a mut Host,
}

/// Runs entries until Ctrl-D. Mistakes made at a prompt do not count against the exit status.
pub fn run(
    language: Language,
    options: &LanguageOptions,
    prompts: Prompts,
    host: &mut Host,
) -> Status {
    if !language.has_prompt() {
        host.show(&guide::no_prompt(language));
        return Status::Usage;
    }
    // From here on, Ctrl-C stops what is being typed or run, and never the process.
    let _deferral = Deferral::of_ctrl_c();
    let interpreter = language.frontend().interpreter(options);
    host.review = Some(Reviewer::new(Choice::certain(language), options).at_prompt().boxed());
    let keyboard = Keyboard::new(language);
    if prompts == Prompts::Shown {
        terminal::show(&guide::greeting(language, &keyboard));
    }
    let status = Session { language, interpreter, prompts, keyboard, host }.run();
    terminal::start_line();
    interrupt::dismiss();
    status
}

impl Session<'_> {
    fn run(&mut self) -> Status {
        let outcome = loop {
            let outcome = match self.read_entry() {
                Ok(Some(entry)) => self.answer(entry),
                Ok(None) => break self.interpreter.end_of_file(self.host),
                Err(error) => {
                    let message = format!("cannot read the terminal: {error}");
                    self.host.show(&Diagnostic::error(message));
                    return Status::Failure;
                }
            };
            if let Err(halt) = self.settle(outcome) {
                return self.host.finish(Err(halt));
            }
        };
        match self.settle(outcome) {
            Ok(()) => Status::Success,
            halted => self.host.finish(halted),
        }
    }

    /// Reads lines until they make a whole entry. Ctrl-C drops them, and Ctrl-D gives `None`.
    fn read_entry(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut entry = Vec::new();
        loop {
            let prompt = match self.prompts {
                Prompts::Hidden => "",
                Prompts::Shown if entry.is_empty() => FIRST_PROMPT,
                Prompts::Shown => FURTHER_PROMPT,
            };
            self.keyboard.offer(self.interpreter.vocabulary(), &String::from_utf8_lossy(&entry));
            let typed = self.keyboard.read_line(prompt)?;
            // Windows goes on reading after Ctrl-C, so the signal may come together with a line.
            if interrupt::is_pending() {
                interrupt::dismiss();
                entry.clear();
            }
            match typed {
                Typed::Line(line) if entry.is_empty() && line.trim_ascii().is_empty() => {}
                Typed::Line(line) => {
                    entry.extend(line);
                    entry.push(b'\n');
                    if self.interpreter.is_complete(&String::from_utf8_lossy(&entry)) {
                        return Ok(Some(entry));
                    }
                }
                Typed::NotUtf8 => self.host.show(&guide::not_utf8()),
                Typed::Interrupt => entry.clear(),
                // An unfinished entry is run, so that its error says what it lacks.
                Typed::End => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
            }
        }
    }

    fn answer(&mut self, entry: Vec<u8>) -> Result<(), Halt> {
        let text = String::from_utf8_lossy(&entry);
        self.keyboard.remember(text.trim_end());
        match Request::of(&text, self.language, &self.interpreter.vocabulary()) {
            Request::Run => match self.host.sources.add("<prompt>", entry) {
                Ok(file) => self.interpreter.run(file, self.host)?,
                Err(error) => self.host.show(&error.into()),
            },
            Request::Help => terminal::show(&guide::help(self.language, &self.keyboard)),
            Request::Leave => self.host.show(&guide::how_to_leave(&self.keyboard)),
            Request::OtherLanguage(other) => {
                self.host.show(&guide::other_language(other, self.language, &self.keyboard));
            }
        }
        Ok(())
    }

    /// Writes the output that is waiting, and recovers from Ctrl-C. Any other halt is passed on.
    fn settle(&mut self, outcome: Result<(), Halt>) -> Result<(), Halt> {
        let flushed = self.host.console.flush();
        interrupt::dismiss();
        if outcome == Err(Halt::Interrupted) {
            self.host.console.write_error(b"\nInterrupted.\n");
            return Ok(());
        }
        // A full stack has been reported, and has unwound, so the session can go on.
        let outcome = if outcome == Err(Halt::FullStack) { Ok(()) } else { outcome };
        outcome.and(Ok(flushed?))
    }
}
