//! Structured Tiny at its limits, on every engine, and its examples.

use crate::support::{Engine, Sandbox, check_all, project_path};

const LIMIT: usize = 10_000;

fn engines() -> [Engine; 3] {
    [Engine::Interpreter, Engine::StackMachine, Engine::Native("-O0".into())]
}

fn check(source: &str, input: &str, expected: &str) -> Result<(), String> {
    let sandbox = Sandbox::with("prog.tiny", source);
    engines().iter().try_for_each(|engine| {
        let outcome = engine.execute(&sandbox, "prog.tiny", "", input).outcome;
        if outcome.status == 0 && outcome.stdout.split_whitespace().eq(expected.split(' ')) {
            return Ok(());
        }
        Err(format!("{source:.80}\n{engine:?}: expected {expected}\n{outcome}"))
    })
}

/// A program for each way to nest, `depth` deep, with its output for the input 1.
fn nested(depth: usize) -> [(String, usize); 8] {
    let nest = |open: &str, core, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    let sum = format!("output {}", nest("(1 + ", "a", ")"));
    [
        (format!("output {}", nest("(", "a", " + 1 + 1)")), 2 * depth + 1),
        (format!("output {}", nest("-", "a", "")), 1),
        (format!("if {} then output 1 fi", nest("not (", "a = 1", ")")), 1),
        (format!("if {} then output 1 fi", nest("(", "a = 1", ") = (1 = 1)")), 1),
        (nest("if a = 1 then ", "output a", " fi"), 1),
        (nest("if a = 0 then assign x := 0 else ", "assign x := 5", " fi") + "; output x", 5),
        (nest("while a = 1 do ", "output a; assign a := 0", " od"), 1),
        // Statements and expressions are counted apart.
        (nest("if a = 1 then ", &sum, " fi"), depth + 1),
    ]
    .map(|(body, output)| (format!("program p: assign a := read; {body} end p."), output))
}

#[test]
fn every_form_nests_up_to_the_limit() {
    check_all(nested(LIMIT), |(source, output)| check(&source, "1", &output.to_string()));
}

#[test]
fn one_level_more_is_one_error() {
    for (source, _) in nested(LIMIT + 1) {
        let sandbox = Sandbox::with("prog.tiny", source);
        let outcome = sandbox.tiny("--message-format=short prog.tiny").exits(1, &["E0003"]);
        assert_eq!(outcome.stderr.lines().count(), 1, "{outcome}");
    }
}

#[test]
fn a_long_sum_is_not_nesting() {
    let source = format!("program p: output read{} end p.", " + 3 - 1".repeat(2 * LIMIT));
    check(&source, "1", &(4 * LIMIT + 1).to_string()).unwrap();
}

#[test]
fn the_examples_give_their_results() {
    let cases = [
        ("copy", "9 8 7 6 5 4 3 2 1 0 -1", "9 8 7 6 5 4 3 2 1 0"),
        ("triangle", "100", "5050"),
        ("factorials", "6", "1 2 6 24 120 720"),
        ("collatz", "6", "6 3 10 5 16 8 4 2 1"),
    ];
    check_all(cases, |(name, input, expected)| {
        let path = project_path(format!("examples/{name}.tiny"));
        check(&std::fs::read_to_string(path).unwrap(), input, expected)
    });
}
