//! The programs in `examples`.

use std::fs;
use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{Engine, Execution, Sandbox, entries, files_below, project_path};

/// This input is enough for every example to run to its end.
const INPUT: &str = "6 5 4 3 2 1 7 8 9 10 0\n";

pub fn tests() -> Vec<Test> {
    let mut tests = tests![the_tiny_examples_give_their_results];
    for path in entries(&project_path("examples")) {
        let file = path.file_name().unwrap().to_str().unwrap();
        for engine in engines_for(&path) {
            let name = format!("{file}::{}", engine.name());
            let file = format!("examples/{file}");
            tests.push(Test::new(name, move || runs_as_interpreted(&file, &engine)));
        }
    }
    tests
}

fn the_tiny_examples_give_their_results() {
    let sandbox = with_examples();
    for (name, input, expected) in [
        ("copy", "9 8 7 6 5 4 3 2 1 0 -1", "9 8 7 6 5 4 3 2 1 0"),
        ("triangle", "100", "5050"),
        ("factorials", "6", "1 2 6 24 120 720"),
        ("collatz", "6", "6 3 10 5 16 8 4 2 1"),
        ("sieve", "1000", "168 primes up to 1000"),
        ("sort", "5 -2 9 5 0 7 1", "-2 0 1 5 5 7 9"),
        ("queens", "4", "b1 d2 a3 c4 2 ways in all"),
        ("wages", "1", "4096"),
        ("walks", "2", "2 walks of 2 steps"),
    ] {
        let output = sandbox.tiny(&format!("examples/{name}.tiny")).stdin(input).succeeds();
        assert_eq!(output.trim_end().replace('\n', " "), expected);
    }
}

/// The example runs without a warning or an error, and prints what the interpreter does.
fn runs_as_interpreted(file: &str, engine: &Engine) {
    engine.require_tools();
    let sandbox = with_examples();
    let Execution { warnings, outcome } = engine.execute(&sandbox, file, "", INPUT);
    assert_eq!(warnings, "");
    assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{outcome}");
    assert!(!outcome.stdout.is_empty(), "{outcome}");
    if *engine != Engine::Interpreter {
        assert_eq!(outcome.stdout, sandbox.tiny(file).stdin(INPUT).succeeds());
    }
}

/// The engines that can run a file. There are none if it is not a program.
fn engines_for(path: &Path) -> Vec<Engine> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("stack") => vec![Engine::Interpreter],
        Some("tiny" | "imp") => {
            let text = fs::read_to_string(path).unwrap();
            // Of the languages, only structured Tiny has `assign`.
            Engine::all(text.contains("assign "))
        }
        _ => Vec::new(),
    }
}

/// A folder with a copy of `examples`.
pub fn with_examples() -> Sandbox {
    let sandbox = Sandbox::empty();
    for path in files_below(&project_path("examples")) {
        sandbox.write(path.strip_prefix(project_path("")).unwrap(), fs::read(&path).unwrap());
    }
    sandbox
}
