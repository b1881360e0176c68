//! What tinyc's own passes achieve, and how hard LLVM is made to work.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, check_all};

pub fn tests() -> Vec<Test> {
    tests![
        the_usual_loops_lose_their_checks,
        checks_that_cannot_be_proved_stay,
        constant_bounds_need_no_second_version,
        a_loop_with_a_global_sum_is_vectorized,
        what_is_added_to_llvms_pipeline_is_shown,
        a_long_run_of_arithmetic_skips_the_slp_vectorizer,
        a_long_chain_of_calls_is_not_inlined_whole,
        long_top_level_code_gets_the_short_pipeline_but_its_loop_is_vectorized,
        routines_that_run_once_get_the_short_pipeline_only_in_a_large_program,
    ]
}

fn program(statements: &str) -> String {
    format!(
        "program p:
         var n, m, i, j, k, sum: integer;
             a, w: array [0..1000] of integer; g: array [1..50, 1..50] of integer;
         procedure grow; begin m := m + 1 end grow;
         begin read(n, m, j, k, w[3]); {statements}; output(sum, a[1], g[1, 1]) end p."
    )
}

fn emit(flags: &str, source: &str) -> String {
    Sandbox::empty().tinyc(&format!("-w {flags} -o - -")).stdin(source).succeeds()
}

/// Counts the checks in the first version of the program's one loop.
fn leaves_checks(statements: &str, expected: usize) -> Result<(), String> {
    let core = emit("-O2 --emit=core", &program(statements)).replace("(repeat-until", "(while");
    let first_version = core.split("(while").nth(1).and_then(|it| it.split("(println").next());
    let first_version = first_version.and_then(|it| it.split("(print ").next()).unwrap();
    let left = first_version.matches("out of range").count();
    if left == expected { Ok(()) } else { Err(format!("{left} checks are left in: {statements}")) }
}

fn the_usual_loops_lose_their_checks() {
    let loops = [
        "for i := 1 to n do a[i] := a[i - 1] + a[i + 1]",
        "for i := n downto m do g[k, i] := g[i, k]",
        "for i := 0 to n do a[k * m + i] := a[i * m + k]",
        "for i := 0 to n do if i >= w[k] then a[i] := a[i - w[k]]",
        "for i := 0 to n do if i + m <= 1000 then a[i + m] := 1",
        "for i := 0 to 1000 do if i <> 1000 then a[i + 1] := a[i / 2] + a[i mod 7]",
        "for i := j to n do if a[i] < a[k] then k := i",
        "while j <= n do begin a[j] := 1; j := j + m end",
        "while (j > 0) and (a[j] > m) do begin a[j + 1] := a[j]; j := j - 1 end",
        "repeat sum := sum + a[j]; j := j + 1 until j > n",
        "loop if j >= k then exit; a[j] :=: a[k]; j := j + 1; k := k - 1 pool",
        "while j < k do begin i := (j + k) / 2; if a[i] < m then j := i + 1 else k := i end",
    ];
    check_all(loops, |statements| leaves_checks(statements, 0));
}

fn checks_that_cannot_be_proved_stay() {
    let loops = [
        ("for i := 1 to n do a[w[i]] := 1", 1),
        ("for i := 1 to n do begin a[i + m] := a[i]; grow end", 1),
        ("for i := 1 to n do begin a[i + w[3]] := 1; w[i] := 2 end", 1),
        ("for i := 1 to n do begin a[j] := a[i]; j := j + 1 end", 1),
        ("for i := 0 to 1000 do a[i + 1] := a[i - 1] + a[i]", 2),
        ("while j <> n do begin a[j] := 1; j := j + 1 end", 1),
    ];
    check_all(loops, |(statements, count)| leaves_checks(statements, count));
}

fn constant_bounds_need_no_second_version() {
    let versions =
        |statements| emit("-O2 --emit=core", &program(statements)).matches("(while").count();
    assert_eq!(versions("for i := 1 to 999 do a[i] := a[i + 1]"), 1);
    assert_eq!(versions("for i := 1 to n do a[i] := a[i + 1]"), 2);
}

const COUNTING: &str = "for i := 1 to n do if a[i] < w[i] then sum := sum + 1";
const FOR_AVX2: &str = "-O2 -march=x86-64-v3 --emit=llvm-ir";

fn a_loop_with_a_global_sum_is_vectorized() {
    assert!(emit(FOR_AVX2, &program(&format!("read(a[1]); {COUNTING}"))).contains("<4 x i64>"));
}

fn what_is_added_to_llvms_pipeline_is_shown() {
    let note = "took bounds checks out of loops; kept globals in locals";
    let source = program(COUNTING);
    assert!(emit("-O2 --emit=passes", &source).contains(note));
    assert!(!emit("-O1 --emit=passes", &source).contains(note));
    Sandbox::empty().tinyc("-O2 --timings -").stdin(&source).exits(0, &["optimize core", note]);
}

fn a_long_run_of_arithmetic_skips_the_slp_vectorizer() {
    let products = |count| program(&["n := n * m + j; m := m * k + n"; 60][..count].join(";"));
    let skips = |count| {
        let build = Sandbox::empty().tinyc("-O2 --timings -").stdin(products(count)).exits(0, &[]);
        build.stderr.contains("SLP vectorizer is left out")
    };
    assert_eq!([skips(10), skips(30)], [false, true]);
}

fn a_long_chain_of_calls_is_not_inlined_whole() {
    let link = |n| {
        let next = if n == 70 { "n".into() } else { format!("f{}(n * n + 1)", n + 1) };
        format!("function f{n}(n : integer) : integer; begin output(n); return {next} end f{n};")
    };
    let chain = String::from_iter((1..=70).map(link));
    let ir =
        emit("-O2 --emit=llvm-ir", &format!("program p: {chain} begin output(f1(read)) end p."));
    let left = (2..=70).filter(|n| ir.contains(&format!("@fn.f{n}(")));
    assert_eq!(Vec::from_iter(left), [32, 64]);
}

fn long_top_level_code_gets_the_short_pipeline_but_its_loop_is_vectorized() {
    let straight = ["if n < m then j := j + k else k := k - n"; 150].join(";");
    let source = program(&format!("read(a[1]); {straight}; {COUNTING}"));
    assert!(emit("-O2 --emit=core", &source).contains("runs-once"));
    assert!(emit(FOR_AVX2, &source).contains("<4 x i64>"));
    assert!(!emit("-O0 --emit=core", &source).contains("(piece"));
}

fn routines_that_run_once_get_the_short_pipeline_only_in_a_large_program() {
    let pieces_that_run_once = |calls: &str, limit| {
        let routines =
            (0..40).map(|n| format!("procedure q{n}; begin output(x * x + {n}) end q{n};"));
        let all = Vec::from_iter((0..40).map(|n| format!("q{n}"))).join(";");
        let (routines, calls) = (String::from_iter(routines), calls.replace('@', &all));
        let source = format!("program p: var x: integer; {routines} begin read(x); {calls} end p.");
        emit(&format!("-O2 --emit=core --split-above={limit}"), &source)
            .matches("runs-once")
            .count()
    };
    assert_eq!(pieces_that_run_once("@", 10_000), 0);
    assert!(pieces_that_run_once("@", 100) > 1);
    assert!(pieces_that_run_once("while not eof do begin @ end", 100) <= 1);
}
