//! What tinyc's own passes achieve, and how hard LLVM is made to work.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, check_all};

pub fn tests() -> Vec<Test> {
    tests![
        the_usual_loops_lose_their_checks,
        checks_that_cannot_be_proved_stay,
        constant_bounds_need_no_second_version,
        a_loop_with_a_global_sum_is_vectorized,
        loops_that_llvm_would_vectorize_wrongly_give_the_right_values,
        a_loop_keeps_its_bound_when_the_sought_value_is_never_met,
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

/// Left to itself, LLVM 22 gets the first two wrong. The others are for LLVM 23.
fn loops_that_llvm_would_vectorize_wrongly_give_the_right_values() {
    let turns = [
        ("if f[i] then d[3 mod n] := a[i]", "0 61"),
        ("if f[i] then d[rest(3, n)] := a[i]", "0 61"),
        ("if f[i] then t := t + a[a[i] mod n]", "51 0"),
        ("if f[i] then t := i * j", "183 0"),
        ("k := k + 2 * j + 1; if f[i] then t := k", "434 0"),
        ("t := pick(f[i], i * j, t)", "183 0"),
    ];
    let program = |turn: &str, start: &str| {
        format!(
            "program p: var a, d : array [-9..99] of integer; f : array [0..99] of boolean;
             function rest(x, y : integer) : integer; begin return x mod y end rest;
             function pick(c : boolean; x, y : integer) : integer;
             begin if c then return x; return y end pick;
             function by_loop(i, j, k, n, t : integer) : integer;
             begin for i := 0 to 63 do begin {turn} end; return t end by_loop;
             function by_calls(i, j, k, n, t : integer) : integer;
             begin if i = 64 then return t; {turn}; return by_calls(i + 1, j, k, n, t) end by_calls;
             procedure go; var i : integer;
             begin
               for i := 0 to 99 do begin a[i] := i; f[i] := i mod 3 = 1 end;
               output({start}(0, read mod 5, 0, read mod 5 + 5, 0), d[3])
             end go;
             begin go end p."
        )
    };
    let cases = turns.into_iter().flat_map(|case| [(case, "by_loop"), (case, "by_calls")]);
    check_all(cases, |((turn, expected), start)| {
        let sandbox = Sandbox::with("prog.tiny", program(turn, start));
        let run = sandbox.tinyc("run -O3 -march=native -mtune=skylake prog.tiny");
        let printed = run.stdin("3 1").succeeds();
        if printed.trim() == expected { Ok(()) } else { Err(format!("{start}, {turn}: {printed}")) }
    });
}

/// Left to itself, LLVM 22 drops `i < 30` from each of these at some level.
fn a_loop_keeps_its_bound_when_the_sought_value_is_never_met() {
    let searches = [
        "while (i < 30) and (n < 7) and (i <> n) do i := i + 1",
        "while (i < 30) and (n < i) and (k <> 0) do begin i := i + 1; k := k - 1 end",
        "while (i < 30) and (n < 7) do begin if same(i, n) then return 0; i := i + 1 end",
        "while (i < 30) and (n < 7) do begin k := 9 / (i - n); i := i + 1 end",
        "while (i < 30) and not done do
         begin done := n >= 7; if i = n then return 0; i := i + 1 end",
    ];
    let program = |search| {
        format!(
            "program p: function same(x, y : integer) : boolean; begin return x = y end same;
             function turns(n : integer) : integer; var i, k : integer; done : boolean;
             begin k := n; {search}; return i end turns;
             begin output(turns(read)) end p."
        )
    };
    let in_impcore = "(define apart? (n i) (if (< n 1) (- i n) 0))
        (val i 0) (val n 0) (set n (- n 16))
        (define turns (n)
          (begin (set i 0) (while (&& (< i 30) (apart? n i)) (set i (+ i 1))) i))
        (println (turns n))";
    let sources = searches.map(|search| ("p.tiny", program(search))).into_iter();
    let sources = Vec::from_iter(sources.chain([("p.imp", in_impcore.to_owned())]));
    let cases = sources.iter().flat_map(|it| ["-O1", "-O2", "-Oz"].map(|level| (it, level)));
    check_all(cases, |((file, source), level)| {
        let sandbox = Sandbox::with(file, source);
        let printed = sandbox.tinyc(&format!("run {level} {file}")).stdin("-16").succeeds();
        if printed.lines().last() == Some("30") { Ok(()) } else { Err(format!("{level} {source}")) }
    });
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
