//! The reports that people read: one submission's failures, and the table of a class.

use std::cmp::Reverse;

use unicode_width::UnicodeWidthStr;

use super::{Tally, details, headline};
use crate::base::diagnostic::{Color, counted};
use crate::tools::grade::verdict::Step;
use crate::tools::grade::{Graded, Marks, Suite, Verdict};
use crate::tools::inspect::escape::plain;
use crate::tools::inspect::paint::{BOLD, RED, paint};

const HARDEST_TESTS: usize = 5;

pub fn failures(suite: &Suite, marks: &Marks, color: Color) -> String {
    // A failed preparation fails every test in the same way.
    let shown = marks.tests.iter().find(|test| is_unprepared(test)).map(std::slice::from_ref);
    let failures = shown.unwrap_or(&marks.tests).iter().map(|test| failure(test, color));
    let total = paint(BOLD, &Tally::of(&marks.tests).to_string(), color) + "\n";
    failures.chain(omissions(suite)).chain([total]).collect()
}

pub fn table(suite: &Suite, class: &[Marks], color: Color) -> String {
    const NAME: &str = "submission";
    let width = class.iter().map(|marks| plain(&marks.name).width()).fold(NAME.len(), usize::max);
    let heading = format!("{NAME:width$}  passed  failed  first failure");
    let mut text = paint(BOLD, &heading, color) + "\n";
    for Marks { name, tests } in class {
        let (name, Tally { passed, failed, .. }) = (plain(name), Tally::of(tests));
        let padding = " ".repeat(width - name.width());
        let first = tests.iter().find(|test| test.verdict.finding().is_some());
        let first = first.map(summary).unwrap_or_default();
        text += format!("{name}{padding}  {passed:6}  {failed:6}  {first}").trim_end();
        text += "\n";
    }
    text += &hardest_tests(class, color);
    text += "\n";
    let tests = &class[0].tests;
    let unusable = tests.iter().filter(|test| matches!(test.verdict, Verdict::Unusable(_)));
    text.extend(unusable.map(|test| failure(test, color)).chain(omissions(suite)));
    let flawless = class.iter().filter(|marks| Tally::of(&marks.tests).failed == 0).count();
    let (submissions, tests) = (counted(class.len(), "submission"), counted(tests.len(), "test"));
    text + &paint(BOLD, &format!("{submissions} on {tests}: {flawless} with no failure"), color)
        + "\n"
}

/// A submission that passes nothing says nothing about which tests are hard.
fn hardest_tests(class: &[Marks], color: Color) -> String {
    let working = Vec::from_iter(class.iter().filter(|marks| Tally::of(&marks.tests).passed > 0));
    let failures = |index: usize| Tally::of(working.iter().map(|marks| &marks.tests[index])).failed;
    let counts = class[0].tests.iter().enumerate().map(|(index, test)| (failures(index), test));
    let mut counts = Vec::from_iter(counts.filter(|&(count, _)| count > 0));
    if counts.is_empty() {
        return String::new();
    }
    counts.sort_by_key(|&(count, _)| Reverse(count));
    let among = counted(working.len(), "submission");
    let heading = format!("tests that fail most often, among the {among} with any marks");
    let rows = counts
        .iter()
        .take(HARDEST_TESTS)
        .map(|(count, test)| format!("{count:6}  {}\n", plain(&test.program.to_string_lossy())));
    format!("\n{}\n{}", paint(BOLD, &heading, color), String::from_iter(rows))
}

fn failure(test: &Graded, color: Color) -> String {
    let mark = match test.verdict {
        Verdict::Passed => return String::new(),
        Verdict::Failed(..) => "FAILED",
        Verdict::Unusable(_) => "UNUSABLE",
    };
    let details = details(&test.verdict).into_iter().map(|line| format!("  {}\n", plain(&line)));
    format!("{} {}\n{}", paint(RED, mark, color), summary(test), String::from_iter(details))
}

fn summary(test: &Graded) -> String {
    let place =
        if is_unprepared(test) { "every test".into() } else { test.program.to_string_lossy() };
    plain(&format!("{place}: {}", headline(&test.verdict).unwrap_or_default()))
}

fn is_unprepared(test: &Graded) -> bool {
    test.verdict.finding().is_some_and(|finding| finding.step == Step::Prepare)
}

fn omissions(suite: &Suite) -> Option<String> {
    suite.omissions().map(|line| plain(&line) + "\n")
}
