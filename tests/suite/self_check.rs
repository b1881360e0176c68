//! Checks of the suite itself: no test is left out, and no skip or wrong result passes.

use libtest_mimic::Completion;

use crate::harness::{Test, run_one, tests};
use crate::support::{
    Engine, Sandbox, TestFile, check_all, entries, files_below, project_path, require,
    require_path, require_variable,
};

pub fn tests() -> Vec<Test> {
    tests![
        no_test_is_left_out_of_the_build,
        what_is_missing_skips_a_test_or_fails_it_in_ci,
        what_is_present_lets_a_test_go_on,
        a_test_program_that_expects_the_wrong_thing_fails,
        every_diagnostics_snapshot_has_its_source_file,
    ]
}

/// Rust reports a function that is in no list. It says nothing of a file that is not a module, or
/// of a function marked as a test for its own harness, which it leaves out of this build.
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

fn a_test_program_that_expects_the_wrong_thing_fails() {
    let passes = |comments: &str| {
        let sandbox = Sandbox::with("prog.tiny", format!("print 1 ; print input ;\n{comments}"));
        TestFile::read(&sandbox.path("prog.tiny")).check(&Engine::Interpreter).is_ok()
    };
    let right = "# stdout: 1\n# stderr: end of input\n# status: 3\n";
    assert!(passes(right));
    for (from, to) in [("1", "2"), ("end of", "start of"), ("# stderr", "# note"), ("3", "0")] {
        assert!(!passes(&right.replace(from, to)), "{from:?} was changed to {to:?}");
    }
}

/// A snapshot whose source file has been renamed or removed is compared with nothing.
fn every_diagnostics_snapshot_has_its_source_file() {
    let mut snapshots = files_below(&project_path("tests/diagnostics"));
    snapshots.retain(|path| path.extension().is_some_and(|extension| extension == "snap"));
    check_all(snapshots, |snapshot| {
        let name = snapshot.file_stem().unwrap().to_str().unwrap().trim_start_matches("check@");
        match snapshot.parent().unwrap().with_file_name(name).exists() {
            true => Ok(()),
            false => Err(format!("{} has no source file", snapshot.display())),
        }
    });
}
