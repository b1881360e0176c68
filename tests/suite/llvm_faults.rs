//! LLVM's known faults, and the guards that keep them out of programs.

use crate::harness::{Test, tests};
use crate::support::samples::example;
use crate::support::{Sandbox, check_all, project_path, require, require_path};

pub fn tests() -> Vec<Test> {
    tests![
        each_fault_is_still_in_the_versions_known_to_have_it,
        the_guards_hold_for_ir_at_every_level_and_under_passes,
        loops_that_llvm_would_vectorize_wrongly_give_the_right_values,
        a_loop_keeps_its_bound_however_its_tests_are_spelled,
        a_huge_loop_is_guarded_too,
        plain_loops_are_vectorized_and_the_others_say_why_not,
        a_flag_that_runs_a_faulty_pass_gets_a_warning,
        the_written_out_pipeline_does_what_llvms_own_does,
    ]
}

/// A file in `tests/llvm_faults`, which reads 7 and prints one number.
struct Fault {
    file: &'static str,
    right: &'static str,
    /// A pipeline that runs the faulty pass without its guard.
    unguarded: &'static str,
    versions: &'static [u32],
}

const VECTORIZER: &str = "cgscc(function(loop-vectorize))";
const FAULTS: [Fault; 3] = [
    Fault { file: "dropped_exit.ll", right: "12\n", unguarded: "indvars", versions: &[22] },
    Fault {
        file: "conditional_division.ll",
        right: "61\n",
        unguarded: VECTORIZER,
        versions: &[22, 23],
    },
    Fault { file: "last_value.ll", right: "427\n", unguarded: VECTORIZER, versions: &[23] },
];

fn llvm_version() -> u32 {
    let version = Sandbox::empty().tinyc("--version --verbose").succeeds();
    version.split_once("LLVM: ").unwrap().1[..2].parse().unwrap()
}

/// Optimizes for AVX-512, which one fault needs, and runs the resulting IR on any processor.
fn run_optimized(sandbox: &Sandbox, flags: &str, file: &str, input: &str) -> String {
    let optimize = sandbox.tinyc("-march=x86-64-v4 --emit=llvm-ir -o optimized.ll");
    optimize.words(flags).arg(file).exits(0, &[]);
    sandbox.tinyc("run optimized.ll").stdin(input).run().stdout
}

impl Fault {
    fn run(&self, flags: &str) -> String {
        let path = project_path("tests/llvm_faults").join(self.file);
        run_optimized(&Sandbox::empty(), flags, path.to_str().unwrap(), "7")
    }
}

/// When this fails for a new LLVM, that version can do without the fault's guard.
fn each_fault_is_still_in_the_versions_known_to_have_it() {
    let version = llvm_version();
    check_all(FAULTS, |fault| {
        let is_wrong = fault.run(&format!("--passes={}", fault.unguarded)) != fault.right;
        match (is_wrong, fault.versions.contains(&version)) {
            (false, true) => Err(format!("LLVM {version} has mended {}", fault.file)),
            (true, false) => Err(format!("LLVM {version} has the fault of {}", fault.file)),
            _ => Ok(()),
        }
    });
}

fn the_guards_hold_for_ir_at_every_level_and_under_passes() {
    let builds = [
        "-O1",
        "-O2",
        "-O3",
        "-Os",
        "-Oz",
        "-O2 -mllvm -force-vector-width=4",
        "--passes=default<O2>",
        "--passes=default<O1>,default<O3>",
        "--passes=loop-vectorize",
        "--passes=globaldce,function(mem2reg,loop-vectorize,dce),globaldce",
    ];
    let cases = FAULTS.iter().flat_map(|fault| builds.map(|flags| (fault, flags)));
    check_all(cases, |(fault, flags)| match fault.run(flags) {
        printed if printed == fault.right => Ok(()),
        printed => Err(format!("{} with {flags}: {printed}", fault.file)),
    });
}

