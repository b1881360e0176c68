//! `-g`, as gdb sees it.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{Sandbox, TINYC, first_missing, require};

pub fn tests() -> Vec<Test> {
    tests![
        the_calculator_stops_steps_and_shows_variables,
        structured_tiny_goes_round_a_loop,
        a_split_program_shows_even_the_variables_that_outlined_code_leaves_alone,
        procedural_tiny_shows_each_value_by_its_type,
        procedural_routines_can_be_called_and_stepped_through,
        narrowed_arrays_and_inlined_calls_look_as_the_source_has_them,
        impcore_has_a_backtrace_with_its_own_names,
        a_used_file_has_its_own_lines,
        sources_are_found_under_paths_that_are_not_utf8,
        impcore_starts_and_steps_from_one_definition_to_the_next,
        stepping_goes_on_through_hundreds_of_definitions,
        impcore_functions_can_be_called_at_any_depth,
        a_file_of_only_functions_starts_too,
        debug_information_leaves_optimized_functions_alone,
        a_backtrace_leads_to_the_line_of_a_run_time_error,
    ]
}

const CALC: &str = "\
a = input ;
b = ( a * 2 ) ;
print b ;
c = ( b + a ) ;
print c ;
print ( c + ( a * b ) ) ;
";
const STRUCTURED: &str = "\
program p:
  assign n := read;
  assign kept := read;
  assign sum := 0;
  while not (n = 0) do
    assign sum := sum + n;
    output sum;
    assign n := n - 1
  od;
  output kept
end p.
";
const PROCEDURAL: &str = "\
program p:
type suit = (clubs, hearts, spades);
var seen : array [3..5] of boolean; grid : array [-1..0, 1..2] of integer; trump : suit;
function sum(mark : char; n : integer) : integer;
begin
  if n = 0 then
    return ord(mark);
  return n + sum(mark, n - 1)
end sum;
begin
  trump := spades; seen[read] := true; grid[0, 1] := read;
  output(sum('a', 2));
  output(grid[0, 1], ord(seen[4]), ord(trump))
end p.
";
const IMPCORE: &str = "\
(use lib.imp)
(val total-sum 5)
(define fact (n acc?)
  (if (= n 0)
      (println (times-scale acc?))
      (+ (fact (- n 1) (* n acc?)) n)))
(define outer (x) [locals y]
  (begin
    (set y (+ x total-sum))
    (+ (fact y 1) y)))
(outer -2)
";
const USED: &str = "\
(val scale 10)
(define times-scale (k)
  (* k scale))
";

/// Builds `program` and gives gdb the `commands`, which `; ` separates. The program's input is 4
/// and 9. gdb must say the `expected` things, in order.
#[track_caller]
fn check(program: &str, flags: &str, commands: &str, expected: &[&str]) {
    require("gdb");
    let sandbox = Sandbox::with("prog", program);
    sandbox.write("lib.imp", USED);
    sandbox.tinyc("-g prog -o built").words(flags).succeeds();
    // gdb must find the sources from another folder too.
    sandbox.write("elsewhere/input", "4 9");
    let mut gdb = sandbox.command("gdb", "-nx -batch -cd elsewhere").arg(sandbox.path("built"));
    for command in commands.split("; ") {
        gdb = gdb.arg("-ex").arg(if command == "run" { "run < input > output" } else { command });
    }
    let session = gdb.run();
    assert_eq!(first_missing(&session.stdout, expected), None, "with {flags}\n{session}");
}

fn the_calculator_stops_steps_and_shows_variables() {
    for flags in ["-O0", "-O2", "-O0 -m32"] {
        let commands = "break 3; run; print a; print b; next; next; print c";
        let expected =
            ["prog:3", "3\tprint b", "= 4\n", "= 8\n", "4\tc = ", "5\tprint c", "= 12\n"];
        check(CALC, flags, commands, &expected);
    }
}

fn structured_tiny_goes_round_a_loop() {
    for (flags, next) in [("-O0", "8\t"), ("-O2", "5\t")] {
        let commands = "break 7; run; print sum; continue; print sum; print n; print kept; step";
        check(
            STRUCTURED,
            flags,
            commands,
            &["output sum", "= 4\n", "= 7\n", "= 3\n", "= 9\n", next],
        );
    }
}

