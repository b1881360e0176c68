//! The results, for people and for other programs.

mod data;
mod text;

use super::suite::Suite;
use super::verdict::{Finding, Graded, Marks, Verdict};
use crate::base::diagnostic::Color;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each failure and a total, or the table of a class
    Text,
    /// A row of marks for each submission, for a spreadsheet
    Csv,
    /// Data for other programs
    Json,
    /// XML, as CI services read it
    Junit,
    /// The results.json of that service, for one submission
    Gradescope,
}

pub enum Results {
    One(Marks),
    /// There is at least one submission.
    Class(Vec<Marks>),
}

impl Results {
    pub fn all(&self) -> &[Marks] {
        match self {
            Results::One(marks) => std::slice::from_ref(marks),
            Results::Class(class) => class,
        }
    }

    pub fn report(&self, suite: &Suite, format: Format, color: Color) -> String {
        match (format, self) {
            (Format::Text, Results::One(marks)) => text::failures(suite, marks, color),
            (Format::Text, Results::Class(class)) => text::table(suite, class, color),
            (Format::Csv, _) => data::csv(self.all()),
            (Format::Json, _) => data::json(suite, self),
            (Format::Junit, _) => data::junit(suite, self),
            (Format::Gradescope, _) => data::gradescope(&self.all()[0]),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub unusable: usize,
}

impl Tally {
    pub fn of<'a>(tests: impl IntoIterator<Item = &'a Graded>) -> Tally {
        let mut tally = Tally::default();
        tests.into_iter().for_each(|test| tally.add(&test.verdict));
        tally
    }

    pub fn add(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(..) => self.failed += 1,
            Verdict::Unusable(_) => self.unusable += 1,
        }
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.unusable
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)?;
        if self.unusable > 0 { write!(f, ", {} unusable", self.unusable) } else { Ok(()) }
    }
}

fn headline(verdict: &Verdict) -> Option<String> {
    match verdict {
        Verdict::Passed => None,
        Verdict::Failed(finding, _) => Some(finding.headline()),
        Verdict::Unusable(reason) => Some(reason.clone()),
    }
}

/// The lines that follow the headline of a failure.
fn details(verdict: &Verdict) -> Vec<String> {
    let Verdict::Failed(finding, shrunk) = verdict else { return Vec::new() };
    let mut lines = evidence(finding);
    if let Some(shrunk) = shrunk {
        lines.push("it also fails on this program:".into());
        lines.extend(shrunk.program.lines().map(|line| format!("    {line}")));
        lines.extend(shrunk.input.lines().map(|line| format!("input: {line}")));
        lines.extend(evidence(&shrunk.finding));
    }
    lines
}

fn evidence(finding: &Finding) -> Vec<String> {
    let shown = |line: &Option<String>| match line {
        Some(line) => format!("{line:?}"),
        None => "the end of the output".into(),
    };
    let difference = finding.difference.iter().map(|it| {
        format!("line {}: expected {}, got {}", it.line, shown(&it.expected), shown(&it.actual))
    });
    difference.chain(finding.messages.iter().map(|line| format!("stderr: {line}"))).collect()
}
