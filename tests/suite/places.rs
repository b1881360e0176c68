//! Run-time errors and failed tests say where. For each program in `tests/places`, a snapshot has
//! all that `tiny` says, and every build must write the same messages and places.

use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{Engine, Outcome, Sandbox, TestFile, programs_in, shared_messages};

const INPUT: &str = "1 2 x";
const BUILDS: [&str; 9] = [
    "-O0",
    "-O1",
    "-O2",
    "-O3",
    "-Os",
    "-Oz -m32",
    "-O2 -g",
    "-O0 -m32 --split-above=8",
    "-O2 --split-above=8",
];

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        quiet_impcore_writes_only_the_textbooks_text,
        the_short_format_has_the_place_but_no_excerpt,
        a_listing_names_its_own_line,
    ];
    for path in programs_in("tests/places") {
        let name = path.file_name().unwrap().to_str().unwrap().to_owned();
        let builds = BUILDS.map(|flags| Engine::Native(flags.into()));
        for engine in [Engine::Interpreter, Engine::Windows].into_iter().chain(builds) {
            let path = path.clone();
            tests.push(Test::new(format!("{name}::{}", engine.name()), move || {
                check(&path, &engine)
            }));
        }
    }
    tests
}

fn run(path: &Path, engine: &Engine, flags: &str) -> Outcome {
    let file = TestFile::read(path);
    let is_impcore = file.name().ends_with(".imp");
    let language_flags = if is_impcore { "--max-depth=200" } else { "--overflow=trap" };
    let flags = format!("{language_flags} {flags}");
    let outcome = engine.execute(&file.sandbox(), file.name(), &flags, INPUT).outcome;
    assert_eq!(outcome.status, 3, "{outcome}");
    outcome
}

fn check(path: &Path, engine: &Engine) {
    engine.require_tools();
    let interpreted = run(path, &Engine::Interpreter, "");
    if *engine == Engine::Interpreter {
        let source = std::fs::read_to_string(path).unwrap();
        let name = path.file_stem().unwrap().to_str().unwrap();
        return insta::assert_snapshot!(name, format!("{source}---\n{}", interpreted.stderr));
    }
    let compiled = run(path, engine, "");
    assert_eq!(compiled.stdout, interpreted.stdout);
    assert_eq!(compiled.stderr, shared_messages(&interpreted.stderr));
}

fn quiet_impcore_writes_only_the_textbooks_text() {
    let mut programs = programs_in("tests/places");
    programs.retain(|path| path.extension().unwrap() == "imp");
    for path in programs {
        let full = shared_messages(&run(&path, &Engine::Interpreter, "").stderr);
        let first_lines = full.split_inclusive('\n').filter(|line| !line.starts_with(' '));
        let first_lines: String = first_lines.collect();
        assert_ne!(first_lines, full);
        for engine in [Engine::Interpreter, Engine::Native("-O1".into())] {
            for flag in ["-q", "-qq"] {
                assert_eq!(run(&path, &engine, flag).stderr, first_lines, "{engine:?} {flag}");
            }
        }
    }
}

fn the_short_format_has_the_place_but_no_excerpt() {
    let sandbox = Sandbox::with("prog.imp", "\n (/ 1 0)");
    let outcome = sandbox.tiny("--message-format=short prog.imp").exits(3, &[]);
    assert_eq!(outcome.stderr, "Run-time error: division by zero in (/ 1 0)\n  at prog.imp:2:2\n");
}

fn a_listing_names_its_own_line() {
    let sandbox = Sandbox::with("prog.stack", "lit 1\nread\nstop\n");
    sandbox.tiny("prog.stack").stdin("x").exits(3, &["not an integer\n  at prog.stack:2:1\n"]);
}
