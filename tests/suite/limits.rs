//! A file that is too large, or is no source file at all, gets a short message.
//!
//! Every command here has a cap on its memory. The inputs are so large that a quadratic algorithm
//! would run into the limit that ends a hung command.

use std::fs::File;

use crate::harness::{Test, tests};
use crate::support::{Invocation, Outcome, Sandbox, TINY, TINYC};

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        what_is_not_a_source_file_is_refused,
        many_errors_in_one_long_line_are_each_cut_short,
        suggestions_stay_quick_among_many_unknown_names,
        many_variables_around_many_deep_loops_do_not_multiply,
        a_loop_around_dozens_of_loops_counts_as_large,
        a_loop_with_hundreds_of_conditions_counts_as_large,
        a_case_of_thousands_of_arms_becomes_narrow_switches,
        an_array_has_at_most_ten_thousand_dimensions,
        a_very_long_name_or_list_is_cut_short_in_a_message,
    ];
    let slow_tests = tests![
        of_200_000_errors_only_the_first_are_shown,
        a_mistake_in_a_3_mb_line_gets_a_short_message,
        a_derivation_does_not_read_a_long_line_again_at_each_step,
    ];
    tests.extend(slow_tests.into_iter().map(Test::slow));
    tests
}

const MEMORY_CAP_KIB: u32 = 2 << 20;
/// The most bytes in a message that fits on a few screens.
const SHORT: usize = 16 << 10;

/// A command that may not use more memory than the cap.
pub fn capped(sandbox: &Sandbox, program: &str, arguments: &str) -> Invocation {
    let shell =
        sandbox.command("sh", "-c").arg(format!("ulimit -d {MEMORY_CAP_KIB} && exec \"$@\""));
    shell.arg("sh").arg(program).words(arguments)
}

/// Both commands refuse the file with `message`, and say little else.
#[track_caller]
pub fn assert_refused(sandbox: &Sandbox, file: &str, message: &str) -> Outcome {
    let [_, compiler] = [TINY, TINYC].map(|program| {
        let outcome = capped(sandbox, program, file).exits(1, &[message]);
        assert!(outcome.stderr.len() < SHORT, "{} bytes\n{outcome}", outcome.stderr.len());
        outcome
    });
    compiler
}

