//! `tinyc translate`: the built-in grammars, the stages and the command line.

use fastrand::Rng;
use serde_json::Value;

use crate::axioms::evaluated;
use crate::examples::with_examples;
use crate::grammars::translating;
use crate::harness::{Test, tests};
use crate::support::{Sandbox, require};

pub fn tests() -> Vec<Test> {
    tests![
        binary_numerals_have_their_values,
        tiny_gives_the_notes_listing_and_the_machine_runs_it,
        tiny_gives_each_of_the_notes_errors,
        tiny_agrees_with_the_compiler_on_random_programs,
        long_and_deep_programs_are_translated,
        the_let_calculator_has_scopes,
        the_lazy_evaluator_leaves_out_what_is_not_needed,
        each_stage_is_shown_for_a_program_with_errors,
        a_trace_goes_as_far_as_the_error,
        drawings_are_well_formed,
        it_needs_no_llvm_and_no_tools,
        wrong_usage_is_explained,
        no_output_replaces_a_grammar_or_follows_a_failure,
    ]
}

fn built_in(name: &str) -> String {
    Sandbox::empty().tinyc("translate --emit=grammar").arg(name).succeeds()
}

fn binary_numerals_have_their_values() {
    let grammar = built_in("binary");
    let ones = "1".repeat(63);
    for (numeral, value) in [
        ("10.1", "2.5"),
        ("0", "0"),
        ("110.0\n", "6"),
        ("0.011", "0.375"),
        (&ones, "9223372036854775807"),
    ] {
        assert_eq!(evaluated(&grammar, numeral).stdout, format!("{value}\n"));
    }
    assert!(evaluated(&grammar, &(ones + "1")).stderr.contains("overflow"));
}

fn tiny_gives_the_notes_listing_and_the_machine_runs_it() {
    let sandbox = with_examples();
    sandbox.tinyc("translate tiny examples/copy.tiny -o copy.stack").succeeds();
    let listing =
        "lit 1,load 1,lit 11,equal,not,iffalse 14,read,print,load 1,lit 1,add,save 1,goto 2,stop";
    let lines = (1..).zip(listing.split(',')).map(|(label, line)| format!("{label}: {line}\n"));
    assert_eq!(sandbox.read("copy.stack"), String::from_iter(lines));
    let output = sandbox.tiny("copy.stack").stdin("9 8 7 6 5 4 3 2 1 0 7").succeeds();
    assert_eq!(output.replace('\n', ""), "9876543210");
}

fn tiny_gives_each_of_the_notes_errors() {
    // The notes' syntax never puts an expression in the place of a statement, so this one does.
    let grammar = built_in("tiny")
        .replace("-> 'output' Expression", "-> '!' Expression -> 'output' Expression");
    for (statement, errors) in [
        ("output x", "identifier un-initialized"),
        ("assign x := x", "identifier un-initialized"),
        ("output - (1 = 1)", "Illegal type for minus"),
        ("output 1 - (1 = 1)", "Illegal type for minus"),
        ("output (1 = 1) + (1 = 1)", "Illegal type for plus"),
        ("output not 1", "Illegal type for not\nIllegal type for output"),
        ("while 1 = (1 = 1) do output 1 od", "Type clash in equal comparison"),
        ("assign x := 1 = 1", "Assignment type clash"),
        ("if 1 then output 1 else output 2 fi", "Illegal expression for if"),
        ("if 1 = 1 then ! 1 else ! 2 fi", "Statement required for if\nStatement required for if"),
        ("while 1 do ! 1 od", "Illegal expression in while\nStatement required in while"),
    ] {
        let outcome = evaluated(&grammar, &format!("program p: {statement} end p."));
        assert_eq!((outcome.status, &*outcome.stdout), (1, ""));
        let (places, messages): (Vec<_>, Vec<_>) =
            outcome.stderr.lines().map(|line| line.split_once(": ").unwrap()).unzip();
        assert!(places.iter().all(|place| place.starts_with("source:1:")), "{places:?}");
        assert_eq!(messages.join("\n"), errors);
    }
    assert_eq!(
        evaluated(&grammar, "program p: output 1 end q.").stderr,
        "source:1:1: program names don't match\n"
    );
}

