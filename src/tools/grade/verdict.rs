//! The verdict on a test, and its wording in a report.

use std::path::PathBuf;
use std::time::Duration;

use super::difference::{Difference, SHOWN_CHARACTERS, lines};
use super::tool::MAX_OUTPUT_MIB;
use crate::base::diagnostic::clip;

/// A report shows this many lines of a tool's messages.
const SHOWN_MESSAGES: usize = 5;

/// The results of one submission, in the order of the suite.
pub struct Marks {
    pub name: String,
    pub tests: Vec<Graded>,
}

pub struct Graded {
    pub program: PathBuf,
    pub verdict: Verdict,
    pub time: Duration,
}

pub enum Verdict {
    Passed,
    Failed(Finding, Option<Box<Shrunk>>),
    /// The test has no right answer, for this reason. That is no fault of the tool.
    Unusable(String),
}

/// What a tool did wrong.
#[derive(Clone)]
pub struct Finding {
    pub step: Step,
    pub fault: Fault,
    pub difference: Option<Difference>,
    /// The first lines that the tool wrote on standard error.
    pub messages: Vec<String>,
}

/// A small program on which the tool fails in the same way.
pub struct Shrunk {
    pub program: String,
    pub input: String,
    pub finding: Finding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Prepare,
    Build,
    Check,
    Run,
}

#[derive(Clone)]
pub enum Fault {
    WrongOutput,
    /// The tool ended with this status, though nothing is wrong with the program.
    Status(i32),
    /// The tool did not refuse a program that has this error.
    Accepted(String),
    /// The program fails before it prints, and the tool gave no sign of that.
    Silent,
    /// The command at this index failed where it should, but is not known to do anything else.
    AlwaysFails(usize),
    /// A command could not be started, for this reason.
    NotStarted(String),
    NoExecutable,
    Crashed(&'static str),
    TimedOut,
    /// The command was not tried, since it hangs on everything.
    Hangs,
    Flooded,
    LeftChildren,
}

impl Verdict {
    pub fn finding(&self) -> Option<&Finding> {
        if let Verdict::Failed(finding, _) = self { Some(finding) } else { None }
    }

    /// The index of a command that must accept some right program for this test to pass.
    pub fn doubted_command(&self) -> Option<usize> {
        if let Fault::AlwaysFails(command) = self.finding()?.fault { Some(command) } else { None }
    }
}

impl Finding {
    pub fn new(step: Step, fault: Fault, difference: Option<Difference>, messages: &[u8]) -> Self {
        let shown = |line| clip(String::from_utf8_lossy(line).chars(), SHOWN_CHARACTERS);
        let messages = lines(messages).take(SHOWN_MESSAGES).map(shown).collect();
        Finding { step, fault, difference, messages }
    }

    pub fn is_like(&self, other: &Finding) -> bool {
        let kind = |it: &Finding| (it.step, it.fault.name(), it.is_about_white_space());
        kind(self) == kind(other)
    }

    fn is_about_white_space(&self) -> bool {
        let is_white_space = self.difference.as_ref().is_some_and(|it| it.is_white_space);
        matches!(self.fault, Fault::WrongOutput) && is_white_space
    }

    pub fn headline(&self) -> String {
        let step = if self.step == Step::Prepare { "preparation" } else { self.step.name() };
        match &self.fault {
            _ if self.is_about_white_space() => "the output differs only in white space".into(),
            Fault::WrongOutput => "the output is wrong".into(),
            Fault::Status(status) => format!("the {step} failed with status {status}"),
            Fault::Accepted(error) => {
                format!("a wrong program was accepted, with status 0: {error}")
            }
            Fault::Silent => "a run-time error got no message and no failing status".into(),
            Fault::AlwaysFails(_) => {
                format!("the {step} accepts no right program, so failing on this one earns no mark")
            }
            Fault::NotStarted(reason) => format!("the {step} could not start: {reason}"),
            Fault::NoExecutable => "the build made nothing that can be run".into(),
            Fault::Crashed(cause) => format!("the {step} crashed with {cause}"),
            Fault::TimedOut => format!("the {step} did not end in time"),
            Fault::Hangs => {
                format!("the {step} was skipped, since it hangs even on a trivial program")
            }
            Fault::Flooded => format!("the {step} wrote more than {MAX_OUTPUT_MIB} MiB"),
            Fault::LeftChildren => format!("the {step} left a process running"),
        }
    }
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Step::Prepare => "prepare",
            Step::Build => "build",
            Step::Check => "check",
            Step::Run => "run",
        }
    }
}

impl Fault {
    pub fn name(&self) -> &'static str {
        match self {
            Fault::WrongOutput => "wrong-output",
            Fault::Status(_) => "status",
            Fault::Accepted(_) => "accepted",
            Fault::Silent => "silent",
            Fault::AlwaysFails(_) => "always-fails",
            Fault::NotStarted(_) => "not-started",
            Fault::NoExecutable => "no-executable",
            Fault::Crashed(_) => "crash",
            Fault::TimedOut | Fault::Hangs => "timeout",
            Fault::Flooded => "flood",
            Fault::LeftChildren => "children",
        }
    }
}
