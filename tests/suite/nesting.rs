//! Every way to nest works up to the limit, and past it gets one error.

use crate::harness::{Test, tests};
use crate::limits::{assert_refused, capped};
use crate::support::{Engine, Outcome, Sandbox, TINY, TINYC, check_all};

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_deepest_programs_are_interpreted,
        the_deepest_programs_have_a_core_tree_of_linear_size,
        the_deepest_programs_run_on_the_stack_machine,
        brackets_that_never_close_are_refused,
        statements_and_expressions_are_counted_apart,
        a_long_sum_is_not_nesting,
    ];
    let slow_tests = tests![
        the_deepest_programs_are_compiled,
        deeper_nesting_is_one_error,
        the_deepest_programs_are_compiled_at_every_level,
        the_deepest_programs_have_every_view,
        the_deepest_programs_are_derived,
        open_statements_do_not_each_read_the_rest_of_the_file,
    ];
    tests.extend(slow_tests.into_iter().map(Test::slow));
    tests
}

const MAX_NESTING: usize = 10_000;

/// A way to nest. Its program is `before`, then `core` inside many pairs of `open` and `close`,
/// then `after`. Each program prints `7` last.
struct Nesting {
    before: &'static str,
    open: &'static str,
    core: &'static str,
    close: &'static str,
    after: &'static str,
}

const fn calc(open: &'static str, close: &'static str) -> Nesting {
    Nesting { before: "print ", open, core: "7", close, after: " ;" }
}

const fn term(open: &'static str, close: &'static str) -> Nesting {
    Nesting { before: "program p: output ", open, core: "7", close, after: " end p." }
}

const fn condition(open: &'static str, close: &'static str) -> Nesting {
    let (before, after) = ("program p: if ", " then output 7 fi end p.");
    Nesting { before, open, core: "(0 = 0)", close, after }
}

const fn statement(open: &'static str, close: &'static str) -> Nesting {
    let (before, core) = ("program p: assign x := 0; ", "assign x := 7");
    Nesting { before, open, core, close, after: "; output x end p." }
}

const fn value(open: &'static str, close: &'static str) -> Nesting {
    let before = "program p: var a : array [7..7] of integer;
        function f(n : integer) : integer; begin return n end f; begin a[7] := 7; output(";
    Nesting { before, open, core: "7", close, after: ") end p." }
}

const fn action(open: &'static str, close: &'static str) -> Nesting {
    let (before, core) = ("program p: var x : integer; begin ", "x := 7");
    Nesting { before, open, core, close, after: "; output(x) end p." }
}

const fn impcore(open: &'static str, close: &'static str) -> Nesting {
    Nesting { before: "; deep\n", open, core: "7", close, after: "" }
}

const CALC: [Nesting; 3] = [calc("( ", " )"), calc("( 0 + ", " )"), calc("( ", " * 1 )")];

const STRUCTURED: [Nesting; 9] = [
    term("(", ")"),
    term("(0 + ", ")"),
    term("(", " + 1 - 1)"),
    term("- ", ""),
    condition("not ", ""),
    condition("(", " = (1 = 1))"),
    statement("if x = 0 then ", " fi"),
    statement("if x = 1 then output 1 else ", " fi"),
    statement("while x = 0 do ", " od"),
];

const PROCEDURAL: [Nesting; 11] = [
    value("(0 + 1 * ", ")"),
    value("- ", ""),
    value("ord(", ")"),
    value("a[", "]"),
    value("f(", ")"),
    action("begin ", " end"),
    action("if x = 1 then output(1) else ", ""),
    action("case x of 0: ", " end"),
    action("repeat ", " until true"),
    action("loop ", "; exit pool"),
    action("for (; x = 0;) ", ""),
];

const IMPCORE: [Nesting; 10] = [
    impcore("(+ 0 ", ")"),
    impcore("[begin ", "]"),
    impcore("(if 1 ", " 0)"),
    impcore("(if ", " 7 0)"),
    impcore("(&& 1 ", ")"),
    impcore("(|| 0 ", ")"),
    impcore("(or 0 ", ")"),
    Nesting { before: "(define same (x) x) ", ..impcore("(same ", ")") },
    Nesting { before: "(val x 0) ", ..impcore("(set x ", ")") },
    Nesting {
        before: "(val x 1) (+ 7 ",
        core: "(set x 0)",
        after: ")",
        ..impcore("(while x ", ")")
    },
];

impl Nesting {
    fn nest(&self, depth: usize) -> String {
        [&self.open.repeat(depth), self.core, &self.close.repeat(depth)].concat()
    }

    fn program(&self, depth: usize) -> String {
        [self.before, &self.nest(depth), self.after].concat()
    }

    fn deepest(&self) -> Sandbox {
        // A core in brackets needs a level for itself, and one for the form around the whole.
        // The depth stays even, so that negations cancel out.
        let has_extra_levels = self.core.starts_with('(');
        let depth = if has_extra_levels { MAX_NESTING - 2 } else { MAX_NESTING };
        Sandbox::with("prog.txt", self.program(depth))
    }
}

fn all_forms() -> impl Iterator<Item = &'static Nesting> {
    CALC.iter().chain(&STRUCTURED).chain(&PROCEDURAL).chain(&IMPCORE)
}

