//! Running a command to its end, within limits on its time and its output.

use std::ffi::OsStr;
use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::first_missing;

/// This catches hangs. It is far too long to measure anything.
pub(super) const TIME_LIMIT: Duration = Duration::from_secs(120);
const OUTPUT_LIMIT: u64 = 256 << 20;
const WATCH_INTERVAL: Duration = Duration::from_millis(100);

/// A command that has not started. Its standard input is empty unless it is given one.
#[must_use]
pub struct Invocation {
    command: Command,
    /// Standard output and standard error. Files, unlike pipes, need no threads to drain them.
    captures: [File; 2],
    time_limit: Duration,
}

/// A command that has started.
#[must_use]
pub struct Running {
    child: Child,
    invocation: Invocation,
}

/// What a command did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The exit status or, as in a shell, 128 plus the signal that ended it. A command that passes
    /// a limit is killed.
    pub status: i32,
    /// Standard output, as text.
    pub stdout: String,
    /// Standard output, byte for byte.
    pub stdout_bytes: Vec<u8>,
    /// Standard error, as text.
    pub stderr: String,
    command: String,
}

impl Invocation {
    pub(super) fn new(program: &OsStr, folder: &Path) -> Invocation {
        let captures = [(); 2].map(|()| tempfile::tempfile().unwrap());
        let [stdout, stderr] = captures.each_ref().map(|file| file.try_clone().unwrap());
        let mut command = Command::new(program);
        command.current_dir(folder).env_remove("NO_COLOR").process_group(0);
        command.stdin(Stdio::null()).stdout(stdout).stderr(stderr);
        Invocation { command, captures, time_limit: TIME_LIMIT }
    }

    /// Adds arguments, which are split as a shell would.
    pub fn words(mut self, arguments: &str) -> Invocation {
        self.command.args(shlex::split(arguments).expect("quotes pair up"));
        self
    }

    /// Adds one argument as it is.
    pub fn arg(mut self, argument: impl AsRef<OsStr>) -> Invocation {
        self.command.arg(argument);
        self
    }

    /// Sets an environment variable.
    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Invocation {
        self.command.env(name, value);
        self
    }

    /// Gives the whole of standard input.
    pub fn stdin(self, input: impl AsRef<[u8]>) -> Invocation {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(input.as_ref()).and_then(|()| file.rewind()).unwrap();
        self.stdin_from(file)
    }

    /// Connects standard input to a file or a pipe.
    pub fn stdin_from(mut self, source: impl Into<Stdio>) -> Invocation {
        self.command.stdin(source);
        self
    }

    /// Sends standard output to a file or a pipe, and not to the outcome.
    pub fn stdout_to(mut self, sink: impl Into<Stdio>) -> Invocation {
        self.command.stdout(sink);
        self
    }

    /// Replaces the usual time limit.
    pub fn time_limit(self, time_limit: Duration) -> Invocation {
        Invocation { time_limit, ..self }
    }

    /// Starts the command, in a process group of its own.
    #[track_caller]
    pub fn start(mut self) -> Running {
        match self.command.spawn() {
            Ok(child) => Running { child, invocation: self },
            Err(error) => panic!("cannot start {:?}: {error}", self.command),
        }
    }

    /// Runs the command to its end.
    #[track_caller]
    pub fn run(self) -> Outcome {
        self.start().finish()
    }

    /// Runs the command, which must succeed, and gives its standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.exits(0, &[]).stdout
    }

    /// Runs the command, which must end with `status` and write `messages` to standard error, in
    /// that order.
    #[track_caller]
    pub fn exits(self, status: i32, messages: &[&str]) -> Outcome {
        let outcome = self.run();
        assert!(outcome.status == status, "expected status {status}\n{outcome}");
        if let Some(missing) = first_missing(&outcome.stderr, messages) {
            panic!("expected {missing:?} on standard error\n{outcome}");
        }
        outcome
    }
}

impl Running {
    /// Signals the command and its children, as a terminal does.
    pub fn signal(&self, signal: libc::c_int) {
        signal_group(self.child.id(), signal);
    }

    /// Waits for the command to end.
    pub fn finish(self) -> Outcome {
        let Running { mut child, invocation } = self;
        let Invocation { command, captures, time_limit } = invocation;
        let group = child.id();
        let deadline = Instant::now() + time_limit;
        let is_past_a_limit = || {
            let is_flooded = |file: &File| file.metadata().unwrap().len() > OUTPUT_LIMIT;
            Instant::now() > deadline || captures.iter().any(is_flooded)
        };
        let status = std::thread::scope(|scope| {
            // Dropping the sender, once the command has ended, stops the watching thread.
            let (_sender, exit) = mpsc::channel::<()>();
            scope.spawn(move || {
                while exit.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    if is_past_a_limit() {
                        signal_group(group, libc::SIGKILL);
                    }
                }
            });
            child.wait().unwrap()
        });
        let [stdout, stderr] = captures.map(|mut file| {
            let mut bytes = Vec::new();
            file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
            bytes
        });
        Outcome {
            status: status.code().unwrap_or_else(|| 128 + status.signal().unwrap()),
            stdout: String::from_utf8_lossy(&stdout).into_owned(),
            stdout_bytes: stdout,
            stderr: String::from_utf8_lossy(&stderr).into_owned(),
            command: format!("{command:?}"),
        }
    }
}

fn signal_group(leader: u32, signal: libc::c_int) {
    // SAFETY: `killpg` takes no pointers, and the group is one that we started.
    unsafe { libc::killpg(leader as libc::pid_t, signal) };
}

impl Outcome {
    /// The diagnostics of a command that was given `--message-format=json`.
    #[track_caller]
    pub fn diagnostics(&self) -> Vec<serde_json::Value> {
        let objects: Result<_, _> = self.stderr.lines().map(serde_json::from_str).collect();
        objects.unwrap_or_else(|error| panic!("a line is not JSON: {error}\n{self}"))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "command: {}\nstatus: {}", self.command, self.status)?;
        for (name, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            let shown = &text[..text.floor_char_boundary(4000)];
            let mark = if shown.len() < text.len() { "[cut]\n" } else { "" };
            write!(f, "--- {name}\n{shown}{mark}")?;
        }
        Ok(())
    }
}
