//! The middle end, as `--emit=core` shows it.
//!
//! Lowering has snapshots of the programs in `tests/core`. Each pass has a folder in
//! `tests/passes`, whose files carry their own expectations, and run interpreted and compiled.

use crate::harness::{Test, tests};
use crate::support::{Engine, Sandbox, TestFile, project_path};

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_calculator_is_lowered,
        structured_tiny_is_lowered,
        impcore_is_lowered,
        procedural_tiny_is_lowered,
        names_that_change_their_meaning_are_looked_up_at_run_time,
        every_optimization_has_file_tests,
        the_level_chooses_the_passes_unless_a_flag_does,
        the_core_tree_is_only_text,
    ];
    tests.extend(TestFile::all_in("tests/passes").into_iter().map(|file| {
        Test::new(format!("{}::{}", file.folder(), file.name()), move || {
            check_pass(&file).unwrap_or_else(|complaint| panic!("{complaint}"))
        })
    }));
    tests
}

fn check_pass(file: &TestFile) -> Result<(), String> {
    file.check_core()?;
    file.check(&Engine::Interpreter)?;
    // A level among the file's own flags comes later, and wins.
    let native = |level| Engine::Native(format!("{level} {}", file.build_flags()));
    ["-O0", "-O2"].into_iter().try_for_each(|level| file.check(&native(level)))
}

/// Compares the core tree of a program with its snapshot, which shows the flags and the source too.
#[track_caller]
fn check(snapshot: &str, file: &str, flags: &str) {
    let source = std::fs::read_to_string(project_path("tests/core").join(file)).unwrap();
    let core = Sandbox::empty().tinyc(&format!("--emit=core {flags} -")).stdin(&source).succeeds();
    insta::assert_snapshot!(snapshot, format!("{source}--- {flags}\n{core}"));
}

fn the_calculator_is_lowered() {
    check("calc", "lower_calc.tiny", "-O0");
    check("calc_with_traps", "lower_calc.tiny", "-O0 --overflow=trap");
}

fn structured_tiny_is_lowered() {
    check("structured", "lower_structured.tiny", "-O0");
}

fn impcore_is_lowered() {
    check("impcore", "lower_impcore.imp", "-O0");
}

fn procedural_tiny_is_lowered() {
    check("procedural", "lower_procedural.tiny", "-O0");
}

fn names_that_change_their_meaning_are_looked_up_at_run_time() {
    check("late_binding", "late_binding.imp", "-O0");
}

fn every_optimization_has_file_tests() {
    let refusal = Sandbox::empty().tinyc("--core-passes=peal -").exits(2, &["no pass `peal`"]);
    let names = refusal.stderr.split_once("any of ").unwrap().1.trim_end();
    for name in names.split(", ") {
        assert!(project_path("tests/passes").join(name).is_dir(), "`{name}` has no tests");
    }
}

fn the_level_chooses_the_passes_unless_a_flag_does() {
    let peels = |flags: &str| {
        let sandbox = Sandbox::empty();
        let core =
            sandbox.tinyc("--emit=core").words(flags).arg(project_path("examples/fibonacci.imp"));
        core.succeeds().contains(".base_cases")
    };
    for flags in ["-O2", "-O3", "-O0 --core-passes=promote,peel", "--passes=dce --core-passes=peel"]
    {
        assert!(peels(flags), "{flags}");
    }
    for flags in
        ["-O1", "-Os", "-O2 -fno-inline", "-O2 --core-passes=none", "-O2 --core-passes=bounds"]
    {
        assert!(!peels(flags), "{flags}");
    }
}

fn the_core_tree_is_only_text() {
    for format in ["dot", "svg", "json"] {
        let flags = format!("--emit=core --format={format} -");
        Sandbox::empty()
            .tinyc(&flags)
            .stdin("print 1 ;")
            .exits(2, &["the core tree is shown only as text"]);
    }
}
