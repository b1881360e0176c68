//! The compiler or interpreter that is graded, and the commands that run it.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::io;
use std::io::ErrorKind::{Interrupted, OutOfMemory, StorageFull, WouldBlock};
use std::path::Path;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use super::case::Case;
use super::verdict::{Fault, Step};
use crate::base::failure::Failure;
use crate::base::os::process;
use crate::base::os::supervise::{self, Ending, Limits, Run, Streams};

/// The most that a command may write on each of its streams.
pub const MAX_OUTPUT_MIB: usize = 64;

const SOURCE: &str = "{}";
const OUT: &str = "{out}";
const SHELL_OPERATORS: [&str; 7] = ["&&", "||", "|", ";", "<", ">", ">>"];

pub struct Tool {
    /// The builds come first, and the last command runs the program.
    commands: Vec<(Step, Template)>,
    /// Applies to each command on its own.
    pub time_limit: Duration,
}

/// The words of a command. They are split before any path is put in, so a path stays in one word.
#[derive(Clone)]
pub struct Template(Vec<String>);

/// The result of the last command that was tried.
pub struct Attempt {
    pub step: Step,
    /// The command's exit status, or the fault that left it without one of its own.
    pub status: Result<i32, Fault>,
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
    /// The number of commands that ended with status 0.
    pub successes: usize,
}

impl Tool {
    pub fn new(
        builds: &[Template],
        run: Option<&Template>,
        time_limit: Duration,
    ) -> Result<Tool, Failure> {
        let run = run.cloned().unwrap_or_else(|| Template(vec![OUT.into()]));
        if !builds.first().unwrap_or(&run).mentions(SOURCE) {
            return Err(Failure::usage("the command does not name the source").help(
                "write `{}` in its place, as in './compile {} -o {out}' or './interpret {}'",
            ));
        }
        if run.mentions(OUT) && !builds.iter().any(|build| build.mentions(OUT)) {
            return Err(Failure::usage("no `--build` command makes `{out}`")
                .help("write `{out}` for the executable, as in --build './compile {} -o {out}'"));
        }
        let builds = builds.iter().map(|build| (Step::Build, build.clone()));
        Ok(Tool { commands: builds.chain([(Step::Run, run)]).collect(), time_limit })
    }

    pub fn command_count(&self) -> usize {
        self.commands.len()
    }

    /// The first command is the one that must refuse a wrong program. A linker may not do it.
    pub fn run_first_command(&self, case: &Case) -> Result<Attempt, Failure> {
        self.run(&self.commands[..1], case)
    }

    pub fn run_all_commands(&self, case: &Case) -> Result<Attempt, Failure> {
        self.run(&self.commands, case)
    }

    /// Runs the commands in order, until one fails.
    fn run(&self, commands: &[(Step, Template)], case: &Case) -> Result<Attempt, Failure> {
        let folder = tempfile::TempDir::with_prefix("tinyc-grade-")
            .map_err(|error| Failure::error(format!("cannot make a temporary folder: {error}")))?;
        let out = folder.path().join(format!("program{EXE_SUFFIX}"));
        let mut attempt = Attempt {
            step: Step::Build,
            status: Ok(0),
            output: Vec::new(),
            messages: Vec::new(),
            successes: 0,
        };
        for &(step, Template(ref words)) in commands {
            let mut filled = words.iter().map(|word| fill(word, &case.argument(), &out));
            let mut command = process::child(filled.next().expect("a template has a word"));
            command.args(filled);
            let input = if step == Step::Run { &case.input[..] } else { &[] };
            match supervised(command, input, self.time_limit) {
                Ok(Run { ending, stdout: output, stderr: messages }) => {
                    attempt = Attempt { step, status: status(ending), output, messages, ..attempt };
                }
                Err(error) => {
                    let reason = format!("cannot run `{}`: {error}", words[0]);
                    (attempt.step, attempt.status) = match error.kind() {
                        // Ctrl-C, or a machine that is out of room, is no fault of the tool.
                        Interrupted | OutOfMemory | StorageFull | WouldBlock => {
                            return Err(Failure::error(reason));
                        }
                        _ if words[0].contains(OUT) => (Step::Build, Err(Fault::NoExecutable)),
                        _ => (step, Err(Fault::NotStarted(reason))),
                    };
                }
            }
            if !matches!(attempt.status, Ok(0)) {
                break;
            }
            attempt.successes += 1;
        }
        Ok(attempt)
    }
}

pub fn supervised(command: Command, input: &[u8], time: Duration) -> io::Result<Run> {
    let limits =
        Limits { time, output_bytes: MAX_OUTPUT_MIB << 20, when_late: supervise::Stop::Kill };
    supervise::run(command, input, limits, Streams::Separate)
}

/// Shells and wrappers such as `timeout` and `env` keep a few statuses to say what became of the
/// command that they ran. Windows' own shell has 9009 for 127.
fn status(ending: Ending) -> Result<i32, Fault> {
    let not_started =
        |status, meaning| Err(Fault::NotStarted(format!("status {status} means that {meaning}")));
    match ending {
        Ending::TimedOut | Ending::Exited(124) => Err(Fault::TimedOut),
        Ending::Exited(status @ (125 | 126)) => not_started(status, "a command cannot be run"),
        Ending::Exited(status @ (127 | 9009)) => not_started(status, "a command was not found"),
        Ending::Exited(status) => Ok(status),
        Ending::Crashed(_, cause) => Err(Fault::Crashed(cause)),
        Ending::Flooded => Err(Fault::Flooded),
        Ending::LeftChildren => Err(Fault::LeftChildren),
    }
}

impl Template {
    fn mentions(&self, placeholder: &str) -> bool {
        self.0.iter().any(|word| word.contains(placeholder))
    }
}

impl FromStr for Template {
    type Err = String;

    fn from_str(text: &str) -> Result<Template, String> {
        let words = shlex::split(text).ok_or("a quote is not closed")?;
        match words.iter().find(|word| SHELL_OPERATORS.contains(&word.as_str())) {
            Some(operator) => Err(format!(
                "no shell runs the command, so '{operator}' has no meaning; \
                 give --build once for each step, or put the steps in a script"
            )),
            None if words.is_empty() => Err("the command is empty".into()),
            None => Ok(Template(words)),
        }
    }
}

/// Replaces the placeholders in one pass, since a path may itself hold one.
fn fill(word: &str, source: &Path, out: &Path) -> OsString {
    let with_out =
        |piece: &str| Vec::from_iter(piece.split(OUT).map(OsString::from)).join(out.as_os_str());
    Vec::from_iter(word.split(SOURCE).map(with_out)).join(source.as_os_str())
}