/// Expands the capitals in `form`: a Statement, a Condition, a Term, a Variable or a Number.
fn random_text(form: &str, depth: u32, random: &mut Rng) -> String {
    let expand = |letter| {
        let forms: &[&str] = match letter {
            'S' => {
                &["assign V := T", "output T", "S; S", "if C then S else S fi", "while C do S od"]
            }
            'C' => &["T = T", "read = T", "not (C)", "(C) = not (C)"],
            'T' => &["V", "N", "read", "T + T", "T - (T)", "- T"],
            'V' => &["a", "b", "c_2"],
            'N' => &["0", "007", "9223372036854775807"],
            _ => return letter.to_string(),
        };
        let choices = if depth == 0 { 2 } else { forms.len() };
        random_text(forms[random.usize(..choices)], depth.saturating_sub(1), random)
    };
    form.chars().map(expand).collect()
}

fn tiny_agrees_with_the_compiler_on_random_programs() {
    const PROGRAM: &str =
        "program p: assign a := N; assign c_2 := a; assign b := read; S; S; S end p.";
    let sandbox = Sandbox::empty();
    for seed in 0..40 {
        let program = random_text(PROGRAM, 5, &mut Rng::with_seed(seed));
        let run = |arguments| sandbox.tinyc(arguments).stdin(&program).succeeds();
        let evaluator =
            ["translate tiny - --evaluate=lazy", "translate tiny - --evaluate=data-flow"];
        assert_eq!(run(evaluator[seed as usize % 2]), run("-w --emit=stack -o - -"), "{program}");
    }
}

/// Under the cap on memory, neither the code nor the table can have a copy at each node.
fn long_and_deep_programs_are_translated() {
    const COUNT: usize = 20_000;
    let statements: String = (0..COUNT).map(|it| format!("assign v{it} := {it};")).collect();
    let program = format!("program p: {statements} output {}v7 end p.", "- ".repeat(COUNT));
    let code = evaluated(&built_in("tiny"), &program).stdout;
    assert_eq!(code.lines().count(), 2 * COUNT + 3);
    assert_eq!(Sandbox::with("a.stack", code).tiny("a.stack").succeeds(), "7\n");
}

fn the_let_calculator_has_scopes() {
    let sandbox = with_examples();
    let calculator = |text| sandbox.tinyc("translate examples/grammars/let.grammar -").stdin(text);
    assert_eq!(calculator("let x = 0 in (let x = x + 3 in x ^ 2) / 2 - x").succeeds(), "4.5\n");
    let outcome = calculator("(let y = 1 in y) / y").exits(1, &[]);
    assert_eq!(outcome.stderr, "<stdin>:1:20: y is not defined\n");
}

fn the_lazy_evaluator_leaves_out_what_is_not_needed() {
    let undefined = |flags| {
        let command = "translate binary - --emit=attributes";
        Sandbox::empty()
            .tinyc(command)
            .words(flags)
            .stdin("10.1")
            .succeeds()
            .matches("undefined")
            .count()
    };
    assert_eq!(["--evaluate=lazy", "--evaluate=data-flow", ""].map(undefined), [4, 0, 0]);
}

fn each_stage_is_shown_for_a_program_with_errors() {
    let sandbox = Sandbox::with("p", "program p: output x end p.");
    for (stage, key, piece, status) in [
        ("tokens", "tokens", "1:19    <identifier> x\n", 0),
        ("tree", "nodes", ". output(1)\n. . <identifier>(1)\n. . . x(0)\n", 0),
        ("postfix", "postfix", "< < x > <identifier> > output", 0),
        ("trace", "steps", "reduce E -> < 'output' E >", 0),
        ("attributes", "nodes", "error↑ = [identifier un-initialized]", 1),
    ] {
        let show = |format| {
            sandbox
                .tinyc(&format!("translate tiny p --emit={stage} --format={format}"))
                .exits(status, &[])
        };
        assert!(show("text").stdout.contains(piece), "{}", show("text"));
        let json: Value = serde_json::from_str(&show("json").stdout).unwrap();
        assert!(json[key].as_array().unwrap().len() > 3);
    }
}

