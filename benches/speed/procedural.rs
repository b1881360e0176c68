//! How long procedural programs take to run, beside their twins in C and Python.

use crate::measure::{Lab, PYTHON};
use crate::table::{Table, geometric_mean, share, time, times};

/// Each program in `programs/procedural`, with its input when it is compiled and when interpreted.
pub const PROGRAMS: [(&str, u32, u32); 15] = [
    ("sieve", 60, 2),
    ("insertion", 40_000, 4_000),
    ("quicksort", 2_000_000, 150_000),
    ("mergesort", 2_000_000, 100_000),
    ("matrix", 700, 160),
    ("paths", 650, 150),
    ("knapsack", 60_000, 600),
    ("editing", 10_000, 1_400),
    ("heat", 150_000, 1_200),
    ("inversions", 30_000, 4_000),
    ("bisection", 2_000_000, 150_000),
    ("maze", 150, 5),
    ("queens", 13, 10),
    ("hanoi", 27, 21),
    ("binomial", 30, 23),
];

/// These programs work along arrays.
const FOR_VECTORS: [&str; 5] = ["matrix", "paths", "knapsack", "heat", "inversions"];

pub fn compiled(lab: &Lab) -> Table {
    let headings = [
        "program",
        "`tinyc -O2`",
        "`clang-22 -O2`",
        "`gcc -O2`",
        "clang, no checks",
        "of the faster checked C",
        "of unchecked C",
    ];
    let mut table = Table::new("Compiled procedural Tiny, against C", &headings);
    let mut shares = [Vec::new(), Vec::new()];
    for (name, size, _) in PROGRAMS {
        lab.write("input", size.to_string());
        lab.run(&format!("tinyc -O2 procedural/{name}.tiny -o ours"));
        lab.run(&format!("clang-22 -O2 procedural/{name}.c -o clang"));
        lab.run(&format!("gcc -O2 procedural/{name}.c -o gcc"));
        lab.run(&format!("clang-22 -O2 -DUNCHECKED procedural/{name}.c -o unchecked"));
        let commands = ["./ours", "./clang", "./gcc", "./unchecked"];
        lab.agree(commands);
        let seconds @ [ours, clang, gcc, unchecked] = lab.race(5, commands).map(|it| it.seconds);
        let ratios = [ours / clang.min(gcc), ours / unchecked];
        shares.iter_mut().zip(ratios).for_each(|(column, ratio)| column.push(ratio));
        table.row(name, seconds.map(time).into_iter().chain(ratios.map(share)));
    }
    let means = shares.map(|column| share(geometric_mean(&column)));
    table.row("geometric mean", <[String; 4]>::default().into_iter().chain(means));
    table
}

pub fn vectors(lab: &Lab) -> Table {
    let headings = ["program", "processor", "`tinyc -O2`", "clang", "clang, no checks"];
    let mut table = Table::new("The gain from wider vectors, over plain x86-64", &headings);
    for (name, size, _) in PROGRAMS.into_iter().filter(|(name, ..)| FOR_VECTORS.contains(name)) {
        lab.write("input", size.to_string());
        let builds = [
            format!("tinyc -O2 procedural/{name}.tiny"),
            format!("clang-22 -O2 procedural/{name}.c"),
            format!("clang-22 -O2 -DUNCHECKED procedural/{name}.c"),
        ];
        for cpu in wide_processors() {
            let gains = builds.iter().map(|build| {
                lab.run(&format!("{build} -o plain"));
                lab.run(&format!("{build} -march={cpu} -o wide"));
                lab.agree(["./plain", "./wide"]);
                let [plain, wide] = lab.race(5, ["./plain", "./wide"]);
                times(plain.seconds / wide.seconds)
            });
            table.row(name, std::iter::once(cpu.to_owned()).chain(gains));
        }
    }
    table
}

/// Lists the levels of x86-64 with wider vectors that this machine can run.
fn wide_processors() -> impl Iterator<Item = &'static str> {
    let flags = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let levels = [("x86-64-v3", " avx2"), ("x86-64-v4", " avx512vl")].into_iter();
    levels.filter(move |(_, flag)| flags.contains(flag)).map(|(cpu, _)| cpu)
}

pub fn interpreted(lab: &Lab) -> Table {
    let headings = ["program", "`tiny`", "CPython", "speed-up"];
    let mut table = Table::new("Interpreted procedural Tiny", &headings);
    for (name, _, size) in PROGRAMS {
        lab.write("input", size.to_string());
        let ours = format!("tiny procedural/{name}.tiny");
        let commands = [&*ours, &format!("{PYTHON} procedural/{name}.py")];
        lab.agree(commands);
        let [ours, python] = lab.race(3, commands).map(|cost| cost.seconds);
        table.row(name, [time(ours), time(python), times(python / ours)]);
    }
    table
}
