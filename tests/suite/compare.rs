//! `tinyc compare`.

use object::{Object, ObjectSymbol};
use serde_json::{Value, json};

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, first_missing, require};

pub fn tests() -> Vec<Test> {
    tests![
        the_figures_are_those_of_the_object_and_the_assembly,
        functions_stand_side_by_side_without_directives,
        the_columns_fit_the_terminal_and_lose_nothing,
        builds_that_run_here_are_timed_on_the_input,
        the_same_code_is_named_and_timed_once,
        code_that_differs_only_in_its_data_is_not_the_same,
        a_short_run_has_no_ratio,
        the_builds_take_turns,
        json_has_the_figures_and_the_code,
        ir_can_be_compared,
        a_build_may_have_its_own_rule_for_overflow,
        outputs_that_differ_are_an_error,
        wrong_flags_are_found_before_the_source_is_read,
    ]
}

const SUM: &str = "\
program p:
  assign n := read;
  output n + read
end p.
";
const IMPCORE: &str = "\
(define double (x) (+ x x))
(define a-function-with-a-name-too-long-for-any-column (x) (double (double x)))
(a-function-with-a-name-too-long-for-any-column 4)
";

/// The words after `label` in the table.
#[track_caller]
fn row<'a>(text: &'a str, label: &str) -> Vec<&'a str> {
    let table = text.lines().skip_while(|line| !line.starts_with("build "));
    let mut rows = table.filter_map(|line| line.strip_prefix(label)?.strip_prefix("  "));
    rows.next().unwrap_or_else(|| panic!("no {label} in\n{text}")).split_whitespace().collect()
}

fn the_figures_are_those_of_the_object_and_the_assembly() {
    let sandbox = Sandbox::with("prog", SUM);
    let text = sandbox.tinyc("compare prog").succeeds();
    for flags in ["-O0", "-O2", "-Os", "-O2 -m32"] {
        sandbox.tinyc("--emit=obj,asm -fno-pic prog").words(flags).succeeds();
        let (object, assembly) = (sandbox.bytes("prog.o"), sandbox.read("prog.s"));
        let bytes = object::File::parse(&*object).unwrap().symbol_by_name("main").unwrap().size();
        let indented = assembly.lines().filter_map(|line| line.strip_prefix('\t'));
        let instructions = indented.filter(|line| !line.starts_with('.')).count();
        let row = row(&text, flags);
        assert_eq!([row[0], row[2]], [bytes.to_string(), instructions.to_string()], "{text}");
    }
}

fn functions_stand_side_by_side_without_directives() {
    let flags = "compare - --with=-O0 --with '-O2 -masm=intel' --with='-O3 -masm=intel'";
    let text = Sandbox::empty().tinyc(flags).stdin(IMPCORE).succeeds();
    let expected = [
        "fn.double  (inlined or dropped by -O2 -masm=intel, ",
        "\nfn.a_function",
        "\n-O0 (",
        "│ -O2 -masm=intel, -O3 -masm=intel (",
        "\n 2  pushq   %rbp ",
        "\nmain\n",
    ];
    assert_eq!(first_missing(&text, &expected), None, "{text}");
    assert!(!text.contains('\x1B'), "{text}");
    let assembly = Sandbox::empty().tinyc("-g -S -o - -").stdin(IMPCORE).succeeds();
    for directive in [".p2align", ".loc", ".cfi"] {
        assert!(assembly.contains(directive) && !text.contains(directive), "{directive}\n{text}");
    }
}

fn the_columns_fit_the_terminal_and_lose_nothing() {
    let sandbox = Sandbox::with("prog", IMPCORE);
    let letters = |text: &str| {
        let mut letters: Vec<_> = text.chars().filter(char::is_ascii_graphic).collect();
        letters.sort();
        letters
    };
    let unlimited = sandbox.tinyc("compare prog").env("COLUMNS", "").succeeds();
    let widest = |text: &str| {
        let listings = text.lines().filter(|line| !line.starts_with("fn."));
        listings.map(|line| line.chars().count()).max().unwrap()
    };
    assert!(widest(&unlimited) > 120, "there is nothing to fit in\n{unlimited}");
    for width in [60, 80, 120] {
        let text = sandbox.tinyc("compare prog").env("COLUMNS", width.to_string()).succeeds();
        assert!(widest(&text) <= width, "{text}");
        assert_eq!(letters(&text), letters(&unlimited));
    }
    sandbox.tinyc("compare prog").env("COLUMNS", "0").succeeds();
}

