//! What tinyc's own passes achieve, and how hard LLVM is made to work.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, check_all};

pub fn tests() -> Vec<Test> {
    tests![
        the_usual_loops_lose_their_checks,
        checks_that_cannot_be_proved_stay,
        a_loop_with_a_global_sum_is_vectorized,
        what_is_added_to_llvms_pipeline_is_shown,
        the_ranges_are_shown,
        stores_that_nobody_reads_are_gone,
        a_function_that_others_may_call_keeps_its_checks,
        a_course_sized_program_is_one_module_with_the_whole_pipeline,
        no_shape_of_program_gives_llvm_a_huge_function,
        the_hottest_loops_are_optimized_when_not_all_can_be,
        a_long_chain_of_calls_is_not_inlined_whole,
        cold_code_gets_the_quick_pipeline_but_its_loop_is_vectorized,
        routines_are_cold_unless_a_loop_calls_them,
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
    let core = emit("--core-passes=bounds --emit=core", &program(statements));
    let forms = core.split("(top-level").nth(1).unwrap().lines();
    let is_loop = |line: &&str| {
        ["(repeat-until", "(for ", "(loop", "(while"]
            .iter()
            .any(|it| line.trim_start().starts_with(it))
    };
    let mut lines = forms.skip_while(|line| !is_loop(line));
    let indent = |line: &str| line.len() - line.trim_start().len();
    let head = lines.next().unwrap();
    let first_version =
        head.to_owned() + &String::from_iter(lines.take_while(|it| indent(it) > indent(head)));
    let left = first_version.matches("out of range").count();
    if left == expected { Ok(()) } else { Err(format!("{left} checks are left in: {statements}")) }
}

fn the_usual_loops_lose_their_checks() {
    let loops = [
        "for i := 1 to n do a[i] := a[i - 1] + a[i + 1]",
        "for i := n downto m do g[k, i] := g[i, k]",
        "for i := 0 to n do a[k * m + i] := a[n - i]",
        "for i := 0 to n do for j := 0 to m do a[i + j] := a[i] + w[j]",
        "for i := 1 to n do begin output(a[i]); read(w[i]) end",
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
        ("for i := 0 to n do a[i * m + k] := 1", 1),
        ("for i := 1 to n do begin a[i + m] := a[i]; grow end", 1),
        ("for i := 1 to n do begin a[i + w[3]] := 1; w[i] := 2 end", 1),
        ("for i := 1 to n do begin a[j] := a[i]; j := j + 1 end", 1),
        ("for i := 0 to 1000 do a[i + 1] := a[i - 1] + a[i]", 2),
        ("while j <> n do begin a[j] := 1; j := j + 1 end", 1),
    ];
    check_all(loops, |(statements, count)| leaves_checks(statements, count));
}

const COUNTING: &str = "for i := 1 to n do if a[i] < w[i] then sum := sum + 1";
const FOR_AVX2: &str = "-O2 -march=x86-64-v3 --emit=llvm-ir";

fn a_loop_with_a_global_sum_is_vectorized() {
    assert!(emit(FOR_AVX2, &program(&format!("read(a[1]); {COUNTING}"))).contains("<4 x i64>"));
}

fn what_is_added_to_llvms_pipeline_is_shown() {
    let note = "turned globals into locals; removed checks";
    let source = program(COUNTING);
    assert!(emit("-O2 --emit=passes", &source).contains(note));
    assert!(!emit("-O1 --emit=passes", &source).contains(note));
    Sandbox::empty().tinyc("-O2 --timings -").stdin(&source).exits(0, &["optimize core", note]);
}

fn the_ranges_are_shown() {
    let source = "program p:
        var digit : array [1..9] of integer; seed, n, i : integer;
        function draw(limit : integer) : integer;
        var next : integer;
        begin next := (seed * 75 + 74) mod 65537; seed := next; return next mod limit end draw;
        function fall(k : integer) : integer; begin if k <= 0 then return k; return fall(k - 2) end fall;
        begin read(n); for i := 1 to 9 do digit[i] := draw(10); output(draw(500), fall(99)) end p.";
    let expected = "seed : 0..65536\nn : any\ni : 0..9\ndigit[] : 0..9\n\
                    draw.limit : 10..500\ndraw.next : 0..65536\ndraw() : 0..499\n\
                    fall.k : -1..99\nfall() : -1..0\n";
    assert_eq!(emit("--emit=ranges", source), expected);
    assert_eq!(emit("--emit=ranges", "(define f (f) (+ f 1)) (f 3)"), "f.f : 3..3\nf() : 4..4\n");
    assert!(
        emit("--emit=ranges --format=json", source).contains(r#"{"name":"digit[]","range":[0,9]}"#)
    );
}

fn stores_that_nobody_reads_are_gone() {
    let source = "program p: var i, last, sum : integer; log : array [0..9] of integer;
        procedure add(n : integer);
        begin for i := 1 to n do begin last := i; log[i mod 10] := n; sum := sum + i end end add;
        begin add(read); for i := 1 to read do add(i); output(sum) end p.";
    let stored = |flags| {
        let ir = emit(&format!("{flags} --emit=llvm-ir"), source);
        ["i", "last", "log"].map(|name| ir.contains(&format!("@var.{name} ")))
    };
    assert_eq!([stored("-O0"), stored("-O2")], [[true; 3], [false; 3]]);
}

fn a_function_that_others_may_call_keeps_its_checks() {
    let source = "program p: var a : array [1..9] of integer;
        procedure set(k : integer); begin a[k] := k end set; begin set(3) end p.";
    let is_checked = |flags| emit(&format!("-O2 --emit=core {flags}"), source).contains("(within");
    assert_eq!([is_checked(""), is_checked("--keep-functions")], [false, true]);
}

fn is_split(flags: &str, source: &str) -> bool {
    emit(&format!("--emit=core {flags}"), source).contains("(partition")
}

const BRANCH: &str = "if n < m then j := j + k else k := k - n";

fn a_course_sized_program_is_one_module_with_the_whole_pipeline() {
    for (statement, course_sized) in [(BRANCH, 450), (COUNTING, 60), ("n := n * m + j", 1_200)] {
        let repeated = |count| program(&vec![statement; count].join(";"));
        assert!(!is_split("-O2", &repeated(course_sized)), "{statement}");
        assert!(is_split("-O2", &repeated(3 * course_sized)), "{statement}");
    }
}

/// The benchmarks time these shapes. What keeps them quick is that each function stays small.
fn no_shape_of_program_gives_llvm_a_huge_function() {
    let ranges = Vec::from_iter((0..2_000).map(|it| format!("{}..{}", 100 * it, 100 * it + 60)));
    let shapes = [
        format!("case n + i of {} : k := k + 1 end", ranges.join(",")),
        format!("k := k{}", " + n / (m + i)".repeat(1_500)),
        format!("if (k > 0){} then k := k - 1", " and (k + i <> n)".repeat(3_000)),
        format!("{} k := k + 1", "while k < n do ".repeat(1_000)),
        vec!["while k < n do k := k + i"; 1_000].join(";"),
    ];
    check_all(shapes, |shape| {
        let source = program(&format!("for i := 1 to n do begin {shape} end"));
        let core = emit("-O2 --emit=core", &source);
        let most = core.split("\n  (function ").map(|it| it.matches('(').count()).max().unwrap();
        let all = core.matches('(').count();
        if most < all / 3 { Ok(()) } else { Err(format!("{most} of {all}: {}", &shape[..40])) }
    });
}

fn the_hottest_loops_are_optimized_when_not_all_can_be() {
    let single = vec!["for i := 1 to n do k := k + i"; 6_000].join(";");
    let nest = "for j := 1 to n do for i := 1 to n do sum := sum + 777";
    let core = emit("-O2 --emit=core", &program(&format!("{single}; {nest}")));
    let is_quick = |partition: &str| partition.lines().next().unwrap().ends_with("quick");
    let mut with_loops = core.split("(partition ").filter(|it| it.contains("(for "));
    assert!(with_loops.clone().any(is_quick));
    assert!(!is_quick(with_loops.find(|it| it.contains(" 777")).unwrap()));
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

fn cold_code_gets_the_quick_pipeline_but_its_loop_is_vectorized() {
    let source = program(&format!("read(a[1]); {}; {COUNTING}", [BRANCH; 700].join(";")));
    assert!(emit("-O2 --emit=core", &source).contains("(partition 1 quick"));
    assert!(emit(FOR_AVX2, &source).contains("<4 x i64>"));
    assert!(!is_split("-O0", &source));
}

fn routines_are_cold_unless_a_loop_calls_them() {
    let is_cold = |calls: &str| {
        let routines =
            (0..40).map(|n| format!("procedure q{n}; begin output(x * x + {n}) end q{n};"));
        let all = Vec::from_iter((0..40).map(|n| format!("q{n}"))).join(";");
        let (routines, calls) = (String::from_iter(routines), calls.replace('@', &all));
        let source = format!("program p: var x: integer; {routines} begin read(x); {calls} end p.");
        let core = emit("-O2 -fno-inline --emit=core --split-above=900", &source);
        let home = core.split("(partition ").find(|it| it.contains("(procedure q20 ")).unwrap();
        home.lines().next().unwrap().ends_with("quick")
    };
    assert_eq!([is_cold("@"), is_cold("while not eof do begin @ end")], [true, false]);
}
