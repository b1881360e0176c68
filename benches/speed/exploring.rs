//! The explorer's page against a build, and estimated cycles against measured ones.

use serde_json::Value;

use crate::measure::Lab;
use crate::table::{Table, against, share, time};

/// Each has a name and the body of a loop over `i`. The arrays fit in the first cache.
const LOOPS: [(&str, &str); 8] = [
    ("a chain of products", "x := x * x + 1"),
    ("a hash", "x := x * 31 + a[i]"),
    ("a sum", "x := x + a[i]"),
    ("a maximum", "if a[i] + round > x then x := a[i] + round"),
    ("a dot product", "x := x + a[i] * b[i]"),
    ("adding arrays", "a[i] := a[i] + b[i]"),
    ("a running sum", "a[i] := a[i - 1] + b[i]"),
    ("a remainder", "x := (x * 48271 + 11) mod 2147483647"),
];
const ITERATIONS: usize = 1000;
const ROUNDS: usize = 100_000;

/// Each pass waits three cycles for each of its ten products, on any x86 of the last fifteen years.
const CLOCK: &str = ".globl main\nmain: mov $20000000, %ecx\n1:\n.rept 10\nimul %rax, %rax\n.endr\n\
                     dec %ecx\njnz 1b\nxor %eax, %eax\nret\n";
const CLOCK_CYCLES: f64 = 6e8;

pub fn pages(lab: &Lab) -> Table {
    let mut table =
        Table::new("The explorer's page", &["program", "`tinyc -O2`", "`tinyc explore`"]);
    let loops = (0..2000).map(|step| format!("for i := 1 to n do a[i] := a[i] + {step};\n"));
    let loops = String::from_iter(loops);
    let heading = "program p: var a : array [1..99] of integer; i, n : integer;";
    lab.write("2000-loops.tiny", format!("{heading} begin read(n);\n{loops}output(a[1]) end p."));
    for file in [
        "course/calc.tiny",
        "course/procedural.tiny",
        "course/impcore.imp",
        "students/dijkstra.tiny",
        "2000-loops.tiny",
    ] {
        let commands =
            [&*format!("tinyc -O2 {file} -o built"), &format!("tinyc explore {file} -o page")];
        let [build, page] = lab.race(5, commands).map(|cost| cost.seconds);
        table.row(format!("`{file}`"), [time(build), against(page, build)]);
    }
    table
}

pub fn estimates(lab: &Lab) -> Table {
    let headings = ["loop", "estimated", "measured", "ratio"];
    let mut table = Table::new("Cycles for an iteration, at -O2 -march=native", &headings);
    lab.write("clock.s", CLOCK);
    lab.run("tinyc clock.s");
    lab.write("input", format!("3 {ITERATIONS} {ROUNDS}"));
    for (name, body) in LOOPS {
        lab.write("loop.tiny", format!(
            "program p: var a, b : array [0..{ITERATIONS}] of integer; x, n, rounds, round, i : integer;
             begin read(x, n, rounds); for i := 0 to n do begin a[i] := x * i; b[i] := x + i * x end;
               for round := 1 to rounds do begin
                 for i := 1 to n do {body};
                 b[round mod n] := x; a[round mod n] := x
               end;
               output(x, a[n])
             end p."
        ));
        lab.run("tinyc compare loop.tiny --estimate --format=json --with=-O2\t-march=native");
        let report: Value = serde_json::from_str(&lab.read("output")).expect("it is JSON");
        let found = report["builds"][0]["loops"]
            .as_array()
            .and_then(|it| it.iter().find(|it| it["line"] == 4));
        let estimated = found
            .and_then(|it| it["cycles_per_iteration"].as_f64())
            .expect("the loop has an estimate");
        lab.run("tinyc -O2 -march=native loop.tiny");
        let [clock, run] = lab.race(7, ["./clock", "./loop"]).map(|cost| cost.seconds);
        let measured = run / clock * CLOCK_CYCLES / (ITERATIONS * ROUNDS) as f64;
        table.row(
            name,
            [format!("{estimated:.2}"), format!("{measured:.2}"), share(estimated / measured)],
        );
    }
    table
}
