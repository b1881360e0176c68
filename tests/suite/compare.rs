//! `tinyc compare`.

use object::{Object, ObjectSymbol};

use crate::harness::{Test, tests};
use crate::support::{Sandbox, first_missing};

pub fn tests() -> Vec<Test> {
    tests![
        the_figures_are_those_of_the_object_and_the_assembly,
        functions_stand_side_by_side_without_directives,
        the_columns_fit_the_terminal_and_lose_nothing,
        builds_that_run_here_are_timed_on_the_input,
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
    assert!(text.ends_with("does not run here\n\nThe outputs of the 2 runs agree.\n"), "{text}");
    assert!(text.starts_with("build "), "{text}");

    let text = sandbox.tinyc("compare prog --input -").words(builds).stdin("3").succeeds();
    assert!(text.contains("status 3") && text.contains("input 2 is missing"), "{text}");
    assert_eq!(sandbox.names(), ["numbers", "prog"]);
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