fn builds_that_run_here_are_timed_on_the_input() {
    let sandbox = Sandbox::with("prog", SUM);
    sandbox.write("numbers", "3 4");
    let builds = "--summary --with=-O0 --with=-m32 --with=--target=x86_64-apple-darwin";
    let text = sandbox.tinyc("compare prog --run --input numbers").words(builds).succeeds();
    assert_eq!([row(&text, "-O0")[5], row(&text, "-m32")[5]], ["ms", "ms"]);
    assert!(text.contains("does not run here\n\n") && text.ends_with("2 runs agree.\n"), "{text}");
    assert!(text.starts_with("build "), "{text}");

    let text = sandbox.tinyc("compare prog --input -").words(builds).stdin("3").succeeds();
    assert!(text.contains("status 3") && text.contains("input 2 is missing"), "{text}");
    assert_eq!(sandbox.names(), ["numbers", "prog"]);
}

fn json(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&sandbox.tinyc("compare --format=json").words(arguments).succeeds())
        .unwrap()
}

fn the_same_code_is_named_and_timed_once() {
    for (name, input) in ONE_OF_EACH {
        let builds = "--with=-O2 --with='-O2 -g1' --with='-O2 -m32' --with='-m32 -O2 -masm=intel'";
        let sandbox = example(name);
        let text =
            sandbox.tinyc("compare prog --summary --input").arg(input).words(builds).succeeds();
        assert_eq!(row(&text, "-O2 -g1")[4..].join(" "), "same code as -O2", "{text}");
        assert_eq!(row(&text, "-m32 -O2 -masm=intel")[4..].join(" "), "same code as -O2 -m32");
        assert_eq!(row(&text, "-O2 -m32")[5], "ms", "{text}");
        assert!(text.ends_with("The outputs of the 4 runs agree.\n"), "{text}");
    }
}

fn code_that_differs_only_in_its_data_is_not_the_same() {
    let ir = "@a = global i8 1\n@b = internal global i8 2\ndefine i32 @main() { ret i32 0 }";
    let sandbox = Sandbox::with("p.ll", ir);
    let builds =
        json(&sandbox, "p.ll --with=--passes= --with=--passes=globaldce --with=--passes=dce");
    let column = |field| Vec::from_iter((0..3).map(|index| builds["builds"][index][field].clone()));
    assert_eq!(column("functions")[0], column("functions")[1]);
    assert_eq!(column("same_code_as"), [json!(null), json!(null), json!(0)]);
}

fn a_short_run_has_no_ratio() {
    let sandbox = Sandbox::with("prog", SUM);
    let text =
        sandbox.tinyc("compare prog --summary --input '3 4' --with=-O0 --with=-O2").succeeds();
    let row = row(&text, "-O2");
    assert!(row[6].starts_with('±') && row[7..] == ["too", "short"], "{text}");
    assert!(text.contains("median of") && text.contains("give the program more to do"), "{text}");
}

