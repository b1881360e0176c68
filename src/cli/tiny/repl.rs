//! The read-eval-print loop.

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::base::diagnostic::Diagnostic;
use crate::base::os::interrupt::{self, Deferral};
use crate::base::status::Status;
use crate::front::Interpreter;
use crate::semantics::host::{Halt, Host};

#[derive(Clone, Copy)]
pub struct Prompts {
    first: &'static str,
    further: &'static str,
}

impl Prompts {
    pub fn new(quietness: u8) -> Prompts {
        match quietness {
            0 => Prompts { first: "-> ", further: "   " },
            _ => Prompts { first: "", further: "" },
        }
    }
}

/// Runs entries until Ctrl-D. Mistakes made at a prompt do not count against the exit status.
pub fn run(interpreter: &mut dyn Interpreter, prompts: Prompts, host: &mut Host) -> Status {
    let failure = match converse(interpreter, prompts, host) {
        Ok(Err(Halt::Output(error))) => return host.finish(Err(error.into())),
        Ok(_) => return Status::Success,
        Err(failure) => failure,
    };
    host.show(&Diagnostic::error(format!("cannot read the terminal: {failure}")));
    Status::Failure
}

fn converse(
    interpreter: &mut dyn Interpreter,
    prompts: Prompts,
    host: &mut Host,
) -> rustyline::Result<Result<(), Halt>> {
    let mut editor = DefaultEditor::new()?;
    while let Some(entry) = read_entry(&mut editor, interpreter, prompts)? {
        editor.add_history_entry(entry.trim_end())?;
        // Either may be a variable, so the entry is run all the same.
        let is_farewell = matches!(entry.trim(), "exit" | "quit");
        let outcome = match host.sources.add("<prompt>", entry.into_bytes()) {
            Ok(file) => interruptibly(host, |host| interpreter.run(file, host)),
            Err(error) => {
                host.show(&Diagnostic::error(error.to_string()));
                Ok(())
            }
        };
        if outcome.is_err() {
            return Ok(outcome);
        }
        if is_farewell {
            host.show(&Diagnostic::remark("to leave, press Ctrl-D"));
        }
    }
    Ok(interruptibly(host, |host| interpreter.end_of_file(host)))
}

/// Reads lines until they make a whole entry. Ctrl-C drops them, and Ctrl-D gives `None`.
fn read_entry(
    editor: &mut DefaultEditor,
    interpreter: &dyn Interpreter,
    prompts: Prompts,
) -> rustyline::Result<Option<String>> {
    let mut entry = String::new();
    loop {
        match editor.readline(if entry.is_empty() { prompts.first } else { prompts.further }) {
            Ok(line) if entry.is_empty() && line.trim().is_empty() => {}
            Ok(line) => {
                entry += &line;
                entry.push('\n');
                if interpreter.is_complete(&entry) {
                    return Ok(Some(entry));
                }
            }
            Err(ReadlineError::Interrupted) => entry.clear(),
            // An unfinished entry is run, so that its error says what it lacks.
            Err(ReadlineError::Eof) => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
            Err(error) => return Err(error),
        }
    }
}

/// Lets Ctrl-C stop `work` instead of the process.
fn interruptibly(
    host: &mut Host,
    work: impl FnOnce(&mut Host) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let _deferral = Deferral::of_ctrl_c();
    let outcome = work(host);
    let flushed = host.console.flush();
    interrupt::dismiss();
    if outcome == Err(Halt::Interrupted) {
        host.console.write_error(b"\nInterrupted.\n");
        return Ok(());
    }
    outcome.and(Ok(flushed?))
}
