//! What `tinyc check` says of the mistakes of people who know C, Python or Pascal.
//!
//! Each line of a file in `tests/mistakes` is one mistake. It takes the place of `@` in the latest
//! program above it, which is a line that starts with `>`. In both, `⏎` is a line end. The `¤` of a
//! program is a place for a second, unrelated error.

use std::fs;

use serde_json::Value;

use crate::diagnostics::apply;
use crate::harness::Test;
use crate::slips::{check, errors};
use crate::support::{check_all, project_path};

pub fn tests() -> Vec<Test> {
    let mut tests = Vec::new();
    for language in ["calc", "structured", "procedural"] {
        let mut add = |name: &str, test: fn(&str)| {
            tests.push(Test::new(format!("{language}::{name}"), move || test(language)));
        };
        add("each_gets_one_message", each_gets_one_message);
        add("each_repair_gives_a_correct_program", each_repair_gives_a_correct_program);
        add("none_hides_another_error", none_hides_another_error);
    }
    tests
}

struct Case {
    mistake: String,
    program: String,
    diagnostics: Vec<Value>,
}

fn cases(language: &str, other_operand: &str) -> Vec<Case> {
    let file = fs::read_to_string(project_path(format!("tests/mistakes/{language}.txt"))).unwrap();
    let (mut frame, mut mistakes, mut programs) = ("", Vec::new(), Vec::new());
    for line in file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if let Some(program) = line.strip_prefix("> ") {
            frame = program;
        } else {
            mistakes.push(line.to_owned());
            programs.push(frame.replace('@', line).replace('¤', other_operand).replace('⏎', "\n"));
        }
    }
    let reports = check(&programs, language, &format!("--lang {language}"));
    let all = mistakes.into_iter().zip(programs).zip(reports);
    all.map(|((mistake, program), diagnostics)| Case { mistake, program, diagnostics }).collect()
}

/// After a deliberate change, run with `INSTA_UPDATE=always` and read the diff.
fn each_gets_one_message(language: &str) {
    let mut shown = String::new();
    for Case { mistake, diagnostics, .. } in cases(language, "0") {
        let [diagnostic] = &diagnostics[..] else { panic!("{mistake}\n{diagnostics:#?}") };
        let rendered = diagnostic["rendered"].as_str().unwrap();
        let advice = rendered.lines().skip_while(|line| !line.trim_start().starts_with("= "));
        shown += &format!("{mistake}\n  {}\n", rendered.lines().next().unwrap());
        shown.extend(advice.flat_map(|line| [line, "\n"]));
    }
    insta::assert_snapshot!(format!("{language}"), shown);
}

fn each_repair_gives_a_correct_program(language: &str) {
    let cases = cases(language, "0");
    let repairable = cases.iter().filter(|case| !case.diagnostics[0]["repair"].is_null());
    let repaired =
        Vec::from_iter(repairable.map(|case| apply(&case.diagnostics[0]["repair"], &case.program)));
    assert!(repaired.len() > cases.len() / 4, "only {} repairs", repaired.len());
    let reports = check(&repaired, language, &format!("--lang {language}"));
    check_all(repaired.iter().zip(&reports), |(text, report)| match errors(report).first() {
        Some(error) => Err(format!("{} in\n{text}", error["message"])),
        None => Ok(()),
    });
}

fn none_hides_another_error(language: &str) {
    check_all(&cases(language, "unheardOf"), |Case { program, diagnostics, .. }| {
        let is_the_other = |it: &Value| it["message"].as_str().unwrap().contains("`unheardOf`");
        match &diagnostics[..] {
            [_, other] if is_the_other(other) => Ok(()),
            _ => Err(format!("{} diagnostics for\n{program}", diagnostics.len())),
        }
    });
}
