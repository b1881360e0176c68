//! `tinyc compare --estimate`, and `--function`.

use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::samples::example;
use crate::support::{Sandbox, first_missing, require};

pub fn tests() -> Vec<Test> {
    tests![
        a_chain_of_multiplications_takes_their_latency,
        vector_width_and_unrolling_are_divided_out,
        an_unrolled_outer_loop_does_not_count_as_width,
        a_chain_takes_its_time_however_its_loops_are_written,
        a_loop_of_ir_has_the_width_of_its_source,
        what_cannot_be_estimated_says_why,
        a_label_is_not_taken_for_a_register,
        each_view_can_show_one_function,
        a_function_of_ir_may_have_any_name,
    ]
}

/// The estimates of each build.
fn loops(sandbox: &Sandbox, arguments: &str) -> Vec<Vec<Value>> {
    require("llvm-mca-22");
    let json =
        sandbox.tinyc("compare --estimate --summary --format=json").words(arguments).succeeds();
    let json: Value = serde_json::from_str(&json).unwrap();
    json["builds"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["loops"].as_array().unwrap().clone())
        .collect()
}

fn a_chain_of_multiplications_takes_their_latency() {
    let program = "program p: var x, n, i : integer;
        begin read(x, n);
          for i := 1 to n do x := x * x + 1;
          output(x)
        end p.";
    let builds =
        "--with='-O2 -march=znver3' --with='-O2 -march=skylake -masm=intel -fno-unroll-loops'";
    for build in loops(&Sandbox::with("prog", program), &format!("prog {builds}")) {
        let [only] = &build[..] else { panic!("{build:?}") };
        assert_eq!((&only["function"], &only["line"]), (&"main".into(), &3.into()));
        // A multiplication takes three cycles on both, and an addition one.
        assert!((only["cycles_per_iteration"].as_f64().unwrap() - 4.0).abs() < 0.1, "{only}");
        assert!(only["limited_by"].as_str().unwrap().starts_with("latency"), "{only}");
    }
}

fn vector_width_and_unrolling_are_divided_out() {
    let builds = "--with='-Os -fno-vectorize' --with=-Os --with='-Os -march=haswell' --with='-O2 -march=haswell'";
    let builds = loops(&example("wages.tiny"), &format!("prog --function=cost {builds}"));
    let widths =
        Vec::from_iter(builds.iter().map(|it| it[0]["iterations_per_pass"].as_f64().unwrap()));
    assert!(widths[..3] == [1.0, 2.0, 4.0] && widths[3] >= 16.0, "{widths:?}");
    for (build, width) in builds.iter().zip(widths) {
        let number = |field| build[0][field].as_f64().unwrap();
        assert!((number("cycles_per_pass") / width - number("cycles_per_iteration")).abs() < 0.01);
        assert_eq!((build.len(), &build[0]["line"]), (1, &10.into()));
    }
}

fn an_unrolled_outer_loop_does_not_count_as_width() {
    let program = "program p: var x, d : integer;
        begin read(x);
          for d := 1 to 2 do begin
            while x < 1000000 do x := x * x + 3;
            x := x mod 7
          end;
          output(x)
        end p.";
    let builds = loops(&Sandbox::with("prog", program), "prog --with=-O3");
    assert_eq!(
        (&builds[0][0]["line"], &builds[0][0]["iterations_per_pass"]),
        (&4.into(), &1.into())
    );

    // Here the scalar remainder is unrolled too.
    let program = "program p: var n, d, i, round : integer; a : array [1..1000] of integer;
        begin read(n, d, a[1]);
          for round := 1 to 4 do for i := 1 to n do a[i] := a[i] + a[i + d];
          output(a[read])
        end p.";
    let builds = loops(&Sandbox::with("prog", program), "prog --with='-O3 -march=haswell'");
    assert_eq!(builds[0][0]["iterations_per_pass"], 16);
}