fn the_builds_take_turns() {
    require("cc");
    let sandbox = Sandbox::with("prog", SUM);
    // Each linker ignores its objects, and gives a program that notes its own runs.
    for name in ["a", "b"] {
        let program = format!(r#"int main(void) {{ fputs("{name}", fopen("log", "a")); }}"#);
        sandbox.write(format!("{name}.c"), format!("#include <stdio.h>\n{program}"));
        let commands = format!(r#"while [ "$1" != -o ]; do shift; done; cc {name}.c -o "$2""#);
        sandbox.write_script(name, &commands);
    }
    sandbox.tinyc("compare prog --run --with=--linker=./a --with='-O2 --linker=./b'").succeeds();
    let log = sandbox.read("log");
    assert!(log.starts_with(&["ab", "ab", "ba", "ab", "ba", "ab"].concat()), "{log}");
}

fn json_has_the_figures_and_the_code() {
    let sandbox = Sandbox::with("prog", SUM);
    let flags = "prog --with=-O0 --with=-O2 --with=-O3 --with=--target=x86_64-apple-darwin";
    let comparison = json(&sandbox, &format!("{flags} --input '3 4'"));
    let [_, optimized, twin, foreign] = &comparison["builds"].as_array().unwrap()[..] else {
        panic!("{comparison}");
    };
    let text = sandbox.tinyc("compare").words(flags).succeeds();
    assert_eq!(optimized["code_bytes"].to_string(), row(&text, "-O2")[0]);
    let code = optimized["functions"][0]["code"].as_array().unwrap();
    assert_eq!(optimized["instructions"], code.len());
    assert!(code.contains(&json!({ "text": "callq   tiny_print", "line": 3 })), "{code:?}");
    let time = &optimized["time"];
    assert_eq!((&time["ratio"], &time["no_ratio"]), (&json!(null), &json!("too short")));
    assert!(
        time["runs_ms"].as_array().unwrap().len() >= 5 && time["median_ms"].as_f64() > Some(0.0)
    );
    assert_eq!(
        (&twin["same_code_as"], &twin["time"], &twin["status"]),
        (&json!(1), &json!(null), &json!(0))
    );
    assert_eq!(foreign["skipped"], "does not run here");
    assert_eq!(comparison["outputs_agree"], true);
    assert_eq!(json(&sandbox, "prog --summary")["builds"][0]["functions"], json!(null));
}

fn ir_can_be_compared() {
    let sandbox = Sandbox::with("prog", SUM);
    sandbox.tinyc("-emit-llvm prog").succeeds();
    let outcome = sandbox.tinyc("compare prog.ll --input '3 4'").exits(0, &[]);
    assert!(outcome.stderr.is_empty() && outcome.stdout.ends_with("3 runs agree.\n"), "{outcome}");
    sandbox.write("prog.ll", sandbox.read("prog.ll").replace("tiny_print", "print"));
    sandbox.tinyc("compare prog.ll --run").exits(1, &["nothing defines `print`"]);
}

fn a_build_may_have_its_own_rule_for_overflow() {
    let sandbox = Sandbox::with("prog", SUM);
    let compare = |input| {
        sandbox.tinyc("compare prog --with=-O2 --with='-O2 --overflow=trap' --input").arg(input)
    };
    let text = compare("-3 4").succeeds();
    assert!(text.contains(" jo ") && text.contains("2 runs agree"), "{text}");
    compare("9223372036854775807 1").exits(1, &["differ"]);
}

fn outputs_that_differ_are_an_error() {
    let sandbox = Sandbox::with("prog", "print 1 ;");
    sandbox.write("other", "print 2 ;");
    sandbox.tinyc("other -o other.exe").succeeds();
    // This linker ignores its objects, and gives the other program as its output.
    sandbox.write_script("linker", r#"while [ "$1" != -o ]; do shift; done; cp other.exe "$2""#);
    let compare = sandbox.tinyc("compare prog --run --with=-O2 --with=--linker=./linker");
    compare.exits(1, &["the outputs of `-O2` and `--linker=./linker` differ"]);
}

fn wrong_flags_are_found_before_the_source_is_read() {
    for (flags, message) in [
        ("--with=-O9", "cannot build with `-O9`"),
        ("--with=-S", "unexpected argument '-S'"),
        ("--with=\"-O2 '\"", "quote"),
        ("--with=-march=haswel", "did you mean `haswell`?"),
        ("--with=--passes=gvnn", "did you mean `gvn`?"),
        ("--input -", "cannot both be standard input"),
    ] {
        Sandbox::empty().tinyc("compare -").words(flags).stdin("wrong").exits(2, &[message]);
    }
}
