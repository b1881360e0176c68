//! The reports that programs read: CSV, JSON, JUnit's XML and Gradescope's `results.json`.

use serde_json::{Value, json};

use super::{Results, Tally, details, headline};
use crate::tools::grade::verdict::Finding;
use crate::tools::grade::{Graded, Marks, Suite, Verdict};
use crate::tools::inspect::escape::markup;

pub fn csv(class: &[Marks]) -> String {
    let heading = ["submission", "passed", "failed", "unusable", "total"].map(String::from);
    let programs = class[0].tests.iter().map(|test| as_text(&test.program.to_string_lossy()));
    let mut rows = vec![Vec::from_iter(heading.into_iter().chain(programs))];
    for Marks { name, tests } in class {
        let tally = Tally::of(tests);
        let counts = [tally.passed, tally.failed, tally.unusable, tally.total()];
        let marks = tests.iter().map(|test| match test.verdict {
            Verdict::Passed => "1".into(),
            Verdict::Failed(..) => "0".into(),
            Verdict::Unusable(_) => String::new(),
        });
        let row = [as_text(name)].into_iter().chain(counts.map(|count| count.to_string()));
        rows.push(row.chain(marks).collect());
    }
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().for_each(|row| writer.write_record(row).expect("the rows are equally long"));
    String::from_utf8_lossy(&writer.into_inner().expect("memory takes any write")).into_owned()
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe marks it as text.
fn as_text(cell: &str) -> String {
    let is_formula =
        cell.starts_with(['\t', '\r']) || cell.trim().starts_with(['=', '+', '-', '@']);
    if is_formula { format!("'{cell}") } else { cell.to_owned() }
}

pub fn json(suite: &Suite, results: &Results) -> String {
    let of_one = |Marks { name, tests }: &Marks| {
        let Tally { passed, failed, unusable } = Tally::of(tests);
        json!({
            "submission": name, "passed": passed, "failed": failed, "unusable": unusable,
            "tests": Vec::from_iter(tests.iter().map(test_as_json)),
        })
    };
    let mut report = match results {
        Results::One(marks) => of_one(marks),
        Results::Class(class) => json!({ "submissions": Vec::from_iter(class.iter().map(of_one)) }),
    };
    report["left_out"] = suite.left_out.iter().map(|path| path.to_string_lossy()).collect();
    format!("{report:#}\n")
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

pub fn junit(suite: &Suite, results: &Results) -> String {
    let counts = |tally: Tally| {
        let Tally { failed, unusable, .. } = tally;
        format!(r#"tests="{}" failures="{failed}" errors="{unusable}""#, tally.total())
    };
    let suites = results.all().iter().map(|Marks { name, tests }| {
        let (name, class) = match results {
            Results::One(_) => ("tinyc grade".into(), "grade".into()),
            Results::Class(_) => (markup(name), markup(name)),
        };
        let note =
            suite.omissions().map(|it| format!("    <system-out>{}</system-out>\n", markup(&it)));
        let cases = String::from_iter(tests.iter().map(|it| test_as_junit(it, &class)).chain(note));
        format!(
            "  <testsuite name=\"{name}\" {}>\n{cases}  </testsuite>\n",
            counts(Tally::of(tests))
        )
    });
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n{}</testsuites>\n",
        counts(Tally::of(results.all().iter().flat_map(|marks| &marks.tests))),
        String::from_iter(suites)
    )
}

fn test_as_junit(Graded { program, verdict, time, .. }: &Graded, class: &str) -> String {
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
    let attributes = format!(r#"classname="{class}" name="{name}" time="{seconds:.3}""#);
    format!("    <testcase {attributes}>{content}</testcase>\n")
}

/// Each usable test is worth one point.
pub fn gradescope(Marks { tests, .. }: &Marks) -> String {
    let tally = Tally::of(tests);
    let tests = tests.iter().map(|Graded { program, verdict, .. }| {
        let output = Vec::from_iter(headline(verdict).into_iter().chain(details(verdict)));
        json!({
            "name": program.to_string_lossy(),
            "score": u8::from(matches!(verdict, Verdict::Passed)),
            "max_score": u8::from(!matches!(verdict, Verdict::Unusable(_))),
            "output": output.join("\n"),
        })
    });
    let tests = Vec::from_iter(tests);
    format!("{:#}\n", json!({ "score": tally.passed, "output": tally.to_string(), "tests": tests }))
}