fn a_split_program_shows_even_the_variables_that_outlined_code_leaves_alone() {
    for flags in ["-O0 --split-above 8", "-O2 --split-above 8"] {
        let commands = "break 7; run; continue; print sum; print kept; backtrace";
        check(STRUCTURED, flags, commands, &["= 7\n", "= 9\n", "#0  main.outlined", "in main ()"]);
    }
}

fn procedural_tiny_shows_each_value_by_its_type() {
    let commands = "break 7; run; print trump; print seen; print seen[4]; whatis seen[4]; \
                    print grid; print grid[0][1]; backtrace";
    let expected = [
        "= spades\n",
        "= {false, true, false}\n",
        "= true\n",
        "= boolean\n",
        "= {{0, 0}, {9, 0}}\n",
        "= 9\n",
        "sum (mark=97 'a', n=0)",
        "sum (mark=97 'a', n=2)",
        "in main () at prog:12",
    ];
    for flags in ["-O0", "-O0 -m32"] {
        check(PROCEDURAL, flags, commands, &expected);
    }
}

fn procedural_routines_can_be_called_and_stepped_through() {
    let commands = "break 12; run; print sum('b', 3); step; next; next; next";
    let expected = ["= 104\n", "6\t  if n = 0", "8\t  return n", "9\tend sum", "13\t"];
    for flags in ["-O0", "-O0 -m32"] {
        check(PROCEDURAL, flags, commands, &expected);
    }
}

fn narrowed_arrays_and_inlined_calls_look_as_the_source_has_them() {
    let program = "program p: type suit = (clubs, hearts);
        var small, minus, large : array [0..3] of integer; suits : array [0..1] of suit; i : integer;
        procedure show(k : integer);
        begin
          output(small[k], minus[k], large[k], ord(suits[k mod 2]))
        end show;
        begin
          for i := 0 to 3 do begin small[i] := 65 + 60 * i; minus[i] := -i; large[i] := 1000 * i end;
          suits[1] := hearts;
          for i := read mod 4 to 3 do show(i)
        end p.";
    let commands = "break show; run; backtrace; print small; print minus; print large; print suits; print small[3] + 1";
    let expected = [
        "show (k=",
        "main ()",
        "{65, 125, 185, 245}",
        "{0, -1, -2, -3}",
        "{0, 1000, 2000, 3000}",
        "{clubs, hearts}",
        "= 246",
    ];
    check(program, "-O2", commands, &expected);
}

fn impcore_has_a_backtrace_with_its_own_names() {
    let commands = "break prog:5; run; backtrace; print 'total-sum'; print 'acc?'; \
                    frame function outer; info locals";
    let expected = [
        "#0  fact (n=0, acc?=6) at prog:5",
        "fact (n=1, acc?=6) at prog:6",
        "fact (n=3, acc?=1) at prog:6",
        "outer (x=-2) at prog:10",
        "at prog:11",
        "= 5\n",
        "= 6\n",
        "y = 3\n",
    ];
    for flags in ["-O0", "-O0 -m32"] {
        check(IMPCORE, flags, commands, &expected);
    }
    let expected = [
        "#0  fact (n=0, acc?=6) at prog:5",
        "fact (n=1",
        "fact (n=3",
        "outer (",
        "= 5\n",
        "y = 3\n",
    ];
    check(IMPCORE, "-O2", commands, &expected);
}

fn a_used_file_has_its_own_lines() {
    for flags in ["-O0", "-O2", "-O0 --split-above 8"] {
        let commands = "break lib.imp:3; run; print k; print scale; up";
        let expected =
            ["times-scale (k=6) at lib.imp:3", "(* k scale)", "= 6\n", "= 10\n", "prog:5"];
        check(IMPCORE, flags, commands, &expected);
    }
    check(IMPCORE, "-O0", "break lib.imp:1; run", &["at lib.imp:1", "(val scale 10)"]);
}

