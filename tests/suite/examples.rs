//! The programs in `examples`.

use std::fs;
use std::path::Path;

use crate::support::{Engine, Sandbox, check_all, entries, files_below, project_path, require};

#[test]
fn the_structured_examples_give_their_results() {
    let sandbox = with_examples();
    for (name, input, expected) in [
        ("copy", "9 8 7 6 5 4 3 2 1 0 -1", "9 8 7 6 5 4 3 2 1 0"),
        ("triangle", "100", "5050"),
        ("factorials", "6", "1 2 6 24 120 720"),
        ("collatz", "6", "6 3 10 5 16 8 4 2 1"),
    ] {
        let output = sandbox.tiny(&format!("examples/{name}.tiny")).stdin(input).succeeds();
        assert_eq!(output.trim_end().replace('\n', " "), expected);
    }
}

#[test]
fn every_example_runs_alike_on_every_engine() {
    const INPUT: &str = "6 5 4 3 2 1 7 8 9 10 0\n";
    let sandbox = with_examples();
    let programs = entries(&sandbox.path("examples")).into_iter().filter(|path| {
        path.extension().is_some_and(|its| its == "tiny" || its == "imp" || its == "stack")
    });
    check_all(programs, |path| {
        let file = path.to_str().unwrap();
        let expected = Engine::Interpreter.execute(&sandbox, file, "", INPUT).outcome;
        if expected.status != 0 || expected.stdout.is_empty() || !expected.stderr.is_empty() {
            return Err(expected.to_string());
        }
        engines_for(&path).iter().try_for_each(|engine| {
            let run = engine.execute(&sandbox, file, "", INPUT);
            let is_alike = run.outcome.status == 0 && run.outcome.stdout == expected.stdout;
            match is_alike && run.warnings.is_empty() {
                true => Ok(()),
                false => Err(format!("{file} on {engine:?}\n{}{}", run.warnings, run.outcome)),
            }
        })
    });
}

/// The engines that can run a file, beside the interpreter.
fn engines_for(path: &Path) -> Vec<Engine> {
    if path.extension().is_some_and(|extension| extension == "stack") {
        return Vec::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let is_structured = text.lines().any(|line| line.starts_with("program "));
    let native = ["-O0", "-O2", "-O2 -m32"].map(|flags| Some(Engine::Native(flags.into())));
    let others = [
        is_structured.then_some(Engine::StackMachine),
        require("qemu-i386").then_some(Engine::Pentium),
        require("wine").then_some(Engine::Windows),
    ];
    native.into_iter().chain(others).flatten().collect()
}

/// A folder with a copy of `examples`.
pub fn with_examples() -> Sandbox {
    let sandbox = Sandbox::empty();
    for path in files_below(&project_path("examples")) {
        sandbox.write(path.strip_prefix(project_path("")).unwrap(), fs::read(&path).unwrap());
    }
    sandbox
}