fn what_is_not_a_source_file_is_refused() {
    let sandbox =
        Sandbox::with("folder/binary.tiny", b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0");
    File::create(sandbox.path("huge.tiny")).unwrap().set_len((64 << 20) + 1).unwrap();
    assert_refused(&sandbox, "folder", "directory");
    assert_refused(&sandbox, "folder/binary.tiny", "it is a binary file");
    assert_refused(&sandbox, "huge.tiny", "64 MiB");
    sandbox.write("sums.grammar", "skip / /");
    assert_refused(&sandbox, "sums.grammar", "a grammar, not a program");
    assert_refused(&sandbox, "/dev/zero", "64 MiB");
}

fn a_mistake_in_a_3_mb_line_gets_a_short_message() {
    for (start, filler, end) in [
        ("x = 1 ;", " print 1000000000 ;", " print $ ;"),
        ("program p: ", "output 1000000000; ", "output $ end p."),
        ("(begin", " 1000000000 -100000", " (if))"),
        ("print ", "a", "1 ;"),
    ] {
        let line = [start, &filler.repeat((3 << 20) / filler.len()), end].concat();
        assert_refused(&Sandbox::with("prog.txt", line), "prog.txt", "prog.txt:1:");
    }
}

fn of_200_000_errors_only_the_first_are_shown() {
    for (start, mistake, end) in [
        ("", "print 1 + 2 ;\n", ""),
        ("program p:\n", "output 1 = 1;\n", "end p."),
        ("", "(if 1)\n", ""),
    ] {
        let sandbox = Sandbox::with("prog.txt", [start, &mistake.repeat(200_000), end].concat());
        assert_refused(&sandbox, "prog.txt", "200000 errors");
    }
}

fn many_errors_in_one_long_line_are_each_cut_short() {
    let line = "print 1 + 2 ;".repeat(60) + &" print é ;".repeat(300_000);
    let outcome = capped(&Sandbox::with("prog.tiny", line), TINY, "prog.tiny").exits(1, &["…"]);
    assert!(outcome.stderr.lines().all(|line| line.len() < 200), "{outcome}");
}

fn suggestions_stay_quick_among_many_unknown_names() {
    let name = |number: u32| -> String {
        number.to_string().bytes().map(|digit| char::from(digit - b'0' + b'a')).collect()
    };
    let statements = (0..100_000).map(name).map(|name| format!("is{name} = no{name} ;\n"));
    let sandbox = Sandbox::with("prog.tiny", statements.collect::<String>());
    capped(&sandbox, TINYC, "check prog.tiny").exits(1, &["100000 errors"]);
}

fn a_derivation_does_not_read_a_long_line_again_at_each_step() {
    let statement = format!("{} = 1 ; ", "x".repeat(6000));
    let sandbox = Sandbox::with("prog.tiny", statement.repeat(10_000));
    let arguments = "--derive=json --derive-limit 20000 prog.tiny";
    let outcome = capped(&sandbox, TINY, arguments).exits(0, &[]);
    assert!(outcome.stdout.contains(&format!("\"end_column\":{}", statement.len() * 10_000)));
}

fn many_variables_around_many_deep_loops_do_not_multiply() {
    const COUNT: usize = 200;
    // Loops this deep are cut out of their function, and each is then a call.
    let step = |index| {
        let (open, close) = ("(while go ".repeat(17), ")".repeat(17));
        let inner = format!("(begin (set go 0) (set sum (+ sum x{index})))");
        format!("(set x{index} (+ n {index})) (set go 1) {open}{inner}{close}\n")
    };
    let locals: String = (0..COUNT).map(|index| format!(" x{index}")).collect();
    let steps: String = (0..COUNT).map(step).collect();
    let program = format!("(define f (n) (locals go sum{locals}) (begin {steps} sum)) (f 5)");
    let sandbox = Sandbox::with("prog.imp", program);
    for level in ["-O0", "-O1"] {
        let run = capped(&sandbox, TINYC, &format!("run {level} prog.imp")).exits(0, &[]);
        assert_eq!(run.stdout, "f\n20900\n");
    }
    let ir = capped(&sandbox, TINYC, "--emit=llvm-ir -o - prog.imp").exits(0, &[]).stdout;
    assert!(ir.contains(".outlined"), "the function was not split");
    let stores = ir.matches("store ").count();
    // Moving every variable both ways at every call would take twice this many.
    assert!(stores < COUNT * COUNT, "{stores} stores");
}

fn a_loop_around_dozens_of_loops_counts_as_large() {
    let is_split = |loops: usize| {
        let inner = "assign i := 2; while not (i = 0) do assign i := i - 1; assign n := n + 1 od;";
        let body = inner.repeat(loops);
        let program =
            format!("program p: assign n := 0; while n = 0 do {body} od; output n end p.");
        let sandbox = Sandbox::with("prog.tiny", program);
        let run = sandbox.tinyc("run -O2 --timings prog.tiny").exits(0, &[]);
        assert_eq!(run.stdout, format!("{}\n", 2 * loops));
        run.stderr.contains("large program")
    };
    assert_eq!([40, 120].map(is_split), [false, true]);
}

fn a_loop_with_hundreds_of_conditions_counts_as_large() {
    let is_split = |conditions: usize| {
        let chain: String =
            (1..=conditions).map(|step| format!(" and (i <> n - {step})")).collect();
        let program = format!(
            "program p: var i, n : integer;
             begin read(n); while (i < n){chain} do i := i + 1; output(i) end p."
        );
        let sandbox = Sandbox::with("prog.tiny", program);
        let run = sandbox.tinyc("run -O2 --timings prog.tiny").stdin("1000").exits(0, &[]);
        assert_eq!(run.stdout, format!("{}\n", 1000 - conditions));
        run.stderr.contains("large program")
    };
    assert_eq!([100, 400].map(is_split), [false, true]);
}

fn a_case_of_thousands_of_arms_becomes_narrow_switches() {
    const ARMS: i64 = 5_100;
    // The first and the last arm also have a label far from the others, and every third returns.
    let arm = |arm: i64| {
        let far = [(0, "900000, "), (ARMS - 1, "-900..-100, ")].into_iter().find(|it| it.0 == arm);
        let action = if arm % 3 == 0 { "return" } else { "f :=" };
        format!("{}{}..{}: {action} {arm};\n", far.unwrap_or_default().1, 3 * arm, 3 * arm + 1)
    };
    let arms: String = (0..ARMS).map(arm).collect();
    let program = format!(
        "program p: function f : integer; begin case read of {arms} otherwise f := -1 end end f;
         begin while not eof do output(f()) end p."
    );
    let near = (0..3 * ARMS).map(|value| (value, if value % 3 == 2 { -1 } else { value / 3 }));
    let cases = near.chain([(900_000, 0), (-500, ARMS - 1), (-1, -1), (3 * ARMS, -1)]);
    let (input, expected): (String, String) =
        cases.map(|(value, arm)| (format!("{value}\n"), format!("{arm}\n"))).unzip();

    let sandbox = Sandbox::with("prog.tiny", program);
    for flags in ["-O0 -g", "-O2", "-O2 -m32 --split-above=1000"] {
        let run = capped(&sandbox, TINYC, &format!("run {flags} prog.tiny")).stdin(&input);
        assert!(run.succeeds() == expected, "{flags}");
    }
    let core = capped(&sandbox, TINYC, "--emit=core prog.tiny").succeeds();
    let widest = core.split("(switch ").map(|switch| switch.matches("(case ").count()).max();
    assert!(widest.is_some_and(|arms| (100..300).contains(&arms)), "{widest:?}");
}

fn an_array_has_at_most_ten_thousand_dimensions() {
    let with_dimensions = |count: usize| {
        let [bounds, indices] = ["1..1", "1"].map(|it| vec![it; count].join(", "));
        let body = format!("a[{indices}] := 7; output(a[{indices}])");
        let program =
            format!("program p: var a : array [{bounds}] of integer; begin {body} end p.");
        Sandbox::with("prog.tiny", program)
    };
    assert_eq!(capped(&with_dimensions(10_000), TINYC, "run -g prog.tiny").succeeds(), "7\n");
    let refused = assert_refused(&with_dimensions(10_001), "prog.tiny", "at most 10000 dimensions");
    assert_eq!(refused.stderr.matches("error[").count(), 1, "{refused}");
}

fn a_very_long_name_or_list_is_cut_short_in_a_message() {
    let name = "n".repeat(100_000);
    let tokens = Vec::from_iter((0..400).map(|number| format!("'t{number}'"))).join(" | ");
    let sandbox = Sandbox::with("source", "");
    sandbox.write("p.tiny", format!("program p: type {name} = (a); begin if a = 1 then end p."));
    sandbox.write("rule.grammar", format!("skip / / \n%%\n S -> {name} ;"));
    sandbox.write("wide.grammar", format!("skip / / \n%%\n S -> ({tokens}) => 's' ;"));
    for (words, message) in [
        ("check p.tiny", "nnn…`"),
        ("check rule.grammar", "nnn…'"),
        ("translate wide.grammar source", "`t29` or one of 370 others"),
    ] {
        let outcome = capped(&sandbox, TINYC, words).exits(1, &[message]);
        assert!(outcome.stderr.lines().all(|line| line.len() < 500), "{words}");
    }
}
