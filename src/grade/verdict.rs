//! What came of a test, and the words for it.

use std::path::PathBuf;
use std::time::Duration;

use serde::Serialize;

use crate::base::diagnostic::clip;
use crate::base::os::supervise::MAX_OUTPUT_MIB;

/// A report shows this many characters of a line, and this many lines of a tool's messages.
const SHOWN_CHARACTERS: usize = 120;
const SHOWN_MESSAGES: usize = 5;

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
pub struct Finding {
    pub step: Step,
    pub fault: Fault,
    pub difference: Option<Difference>,
    /// These are the first lines that the tool wrote on standard error.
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
    Build,
    Run,
}

pub enum Fault {
    WrongOutput,
    /// The tool ended with this status, though nothing is wrong with the program.
    Status(i32),
    /// The tool did not refuse a program that has this error.
    Accepted(String),
    NoExecutable,
    Crashed(&'static str),
    TimedOut,
    Flooded,
    LeftChildren,
}

/// The first line in which two outputs differ. An output that has ended has `None` there.
#[derive(Serialize)]
pub struct Difference {
    pub line: usize,
    pub expected: Option<String>,
    pub actual: Option<String>,
}

impl Finding {
    pub fn new(step: Step, fault: Fault, difference: Option<Difference>, messages: &[u8]) -> Self {
        let shown = |line| clip(String::from_utf8_lossy(line).chars(), SHOWN_CHARACTERS);
        let messages = lines(messages).take(SHOWN_MESSAGES).map(shown).collect();
        Finding { step, fault, difference, messages }
    }

    pub fn is_like(&self, other: &Finding) -> bool {
        self.step == other.step && self.fault.name() == other.fault.name()
    }

    pub fn headline(&self) -> String {
        let step = self.step.name();
        match &self.fault {
            Fault::WrongOutput => "the output is wrong".into(),
            Fault::Status(status) => format!("the {step} failed with status {status}"),
            Fault::Accepted(error) => format!("a wrong program was accepted: {error}"),
            Fault::NoExecutable => "the build made nothing that can be run".into(),
            Fault::Crashed(cause) => format!("the {step} crashed with {cause}"),
            Fault::TimedOut => format!("the {step} did not end in time"),
            Fault::Flooded => format!("the {step} wrote more than {MAX_OUTPUT_MIB} MiB"),
            Fault::LeftChildren => format!("the {step} left a process running"),
        }
    }
}

impl Step {
    pub fn name(self) -> &'static str {
        match self {
            Step::Build => "build",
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
            Fault::NoExecutable => "no-executable",
            Fault::Crashed(_) => "crash",
            Fault::TimedOut => "timeout",
            Fault::Flooded => "flood",
            Fault::LeftChildren => "children",
        }
    }
}

impl Difference {
    pub fn first(expected: &[u8], actual: &[u8]) -> Option<Difference> {
        let (mut expected, mut actual) = (lines(expected), lines(actual));
        let pairs = std::iter::repeat_with(|| (expected.next(), actual.next()));
        let mut pairs = pairs.take_while(|pair| *pair != (None, None)).enumerate();
        let (index, (expected, actual)) = pairs.find(|(_, (one, other))| one != other)?;

        // A long line is shown from just before the difference.
        let bytes = std::iter::zip(expected.unwrap_or_default(), actual.unwrap_or_default());
        let same = bytes.take_while(|(one, other)| one == other).count();
        let skipped = same.saturating_sub(SHOWN_CHARACTERS / 2);
        let shown = |line: &[u8]| {
            let end = line.len().min(skipped + SHOWN_CHARACTERS);
            let mark = |is_cut| if is_cut { "…" } else { "" };
            let text = String::from_utf8_lossy(&line[skipped..end]);
            format!("{}{text}{}", mark(skipped > 0), mark(end < line.len()))
        };
        Some(Difference {
            line: index + 1,
            expected: expected.map(shown),
            actual: actual.map(shown),
        })
    }
}

/// Editors differ in line ends, byte-order marks and the end of the last line, so those don't count.
fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    text.split_inclusive(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line))
}