/// Each body is run by a loop, and by tail recursion, which LLVM turns into a loop.
fn loops_that_llvm_would_vectorize_wrongly_give_the_right_values() {
    let bodies = [
        ("if f[i] then d[3 mod n] := a[i]", "0 61"),
        ("if f[i] then d[rest(3, n)] := a[i]", "0 61"),
        ("if f[i] then t := t + a[a[i] mod n]", "51 0"),
        ("if f[i] then t := i * j", "183 0"),
        ("k := k + 2 * j + 1; if f[i] then t := k", "434 0"),
        ("t := pick(f[i], i * j, t)", "183 0"),
        ("k := t - j * i; if f[i] then t := t - k", "183 0"),
        ("d[3] := d[3] * ord(not f[i]) + ord(f[i]) * j * i", "0 183"),
    ];
    let program = |body: &str, start: &str| {
        format!(
            "program p: var a, d : array [-9..99] of integer; f : array [0..99] of boolean;
             function rest(x, y : integer) : integer; begin return x mod y end rest;
             function pick(c : boolean; x, y : integer) : integer;
             begin if c then return x; return y end pick;
             function by_loop(i, j, k, n, t : integer) : integer;
             begin for i := 0 to 63 do begin {body} end; return t end by_loop;
             function by_calls(i, j, k, n, t : integer) : integer;
             begin if i = 64 then return t; {body}; return by_calls(i + 1, j, k, n, t) end by_calls;
             procedure go; var i : integer;
             begin
               for i := 0 to 99 do begin a[i] := i; f[i] := i mod 3 = 1 end;
               output({start}(0, read mod 5, 0, read mod 5 + 5, 0), d[3])
             end go;
             begin go end p."
        )
    };
    let cases = bodies.into_iter().flat_map(|case| [(case, "by_loop"), (case, "by_calls")]);
    check_all(cases, |((body, expected), start)| {
        let sandbox = Sandbox::with("prog.tiny", program(body, start));
        let printed = run_optimized(&sandbox, "-O3", "prog.tiny", "3 1");
        if printed.trim() == expected { Ok(()) } else { Err(format!("{start}, {body}: {printed}")) }
    });
}

fn search(statements: &str) -> String {
    format!(
        "program p: var box : array [1..2] of integer;
         function same(x, y : integer) : boolean; begin return x = y end same;
         function steps(n : integer) : integer; var i, k : integer; done : boolean;
         begin k := n; {statements}; return i end steps;
         begin output(steps(read)) end p."
    )
}

/// With `indvars`, LLVM 22 drops the bound of 30 from each of these at some level.
fn a_loop_keeps_its_bound_however_its_tests_are_spelled() {
    let searches = [
        "while (i < 30) and (n < 7) and (i <> n) do i := i + 1",
        "while (i / 6 < 5) and (n < 7) and ((i > n) or (n > i)) do i := i + 1",
        "while (i < 30) and (n < i) and (k <> 0) do begin i := i + 1; k := k - 1 end",
        "while (i < 30) and (n < 7) do begin if same(i, n) then return 0; i := i + 1 end",
        "while (i < 30) and (n < 7) do begin k := 9 / (i - n); i := i + 1 end",
        "box[2] := 0;
         while (box[2] < 30) and (n < 7) and (box[2] <> n) do box[2] := box[2] + 1; i := box[2]",
        "while (i < 30) and not done do
         begin done := n >= 7; if i = n then return 0; i := i + 1 end",
    ];
    let in_impcore = |test| {
        let program = format!(
            "(define apart? (n i) (if (< n 1) (- i n) 0))
             (define steps (n) (locals i) (begin (while {test} (set i (+ i 1))) i))
             (val n 0) (while (> n -9) (set n (- n 1)))
             (steps 2) (steps n)"
        );
        ("p.imp", program)
    };
    let tests = ["(&& (< i 30) (apart? n i))", "(and (= (/ i 30) 0) (and (< n 7) (!= n i)))"];
    let sources = searches.map(|it| ("p.tiny", search(it))).into_iter();
    let sources = Vec::from_iter(sources.chain(tests.map(in_impcore)));
    let builds = ["-O1", "-O2", "-Oz", "--passes=default<O2>", "-w -O2 -mllvm -enable-gvn-hoist"];
    let cases = sources.iter().flat_map(|it| builds.map(|flags| (it, flags)));
    check_all(cases, |((file, source), flags)| {
        let sandbox = Sandbox::with(file, source);
        let printed = sandbox.tinyc(&format!("run {flags} {file}")).stdin("-16").succeeds();
        if printed.lines().last() == Some("30") { Ok(()) } else { Err(format!("{flags} {source}")) }
    });
}