const DEFINITIONS: &str = "\
(define fib (n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(val first 4)
(check-expect (fib 3) 2)
(val second (fib first))
(println second)
(define sum (n a b c d e f) (if (= n 0) (+ a f) (sum (- n 1) (+ a n) b c d e f)))
";

fn impcore_starts_and_steps_from_one_definition_to_the_next() {
    for flags in ["-O0", "-O0 -m32", "-O2", "-O0 -qq"] {
        let commands = "start; next; next; print second; next";
        let expected = ["main () at prog:3", "\n5\t(val second", "\n6\t(println", "= 3\n4\t(check"];
        check(DEFINITIONS, flags, commands, &expected);
    }
    let expected = ["5\t(val second", "fib (n=4) at prog:2", "in main () at prog:5", "= 3\n"];
    check(DEFINITIONS, "-O0", "start; next; step; backtrace; finish", &expected);
}

fn stepping_goes_on_through_hundreds_of_definitions() {
    let program: String = (1..=300).map(|line| format!("(val latest {line})\n")).collect();
    check(&program, "-O0", "start; next 289; print latest", &["290\t(val latest 290)", "= 289\n"]);
}

fn impcore_functions_can_be_called_at_any_depth() {
    for flags in ["-O0", "-O0 -m32", "-Og", "-O1 -m32", "-O0 --split-above 8"] {
        // The second stop is as deep as the limit allows, and a call from there starts afresh.
        let commands = "start; print fib(10); print sum(9, 0, 0, 0, 0, 0, 100); \
                        tbreak tiny_fail; continue; print fib(9)";
        let program = format!("{DEFINITIONS}(sum 50 0 0 0 0 0 0)");
        let flags = format!("{flags} --max-depth 12");
        check(&program, &flags, commands, &["$1 = 55\n", "$2 = 145\n", "tiny_fail", "$3 = 34\n"]);
    }
}

fn debug_information_leaves_optimized_functions_alone() {
    let sandbox = Sandbox::with("prog.imp", DEFINITIONS);
    let instructions_of_fib = |flags| {
        let text = sandbox.tinyc("-O2 -S -o - prog.imp").words(flags).succeeds();
        let code = text.split_once("fn.fib:").unwrap().1.split_once(".Lfunc_end").unwrap().0;
        let words = code.lines().filter_map(|line| line.split_whitespace().next());
        words.filter(|word| !word.starts_with(['.', '#'])).map(String::from).collect::<Vec<_>>()
    };
    assert!(instructions_of_fib("").len() > 10);
    assert_eq!(instructions_of_fib("-g"), instructions_of_fib(""));
}

fn a_file_of_only_functions_starts_too() {
    let program = "(define even? (n) (if (= n 0) 1 (not (even? (- n 1)))))";
    check(program, "-O0", "start; print 'even?'(10)", &["main () at prog:1", "$1 = 1\n"]);
}

fn a_backtrace_leads_to_the_line_of_a_run_time_error() {
    let program = "(define f (x y)\n  (begin\n    (println (/ x y))\n    x))\n(f 1 0)\n";
    check(program, "-O0", "break tiny_fail; run; backtrace", &["f (x=1, y=0) at prog:3", "prog:5"]);
}

fn sources_are_found_under_paths_that_are_not_utf8() {
    require("gdb");
    let [here, there, name] =
        [&b"\xDCbung"[..], b"a\xF1o", b"\xE9t\xE9.imp"].map(|it| Path::new(OsStr::from_bytes(it)));
    let sandbox = Sandbox::with(here.join(there).join(name), "(use lib.imp)\n(half 14)\n");
    sandbox.write(here.join(there).join("lib.imp"), "(define half (n) (/ n 2))\n");
    let build = sandbox.command("env", "-C").arg(here).arg(TINYC).words("-g -o ../built");
    build.arg(there.join(name)).succeeds();
    let session = sandbox.command("gdb", "-nx -batch -ex 'break half' -ex run -ex up built").run();
    let lines = ["1\t(define half", "2\t(half 14)"];
    assert_eq!(first_missing(&session.stdout, &lines), None, "{session}");
}