fn a_trace_goes_as_far_as_the_error() {
    let trace = |grammar: &str, source, code| {
        let outcome = translating(grammar, source, |it| it.arg("--emit=trace").exits(1, &[code]));
        Vec::from_iter(outcome.stdout.lines().last().unwrap().split_whitespace()).join(" ")
    };
    let binary = built_in("binary");
    assert_eq!(trace(&binary, "1..", "E0621"), "shift . │ N '.'");
    assert_eq!(
        trace(&binary.replace("=> 'cat'", "=> 'dog'"), "1.01", "E0623"),
        "shift dog │ < D < D D > 'dog'"
    );
}

fn drawings_are_well_formed() {
    let grammar = "W = /[^ ]+/\nskip / /\n%%\nS -> (A | ',')* ; A -> W W => '<&\">' ;";
    let with_axioms =
        format!("{grammar}\n%%\nsynthesized * : v\nS -> < '<&\">' 'W:a' 'W' > v(0) = a");
    require("dot");
    require("rsvg-convert");
    for (grammar, source, stage) in [
        (grammar, "", "tree"),
        (grammar, "a b , <c> \\", "tree"),
        (&with_axioms, "<\"&\\ b", "attributes"),
    ] {
        for (format, reader, arguments) in
            [("dot", "dot", "-Tsvg"), ("svg", "rsvg-convert", "-o picture.png")]
        {
            let flags = format!("--emit={stage} --format={format}");
            let drawing = translating(grammar, source, |it| it.words(&flags).succeeds());
            Sandbox::empty().command(reader, arguments).stdin(drawing).succeeds();
        }
    }
}

fn it_needs_no_llvm_and_no_tools() {
    let sandbox = Sandbox::empty();
    let command = sandbox.tinyc("translate binary -").env("TINYC_LLVM", "missing").env("PATH", "");
    assert_eq!(command.stdin("11").succeeds(), "3\n");
}

fn wrong_usage_is_explained() {
    let sandbox = Sandbox::with("a.grammar", "%%\nS -> => 's' ;");
    for (arguments, status, message) in [
        ("translate binary", 2, "no source"),
        ("translate - -", 2, "both be standard input"),
        ("translate binary - --format=svg", 2, "`result` has no format `svg`"),
        ("translate a.grammar - --emit=attributes", 2, "too few parts"),
        ("translate tiny.grammar -", 1, "cannot read `tiny.grammar`"),
        ("a.grammar", 1, "`tinyc translate a.grammar FILE`"),
    ] {
        sandbox.tinyc(arguments).exits(status, &[message]);
    }
    assert_eq!(sandbox.tinyc("check a.grammar binary tiny").exits(0, &[]).stderr, "");
    sandbox.write("tiny", "print x ;");
    sandbox.tinyc("check tiny").exits(1, &["E0108"]);
}

fn no_output_replaces_a_grammar_or_follows_a_failure() {
    let sandbox = Sandbox::with("out", "earlier");
    sandbox.tinyc("translate binary - -o out").stdin("2").exits(1, &["E0620"]);
    assert_eq!(sandbox.read("out"), "earlier");
    sandbox.tinyc("translate binary --emit=grammar -o my.grammar").succeeds();
    sandbox.tinyc("translate tiny --emit=grammar -o my.grammar").exits(1, &["would replace"]);
    sandbox.tinyc("translate my.grammar - --emit=tree -o tree.svg").stdin("1").succeeds();
    assert!(sandbox.read("tree.svg").contains("<svg"));
}
