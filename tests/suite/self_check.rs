//! The suite itself: no test is left out unnoticed, and a skip is never taken for a pass.

use libtest_mimic::Completion;

use crate::harness::{Test, run_one, tests};
use crate::support::{check_all, entries, project_path, require, require_path, require_variable};

pub fn tests() -> Vec<Test> {
    tests![
        no_test_is_left_out_of_the_build,
        what_is_missing_skips_a_test_or_fails_it_in_ci,
        what_is_present_lets_a_test_go_on,
    ]
}

/// The compiler reports a function that is in no list, but says nothing of these two mistakes.
fn no_test_is_left_out_of_the_build() {
    let files = entries(&project_path("tests/suite")).into_iter().filter(|path| path.is_file());
    check_all(files, |path| {
        let module = path.file_stem().unwrap().to_str().unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        if text.lines().any(|line| line.trim_start().starts_with("#[test]")) {
            Err(format!("{module}.rs has `#[test]`, which never runs here: use `tests![]`"))
        } else if module != "main" && !include_str!("main.rs").contains(&format!("mod {module};")) {
            Err(format!("main.rs lacks `mod {module};`"))
        } else {
            Ok(())
        }
    });
}

fn what_is_missing_skips_a_test_or_fails_it_in_ci() {
    let bodies: [fn(); 3] = [
        || require("NO_SUCH_THING"),
        || require_path("NO_SUCH_THING"),
        || drop(require_variable("NO_SUCH_THING")),
    ];
    for body in bodies {
        let Ok(Completion::Ignored { reason: Some(reason) }) = run_one(body, false) else {
            panic!("the test was not skipped");
        };
        assert!(reason.contains("NO_SUCH_THING"), "{reason}");
        let failure = run_one(body, true).err().expect("a failure in CI");
        assert!(failure.message().unwrap().contains(&reason), "{failure:?}");
    }
}

fn what_is_present_lets_a_test_go_on() {
    let body = || {
        require("sh");
        require_path(project_path("Cargo.toml"));
        require_variable("PATH");
        panic!("the end was reached");
    };
    let failure = run_one(body, false).err().expect("a failure");
    let message = failure.message().unwrap();
    assert!(message.contains("self_check.rs:") && message.contains("was reached"), "{message}");
}
