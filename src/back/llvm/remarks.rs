//! Optimization remarks: what LLVM's passes say that they did, or could not do.
//!
//! LLVM's C interface gives only a remark's text. So the passes run in a copy of the process, once
//! for each kind of remark, with a log that names each pass as it starts.

use regex_automata::meta::Regex;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::isolate::{self, Crash};
use super::pipeline::ScalarLoop;
use super::{Library, Unit, raw_options};
use crate::base::diagnostic::quote;
use crate::base::failure::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RemarkKind {
    /// A pass changed the code.
    Passed,
    /// A pass tried, and left the code as it was.
    Missed,
    /// A pass tells what it found out, which is often the reason for a miss.
    Analysis,
}

/// Asks for the remarks of one kind, from the passes whose names match a regular expression.
#[derive(Clone, Debug)]
pub struct RemarkFilter {
    kind: RemarkKind,
    pattern: String,
    /// The code generator has much to say, and takes long to say it.
    hears_code_generator: bool,
}

/// A remark in LLVM's words.
#[derive(Serialize, Deserialize)]
pub struct RawRemark {
    pub kind: RemarkKind,
    /// The pass has the name that a trace gives it, such as `InlinerPass`.
    pub pass: String,
    /// The symbol of the function that the pass ran on.
    pub function: String,
    /// The form is `file:line:column: message`. Some messages have further lines.
    pub text: String,
}

impl RemarkKind {
    pub const ALL: [RemarkKind; 3] = [RemarkKind::Passed, RemarkKind::Missed, RemarkKind::Analysis];

    /// Clang's flag for the kind.
    pub fn flag(self) -> String {
        format!("-Rpass{}", self.suffix())
    }

    fn suffix(self) -> &'static str {
        match self {
            RemarkKind::Passed => "",
            RemarkKind::Missed => "-missed",
            RemarkKind::Analysis => "-analysis",
        }
    }
}

impl RemarkFilter {
    pub fn new(kind: RemarkKind, pattern: &str, _loaded: &Library) -> Result<Self, Failure> {
        isolate::require_copies("remarks")?;
        let filter = RemarkFilter { kind, pattern: pattern.to_owned(), hears_code_generator: true };
        let Some(complaint) = raw_options::complaint(&filter.option())? else { return Ok(filter) };
        let reason = complaint.trim_end().rsplit(": ").next().unwrap_or_default();
        let flag = kind.flag();
        let message = format!("{} is not a regular expression: {reason}", quote(pattern));
        Err(Failure::usage(message).help(format!("try `{flag}=inline`, or `{flag}='.*'` for all")))
    }

    /// Every optimization of a kind. The code generator's spills count as missed ones.
    pub fn everything(kind: RemarkKind) -> Result<RemarkFilter, Failure> {
        isolate::require_copies("remarks")?;
        let hears_code_generator = kind == RemarkKind::Missed;
        Ok(RemarkFilter { kind, pattern: ".*".into(), hears_code_generator })
    }

    /// Whether it asks for this remark of one of tinyc's own passes.
    pub fn accepts(&self, kind: RemarkKind, pass: &str) -> bool {
        kind == self.kind && Regex::new(&self.pattern).is_ok_and(|regex| regex.is_match(pass))
    }

    fn option(&self) -> String {
        format!("-pass-remarks{}={}", self.kind.suffix(), self.pattern)
    }
}

impl Unit<'_> {
    /// Optimizes the unit and generates its code, only to hear what the passes say.
    pub fn remarks(self, filter: &RemarkFilter) -> Result<Vec<RawRemark>, Failure> {
        let finished = isolate::in_copy(|| {
            let logs = ["-print-pass-numbers", "-debug-pass=Executions"].map(String::from);
            raw_options::set(&[&logs[..], &[filter.option()]].concat());
            let scalar_loops = self.optimize().ok()?;
            if filter.hears_code_generator {
                self.object();
            }
            Some(scalar_loops)
        });
        let finished = finished.map_err(|crash: Crash| Failure::error(crash.reason()))?;
        let mut remarks = read_log(&finished.printed, filter.kind);
        give_reasons(&mut remarks, finished.result.unwrap_or_default());
        Ok(remarks)
    }
}

/// Of a loop that tinyc kept scalar, LLVM says only that it was told to. This puts in the reason.
fn give_reasons(remarks: &mut [RawRemark], scalar_loops: Vec<ScalarLoop>) {
    const DISABLED: &str = ": loop not vectorized: vectorization is explicitly disabled";
    let reasons = scalar_loops
        .into_iter()
        .map(|ScalarLoop { function, place, reason }| ((function, place), reason));
    let reasons = FxHashMap::from_iter(reasons);
    for remark in remarks {
        if let Some(place) = remark.text.strip_suffix(DISABLED)
            && let mut numbers = place.rsplit(':').map_while(|number| number.parse().ok())
            && let (Some(column), Some(line)) = (numbers.next(), numbers.next())
            && let Some(reason) = reasons.get(&(remark.function.clone(), (line, column)))
        {
            remark.text = format!("{place}: {}", reason.remark());
        }
    }
}

fn read_log(log: &str, kind: RemarkKind) -> Vec<RawRemark> {
    let goes_on = |line: &&str| {
        let others = ["remark: ", " Running pass ", "[", "Pass Arguments: "];
        !line.is_empty() && !others.iter().any(|start| line.starts_with(start))
    };
    let mut remarks = Vec::new();
    let (mut pass, mut function) = ("", "");
    let mut lines = log.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(first) = line.strip_prefix("remark: ") {
            let mut text = first.to_owned();
            while let Some(further) = lines.next_if(goes_on) {
                text.extend(["\n", further]);
            }
            remarks.push(RawRemark { kind, pass: pass.into(), function: function.into(), text });
        } else if let Some(started) = optimizer_pass(line).or_else(|| machine_pass(line)) {
            (pass, function) = started;
        }
    }
    remarks
}

/// Reads ` Running pass 9 LICMPass on loop %body in function main`.
fn optimizer_pass(line: &str) -> Option<(&str, &str)> {
    let (_number, rest) = line.strip_prefix(" Running pass ")?.split_once(' ')?;
    let (pass, scope) = rest.split_once(" on ")?;
    Some((pass, scope.rsplit(' ').next()?.trim_matches(['(', ')'])))
}

/// Reads `[…] Executing Pass 'Greedy Register Allocator' on Function 'main'...`.
fn machine_pass(line: &str) -> Option<(&str, &str)> {
    let mut pieces = line.split_once("Executing Pass '")?.1.split('\'');
    Some((pieces.next()?, pieces.nth(1)?))
}