/// Gives `program` the deepest of each form, once with each of `commands`.
fn check_deepest<'a>(
    forms: impl IntoIterator<Item = &'a Nesting>,
    program: &str,
    commands: &[&str],
    is_right: impl Fn(&Outcome) -> bool,
) {
    let cases = forms.into_iter().flat_map(|form| commands.iter().map(move |words| (form, words)));
    check_all(cases, |(form, words)| {
        let outcome = capped(&form.deepest(), program, words).arg("prog.txt").run();
        match outcome.status == 0 && is_right(&outcome) {
            true => Ok(()),
            false => Err(format!("nested `{}`\n{outcome}", form.open)),
        }
    });
}

fn prints_seven(outcome: &Outcome) -> bool {
    outcome.stdout.lines().last() == Some("7")
}

/// Whether a view or a derivation has been written to its end.
fn is_whole(format: &str) -> impl Fn(&Outcome) -> bool {
    let endings: &[&str] = match format {
        "svg" => &["</svg>\n"],
        "latex" => &["\\end{document}\n"],
        "dot" | "json" => &["}\n", "]\n"],
        _ => &["\n"],
    };
    |outcome| endings.iter().any(|ending| outcome.stdout.ends_with(ending))
}

fn the_deepest_programs_are_interpreted() {
    check_deepest(all_forms(), TINY, &[""], prints_seven);
}

fn the_deepest_programs_are_compiled() {
    check_deepest(all_forms(), TINYC, &["run -O0", "run -O2"], prints_seven);
}

fn the_deepest_programs_have_a_core_tree_of_linear_size() {
    // A level takes a few lines. Indenting each level further would take 100 MB.
    let is_small = |outcome: &Outcome| is_whole("text")(outcome) && outcome.stdout.len() < 5 << 20;
    check_deepest(all_forms(), TINYC, &["--emit=core"], is_small);
}

fn the_deepest_programs_run_on_the_stack_machine() {
    check_all(&STRUCTURED, |form| {
        let sandbox = form.deepest();
        capped(&sandbox, TINYC, "--emit=stack prog.txt").succeeds();
        let outcome = capped(&sandbox, TINY, "prog.stack").exits(0, &[]);
        if prints_seven(&outcome) { Ok(()) } else { Err(outcome.to_string()) }
    });
}

fn the_deepest_programs_are_compiled_at_every_level() {
    let builds = ["run -O1", "run -O3", "run -Os", "run -Oz", "run -O2 -m32 -g --overflow=trap"];
    check_deepest(all_forms(), TINYC, &builds, prints_seven);
}

fn the_deepest_programs_have_every_view() {
    for format in ["text", "dot", "svg", "json"] {
        let view = |kind| format!("--emit={kind} --format={format}");
        let views = [&view("parse-tree")[..], &view("ast"), &view("cfg")];
        check_deepest(all_forms(), TINYC, &views, is_whole(format));
        check_deepest(&STRUCTURED, TINYC, &[&view("attributes")], is_whole(format));
    }
}

fn the_deepest_programs_are_derived() {
    for format in ["text", "latex", "json"] {
        let derive = format!("--derive={format} --derive-limit=1000000");
        // A run that is cut short still gives a whole document, but says so on standard error.
        let is_right = |outcome: &Outcome| is_whole(format)(outcome) && outcome.stderr.is_empty();
        check_deepest(CALC.iter().chain(&STRUCTURED).chain(&IMPCORE), TINY, &[&derive], is_right);
    }
}

fn deeper_nesting_is_one_error() {
    let far_deeper = [&CALC[1], &STRUCTURED[1], &STRUCTURED[6], &IMPCORE[0]];
    let just_past = all_forms().map(|form| (form, MAX_NESTING + 1));
    for (form, depth) in just_past.chain(far_deeper.map(|form| (form, 10 * MAX_NESTING))) {
        let sandbox = Sandbox::with("prog.txt", form.program(depth));
        let outcome = assert_refused(&sandbox, "prog.txt", "limit of 10000");
        assert!(outcome.stderr.matches("error[").count() == 1, "{outcome}");
    }
}

fn brackets_that_never_close_are_refused() {
    for start in ["print ", "program p: output ", "program p: begin d := ", ""] {
        let sandbox = Sandbox::with("prog.txt", start.to_owned() + &"(".repeat(1_000_000));
        assert_refused(&sandbox, "prog.txt", "error[");
    }
}

fn open_statements_do_not_each_read_the_rest_of_the_file() {
    let text = statement("while x = 0 do ", "").program(MAX_NESTING + 1) + &" ".repeat(60 << 20);
    assert_refused(&Sandbox::with("prog.txt", text), "prog.txt", "limit of 10000");
}

fn statements_and_expressions_are_counted_apart() {
    let sum = term("(0 + ", ")").nest(MAX_NESTING);
    let branches = statement("if x = 0 then ", " fi").program(MAX_NESTING);
    assert_prints_seven(&branches.replace('7', &sum));
}

fn a_long_sum_is_not_nesting() {
    assert_prints_seven(&term("", " + 3 - 3").program(2 * MAX_NESTING));
    let chain = Sandbox::with("prog.txt", value("", " * 2 / 2 + 0").program(10 * MAX_NESTING));
    for (program, words) in [(TINY, "prog.txt"), (TINYC, "run prog.txt")] {
        assert_eq!(capped(&chain, program, words).succeeds(), "7\n");
    }
}

/// Runs a structured Tiny program on three engines.
#[track_caller]
fn assert_prints_seven(source: &str) {
    let sandbox = Sandbox::with("prog.tiny", source);
    for engine in [Engine::Interpreter, Engine::StackMachine, Engine::Native("-O0".into())] {
        let outcome = engine.execute(&sandbox, "prog.tiny", "", "").outcome;
        assert!(outcome.status == 0 && prints_seven(&outcome), "{engine:?}\n{outcome}");
    }
}