/// LLVM unrolls some of these loops, their outer loops, or both.
fn a_chain_takes_its_time_however_its_loops_are_written() {
    let inner_loops = [
        "for i := 1 to n do x := x * x + 1",
        "repeat x := x * x + 1 until x < n",
        "i := 0; repeat\n x := x * x + 1;\n i := i + 1\n until i >= n",
        "i := 0; while\n i < n\n do begin x := x * x + 1;\n i := i + 1 end",
        "i := 0; loop\n x := x * x + 1; i := i + 1;\n if i >= n then exit\n pool",
    ];
    let builds = ["-O2 -march=znver5", "-O1 -march=znver3", "-O2 -march=znver3 -fno-vectorize"];
    let builds = builds.map(|flags| format!("--with='{flags}'")).join(" ");
    for (inner, rounds) in inner_loops.iter().flat_map(|it| [(it, "rounds"), (it, "2")]) {
        let program = format!(
            "program p: var x, n, i, round, rounds : integer;
             begin read(x, n, rounds);
               for round := 1 to {rounds} do begin {inner}; x := x * 3 + round end;
               output(x)
             end p."
        );
        for build in loops(&Sandbox::with("prog", &program), &format!("prog {builds}")) {
            // Before it may come a copy of the outer loop, for when the inner one never runs.
            let inner = build.last().unwrap();
            let cycles = inner["cycles_per_iteration"].as_f64();
            assert!(cycles.is_some_and(|it| (it - 4.0).abs() < 0.2), "{inner}\n{program}");
        }
    }
}

/// The places in IR are whole lines, without columns.
fn a_loop_of_ir_has_the_width_of_its_source() {
    let program = "program p: var x, n, i : integer;
        begin read(x, n); for i := 1 to n do x := x * x + 1; output(x) end p.";
    let sandbox = Sandbox::with("prog", program);
    sandbox.tinyc("-S -emit-llvm prog -o prog.ll").succeeds();
    for file in ["prog", "prog.ll"] {
        let builds = loops(&sandbox, &format!("{file} --with='-O2 -march=znver3'"));
        assert_eq!(builds[0][0]["iterations_per_pass"], 8, "{file}");
    }
}

fn what_cannot_be_estimated_says_why() {
    let sandbox = example("sort.tiny");
    let builds = loops(&sandbox, "prog --with='-O2 -m32 -march=i486'");
    assert!(builds[0].iter().all(|it| it["cycles_per_iteration"].is_null()));
    let notes = Vec::from_iter(builds[0].iter().map(|it| it["note"].as_str().unwrap())).join("\n");
    assert_eq!(first_missing(&notes, &["no model of i486", "it calls tiny_"]), None, "{notes}");
    sandbox
        .tinyc("compare prog --estimate")
        .env("PATH", "")
        .exits(1, &["need `llvm-mca`", "install"]);
}

fn a_label_is_not_taken_for_a_register() {
    let code =
        ".globl main\nmain:\nend: decl %ecx\nje done\nimull %eax, %eax\njmp end\ndone: ret\n";
    assert_eq!(loops(&Sandbox::with("prog.s", code), "prog.s --with=-O0")[0].len(), 1);
}

fn a_function_of_ir_may_have_any_name() {
    let functions = [("first", 7001), ("Lookup", 7002), ("_hidden", 7003)];
    let define = |(name, value)| format!("define i32 @{name}() {{ ret i32 {value} }}\n");
    let sandbox = Sandbox::with("prog.ll", String::from_iter(functions.map(define)));
    for target in ["x86_64-linux-gnu", "i686-pc-windows-gnu", "x86_64-apple-darwin"] {
        for (name, value) in functions {
            let command = format!("-S -o - prog.ll --target={target} --function={name}");
            let text = sandbox.tinyc(&command).succeeds();
            assert!(text.contains(&format!("${value}")), "{command}: {text}");
            assert_eq!(text.matches("$700").count(), 1, "{command}: {text}");
        }
    }
}

fn each_view_can_show_one_function() {
    let program = "(define first (n) (if (< n 2) n (* 3 (first (- n 1)))))
                   (define second (m) (if (< m 5) m (* 7 (second (/ m 2)))))
                   (val x 9) (while (< x 20) (set x (+ x (+ (first x) (second x)))))";
    let sandbox = Sandbox::with("prog", program);
    let views = "tokens parse-tree ast cfg ranges core passes remarks machine-passes disassembly asm llvm-ir";
    let views = views.split(' ').map(|view| format!("-O2 -fno-inline --emit={view}"));
    for command in views.chain(["compare --with=-O1".to_owned()]) {
        let text = sandbox.tinyc(&command).words("prog --function=second").succeeds();
        assert!(text.contains("second") && !text.contains("first"), "{command}: {text}");
    }
    let text = sandbox.tinyc("--emit=core prog --function=main").succeeds();
    assert!(text.contains("(while") && !text.contains("(function"), "{text}");
    sandbox
        .tinyc("-S prog --function=secnd")
        .exits(2, &["no function `secnd`", "did you mean `second`"]);
    sandbox.tinyc("prog --function=second").exits(2, &["only what is text"]);
    example("wages.tiny")
        .tinyc("-O2 -S prog --function=cost")
        .exits(0, &["it is inlined", "-fno-inline"]);
    assert_eq!(sandbox.names(), ["prog"]);
}