fn a_huge_loop_is_guarded_too() {
    let padding = ["k := k + 0"; 1500].join(";");
    let statements =
        format!("while (i < 30) and (n < 7) and (i <> n) do begin {padding}; i := i + 1 end");
    let sandbox = Sandbox::with("p.tiny", search(&statements));
    assert_eq!(sandbox.tinyc("run -O2 p.tiny").stdin("-16").succeeds(), "30\n");
}

fn plain_loops_are_vectorized_and_the_others_say_why_not() {
    let loops = [
        ("a[i] := b[i] + n / k", "vectorized loop"),
        ("a[i] := b[i] * 2 - b[i + 1]", "vectorized loop"),
        ("if b[i] > k then t := t + b[i]", "vectorized loop"),
        ("if b[i] > t then t := b[i]", "vectorized loop"),
        ("if b[i] = k then t := 1", "vectorized loop"),
        ("a[i] := b[i] / k", "it divides by a variable"),
        ("if b[i] = k then t := i * n", "it carries a value that is no counter, sum"),
    ];
    check_all(loops, |(body, expected)| {
        let source = format!(
            "program p: var a, b : array [0..999] of integer; i, k, n, t : integer;
             begin read(k, n, b[k]); for i := 0 to 998 do {body}; output(t, a[n]) end p."
        );
        let sandbox = Sandbox::with("p.tiny", source);
        let remarks = sandbox.tinyc("-O2 -march=x86-64-v3 --emit=remarks p.tiny").succeeds();
        if remarks.contains(expected) { Ok(()) } else { Err(format!("{body}: {remarks}")) }
    });
}

fn a_flag_that_runs_a_faulty_pass_gets_a_warning() {
    let sandbox = example("sort.tiny");
    let faulty_passes = |flags: &str| {
        let stderr = sandbox.tinyc("-c prog").words(flags).exits(0, &[]).stderr;
        ["indvars", "loop-vectorize"].map(|pass| stderr.contains(&format!("runs `{pass}`, which")))
    };
    let on_22 = llvm_version() == 22;
    assert_eq!(faulty_passes("--passes=mem2reg,loop(indvars)"), [on_22, false]);
    assert_eq!(faulty_passes(&format!("--passes={VECTORIZER}")), [false, true]);
    assert_eq!(faulty_passes("--passes=lto<O2>"), [on_22, true]);
    assert_eq!(faulty_passes("-O2 -mllvm -enable-newgvn"), [false, true]);
    assert_eq!(faulty_passes("--passes=indvars -mllvm -opt-disable=indvars"), [false, false]);
    assert_eq!(faulty_passes("--passes=default<O3>,function(loop-vectorize)"), [false, false]);
    assert_eq!(faulty_passes("-O2 -mllvm -unroll-count=4"), [false, false]);
    assert_eq!(faulty_passes("-O2 -mllvm -opt-bisect-limit=9"), [false, false]);
}

fn the_written_out_pipeline_does_what_llvms_own_does() {
    const LIBRARY_OF_OPT: &str = "/usr/lib/llvm-22/lib/libLLVM.so";
    require("opt-22");
    require_path(LIBRARY_OF_OPT);
    // The guard's marks are metadata, and they move the numbers of all other metadata.
    let instructions = |ir: String| {
        let lines = ir.lines().filter(|line| line.starts_with("  "));
        Vec::from_iter(lines.map(|line| line.split(", !").next().unwrap().to_owned()))
    };
    for name in ["sort.tiny", "wages.tiny", "queens.tiny", "primes.imp"] {
        let sandbox = example(name);
        let tinyc = |words| sandbox.tinyc(words).env("TINYC_LLVM", LIBRARY_OF_OPT).succeeds();
        tinyc("-O2 --passes= --emit=llvm-ir prog -o plain.ll");
        let ours = tinyc("-O2 -fno-pic --emit=llvm-ir plain.ll -o -");
        let opt = sandbox.command("opt-22", "-S -passes=default<O2> plain.ll");
        let opt = opt.words("-opt-disable=indvars -slp-recursion-max-depth=4");
        assert_eq!(instructions(ours), instructions(opt.succeeds()), "{name}");
    }
}
