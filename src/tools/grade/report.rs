//! The results as text, as JSON and as JUnit's XML.

use serde_json::{Value, json};

use super::suite::Suite;
use super::verdict::{Finding, Graded, Verdict};
use crate::base::diagnostic::Color;
use crate::tools::inspect::escape::{markup, plain};
use crate::tools::inspect::paint::{BOLD, RED, paint};

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub unusable: usize,
}

impl Tally {
    pub fn of(tests: &[Graded]) -> Tally {
        let mut tally = Tally::default();
        tests.iter().for_each(|test| tally.add(&test.verdict));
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

pub fn text(suite: &Suite, tests: &[Graded], color: Color) -> String {
    let mut text = String::new();
    for Graded { program, verdict, .. } in tests {
        let (mark, headline) = match verdict {
            Verdict::Passed => continue,
            Verdict::Failed(finding, _) => ("FAILED", finding.headline()),
            Verdict::Unusable(reason) => ("UNUSABLE", reason.clone()),
        };
        let headline = plain(&format!("{}: {headline}", program.display()));
        text += &format!("{} {headline}\n", paint(RED, mark, color));
        text.extend(details(verdict).iter().map(|line| format!("  {}\n", plain(line))));
    }
    text.extend(suite.omissions().map(|line| plain(&line) + "\n"));
    let Tally { passed, failed, unusable } = Tally::of(tests);
    let unusable = if unusable > 0 { format!(", {unusable} unusable") } else { String::new() };
    text + &paint(BOLD, &format!("{passed} passed, {failed} failed{unusable}"), color) + "\n"
}

pub fn json(suite: &Suite, tests: &[Graded]) -> String {
    let Tally { passed, failed, unusable } = Tally::of(tests);
    let tests = Vec::from_iter(tests.iter().map(test_as_json));
    let left_out = Vec::from_iter(suite.left_out.iter().map(|path| path.to_string_lossy()));
    let report = json!({
        "passed": passed, "failed": failed, "unusable": unusable,
        "left_out": left_out, "tests": tests,
    });
    format!("{report:#}\n")
}

pub fn junit(suite: &Suite, tests: &[Graded]) -> String {
    let Tally { failed, unusable, .. } = Tally::of(tests);
    let counts = format!(r#"tests="{}" failures="{failed}" errors="{unusable}""#, tests.len());
    let note =
        suite.omissions().map(|it| format!("    <system-out>{}</system-out>\n", markup(&it)));
    let cases = String::from_iter(tests.iter().map(test_as_junit).chain(note));
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  \
         <testsuite name=\"tinyc grade\" {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn test_as_json(Graded { program, verdict, time, .. }: &Graded) -> Value {
    let (name, reason, failure, shrunk) = match verdict {
        Verdict::Passed => ("passed", None, None, None),
        Verdict::Failed(finding, shrunk) => ("failed", None, Some(finding), shrunk.as_ref()),
        Verdict::Unusable(reason) => ("unusable", Some(reason), None, None),
    };
    json!({
        "file": program.to_string_lossy(),
        "verdict": name,
        "seconds": time.as_secs_f64(),
        "reason": reason,
        "failure": failure.map(finding_as_json),
        "shrunk": shrunk.map(|it| {
            json!({ "program": it.program, "input": it.input, "failure": finding_as_json(&it.finding) })
        }),
    })
}

fn finding_as_json(finding: &Finding) -> Value {
    json!({
        "kind": finding.fault.name(),
        "step": finding.step.name(),
        "message": finding.headline(),
        "difference": finding.difference,
        "stderr": finding.messages,
    })
}

fn test_as_junit(Graded { program, verdict, time, .. }: &Graded) -> String {
    // Many viewers show only the body, so that repeats the message.
    let element = |tag: &str, kind: &str, message: &str| {
        let message = markup(message);
        let details = String::from_iter(details(verdict).iter().map(|line| markup(line) + "\n"));
        format!("<{tag} type=\"{kind}\" message=\"{message}\">{message}\n{details}</{tag}>")
    };
    let content = match verdict {
        Verdict::Passed => String::new(),
        Verdict::Failed(finding, _) => {
            element("failure", finding.fault.name(), &finding.headline())
        }
        Verdict::Unusable(reason) => element("error", "unusable", reason),
    };
    let (name, seconds) = (markup(&program.to_string_lossy()), time.as_secs_f64());
    let attributes = format!(r#"classname="grade" name="{name}" time="{seconds:.3}""#);
    format!("    <testcase {attributes}>{content}</testcase>\n")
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
