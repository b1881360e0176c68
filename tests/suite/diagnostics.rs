//! What `tinyc check` says of each file under `tests/diagnostics`.

use std::ops::Range;

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, TestFile, check_all};

/// The most times that a file in `tests/diagnostics` uses one bad name.
const MOST_USES_OF_A_NAME: usize = 3;

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        a_repair_removes_its_diagnostic,
        the_interpreter_gives_the_same_errors,
        a_file_used_twice_gets_its_errors_once
    ];
    for file in TestFile::all_in("tests/diagnostics") {
        let name = format!("{}::{}", file.folder(), file.name());
        tests.push(Test::new(name, move || messages_match_the_snapshot(&file)));
    }
    tests
}

/// After a deliberate change, run with `INSTA_UPDATE=always` and read the diff.
fn messages_match_the_snapshot(file: &TestFile) {
    let outcome = file.sandbox().tinyc("check").words(&file.flags()).arg(file.name()).run();
    let is_rejected = outcome.stderr.lines().any(|line| line.starts_with("error"));
    assert!(outcome.status == i32::from(is_rejected), "the status is wrong\n{outcome}");

    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(file.path().with_file_name("snapshots"));
    settings.set_snapshot_suffix(file.name());
    settings.set_input_file(file.path());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let shown = format!("{}\n----- messages\n{}", file.source(), outcome.stderr);
    settings.bind(|| insta::assert_snapshot!("check", shown));
}

fn a_repair_removes_its_diagnostic() {
    let files = TestFile::all_in("tests/diagnostics");
    let repairs = files.iter().flat_map(|file| {
        let all = diagnostics(file, &file.sandbox());
        let repairable =
            all.iter().filter(|diagnostic| diagnostic["repair"]["file"] == file.name());
        repairable.map(|one| (file, one.clone(), count_alike(one, &all))).collect::<Vec<_>>()
    });
    check_all(repairs, |(file, diagnostic, count_before)| {
        let sandbox = file.sandbox();
        let mut text = file.source();
        let mut next = diagnostic.clone();
        // A bad name is reported only at its first use. Repairing that use brings the same message
        // for the next one, so the repair is applied again.
        for _ in 0..MOST_USES_OF_A_NAME {
            text = apply(&next["repair"], &text);
            sandbox.write(file.name(), &text);
            let left = diagnostics(file, &sandbox);
            if count_alike(&diagnostic, &left) < count_before {
                return Ok(());
            }
            next = left.into_iter().find(|one| one["message"] == diagnostic["message"]).unwrap();
        }
        Err(format!("{}: {} is still reported of\n{text}", file.name(), diagnostic["message"]))
    });
}

fn a_file_used_twice_gets_its_errors_once() {
    let sandbox = Sandbox::with("main.imp", "(use lib.imp)\n(use lib.imp)\n");
    sandbox.write("lib.imp", "(− 1 2)\n(val)\n(use missing.imp)\n");
    let stderr = sandbox.tinyc("check main.imp").run().stderr;
    assert_eq!(stderr.matches("error[").count(), 3, "{stderr}");
}

/// `tiny` reviews its repairs and names a doubtful language as `tinyc` does.
fn the_interpreter_gives_the_same_errors() {
    for (name, flags, source, wanted) in [
        ("a.tiny", "--strict", "print ( 9 - 4 ) ;", "there is no `-` operator"),
        ("a.tiny", "", "prorgam q: output 7 end q.", "assumed to be structured Tiny; `--lang`"),
        ("a.imp", "", "(negated(8))", "(negated 8)"),
        ("a.imp", "--strict", "(define f () (locals n) n)", "`--strict` refuses `locals`"),
        ("a.imp", "", "(begin (set) (if 2))", "this `if` has no"),
    ] {
        let sandbox = Sandbox::with(name, source);
        let checked = sandbox.tinyc("check").words(flags).arg(name).exits(1, &[wanted]);
        assert_eq!(sandbox.tiny(flags).arg(name).exits(1, &[]).stderr, checked.stderr);
    }
}

fn diagnostics(file: &TestFile, sandbox: &Sandbox) -> Vec<Value> {
    let check = sandbox.tinyc("check --message-format=json").words(&file.flags());
    let outcome = check.arg(file.name()).run();
    // A crash reports nothing, which must not pass for a repair that worked.
    assert!(matches!(outcome.status, 0 | 1), "{outcome}");
    outcome.diagnostics()
}

fn count_alike(diagnostic: &Value, all: &[Value]) -> usize {
    all.iter().filter(|other| other["message"] == diagnostic["message"]).count()
}

/// Edits the text as an editor would.
pub fn apply(repair: &Value, text: &str) -> String {
    let Range { start, end } = replaced(repair, text);
    [&text[..start], repair["replacement"].as_str().unwrap(), &text[end..]].concat()
}

/// The bytes that a repair replaces. Lines and columns count from 1, and columns are characters.
fn replaced(repair: &Value, text: &str) -> Range<usize> {
    let offset = |line: &str, column: &str| {
        let [line, column] =
            [line, column].map(|field| repair[field].as_u64().unwrap() as usize - 1);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start + text[start..].chars().take(column).map(char::len_utf8).sum::<usize>()
    };
    offset("line", "column")..offset("end_line", "end_column")
}
