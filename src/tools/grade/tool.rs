//! The compiler or interpreter that is graded, and the commands that run it.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::io;
use std::io::ErrorKind::{Interrupted, NotFound, OutOfMemory, StorageFull, WouldBlock};
use std::path::Path;
use std::process::Command;
use std::str::FromStr;
use std::time::Duration;

use super::case::{as_argument, no_temporary_file};
use super::verdict::{Fault, Finding, Step};
use super::{Goal, Submission};
use crate::base::failure::Failure;
use crate::base::os::process;
use crate::base::os::supervise::{self, Ending, Limits, Run, Streams};

/// The most that a command may write on each of its streams.
pub const MAX_OUTPUT_MIB: usize = 64;

/// Building a whole compiler takes longer than one test does.
const TIMEOUTS_FOR_PREPARING: u32 = 10;

const SOURCE: &str = "{}";
const OUT: &str = "{out}";
const SHELL_OPERATORS: [&str; 7] = ["&&", "||", "|", ";", "<", ">", ">>"];

pub struct Tool {
    /// These run once for each submission.
    preparations: Vec<Template>,
    /// The builds come first, and the last command runs the program.
    commands: Vec<(Step, Template)>,
    /// Applies to each command on its own.
    time_limit: Duration,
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
        preparations: &[Template],
        builds: &[Template],
        (goal, last): (Goal, Option<&Template>),
        time_limit: Duration,
    ) -> Result<Tool, Failure> {
        let last = last.cloned().unwrap_or_else(|| Template(vec![OUT.into()]));
        if !builds.first().unwrap_or(&last).mentions(SOURCE) {
            return Err(Failure::usage("the command does not name the source").help(
                "write `{}` in its place, as in './compile {} -o {out}' or './interpret {}'",
            ));
        }
        if goal == Goal::Run && last.mentions(OUT) && !builds.iter().any(|it| it.mentions(OUT)) {
            return Err(Failure::usage("no `--build` command makes `{out}`")
                .help("write `{out}` for the executable, as in --build './compile {} -o {out}'"));
        }
        if preparations.iter().any(|it| it.mentions(SOURCE) || it.mentions(OUT)) {
            return Err(Failure::usage("`--prepare` runs before the tests, so it has no source")
                .help("a command for each test goes in `--build`"));
        }
        let builds = builds.iter().map(|build| (Step::Build, build.clone()));
        let last = (if goal == Goal::Run { Step::Run } else { Step::Check }, last);
        let commands = builds.chain([last]).collect();
        Ok(Tool { preparations: preparations.to_vec(), commands, time_limit })
    }

    pub fn command_count(&self) -> usize {
        self.commands.len()
    }

    /// Gives what went wrong, if anything did.
    pub fn prepare(&self, submission: &Submission) -> Result<Option<Finding>, Failure> {
        let time_limit = self.time_limit.saturating_mul(TIMEOUTS_FOR_PREPARING);
        for Template(words) in &self.preparations {
            let words = Vec::from_iter(words.iter().map(OsString::from));
            let (status, output, messages) = execute(submission, &words, &[], time_limit)?;
            if !matches!(status, Ok(0)) {
                let fault = status.map_or_else(|fault| fault, Fault::Status);
                // Some build tools put their errors on standard output.
                let messages = if messages.is_empty() { output } else { messages };
                return Ok(Some(Finding::new(Step::Prepare, fault, None, &messages)));
            }
        }
        Ok(None)
    }

    /// Runs the first `count` commands in order, until one fails.
    pub fn attempt(
        &self,
        submission: &Submission,
        count: usize,
        source: &Path,
        input: &[u8],
    ) -> Result<Attempt, Failure> {
        let folder = tempfile::TempDir::with_prefix("tinyc-grade-").map_err(no_temporary_file)?;
        let out = folder.path().join(format!("program{EXE_SUFFIX}"));
        let source = as_argument(source);
        for (index, &(mut step, Template(ref words))) in self.commands.iter().enumerate() {
            let filled = Vec::from_iter(words.iter().map(|word| fill(word, &source, &out)));
            let input = if step == Step::Run { input } else { &[] };
            let is_hanging = submission.record().hanging == Some(index);
            let (mut status, output, messages) = match is_hanging {
                true => (Err(Fault::Hangs), Vec::new(), Vec::new()),
                false => execute(submission, &filled, input, self.time_limit)?,
            };
            // A file that cannot be started leaves no message, unlike a script that exits with 127.
            let is_not_started = matches!(status, Err(Fault::NotStarted(_))) && messages.is_empty();
            if is_not_started && words[0].contains(OUT) {
                (step, status) = (Step::Build, Err(Fault::NoExecutable));
            }
            let successes = index + usize::from(matches!(status, Ok(0)));
            if successes == index || successes == count {
                return Ok(Attempt { step, status, output, messages, successes });
            }
        }
        unreachable!("`count` is from 1 to the number of commands")
    }
}

/// A command's status, its output and its messages.
type Outcome = (Result<i32, Fault>, Vec<u8>, Vec<u8>);

fn execute(
    submission: &Submission,
    words: &[OsString],
    input: &[u8],
    time_limit: Duration,
) -> Result<Outcome, Failure> {
    let program = Path::new(&words[0]);
    // Systems differ in the folder from which they look for `./compile`.
    let folder = submission.folder.as_ref();
    let own = folder.filter(|_| program.components().count() > 1).map(|it| it.join(program));
    let path = own.as_deref().unwrap_or(program);
    let mut command = process::child(path);
    command.args(&words[1..]);
    if let Some(folder) = folder {
        command.current_dir(folder).env("PWD", folder);
    }
    match supervised(command, input, time_limit) {
        Ok(Run { ending, stdout, stderr }) => Ok((status(ending), stdout, stderr)),
        Err(error) => {
            let reason = format!("cannot run `{}`: {error}", program.display());
            match error.kind() {
                // Ctrl-C, or a machine that is out of room, is no fault of the tool.
                Interrupted | OutOfMemory | StorageFull | WouldBlock => Err(Failure::error(reason)),
                NotFound if program.components().count() > 1 && path.is_file() => {
                    let cause = "its `#!` line names a missing interpreter, or ends in CRLF";
                    let reason = format!("cannot run `{}`: {cause}", program.display());
                    Ok((Err(Fault::NotStarted(reason)), Vec::new(), Vec::new()))
                }
                _ => Ok((Err(Fault::NotStarted(reason)), Vec::new(), Vec::new())),
            }
        }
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
                 give the flag once for each step, or put the steps in a script"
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
