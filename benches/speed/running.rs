//! How long programs take to run.

use crate::generate;
use crate::measure::{Lab, PYTHON};
use crate::table::{Table, against, count, geometric_mean, share, time, times};

/// Each program in `programs/impcore`, with its size when it is compiled and when interpreted.
const PROGRAMS: [(&str, u32, u32); 10] = [
    ("fibonacci", 39, 31),
    ("ackermann", 11, 9),
    ("takeuchi", 10, 8),
    ("partitions", 80, 52),
    ("collatz", 1_000_000, 50_000),
    ("lattice", 15_000, 2_000),
    ("primes", 2_500_000, 200_000),
    ("coprimes", 4_000, 1_000),
    ("powers", 2_000_000, 80_000),
    ("walk", 40_000_000, 800_000),
];

pub fn compiled_impcore(lab: &Lab) -> Table {
    let headings =
        ["program", "`tinyc -O2`", "`clang-22 -O2`", "`gcc -O2`", "of clang's time", "of gcc's"];
    let mut table = Table::new("Compiled Impcore, against C with the same checks", &headings);
    let mut columns = [Vec::new(), Vec::new()];
    for (name, size, _) in PROGRAMS {
        lab.write("sized.imp", sized(lab, name, size));
        lab.run("tinyc -O2 -qq sized.imp -o ours");
        lab.run(&format!("clang-22 -O2 -DSIZE={size} impcore/{name}.c -o clang"));
        lab.run(&format!("gcc -O2 -DSIZE={size} impcore/{name}.c -o gcc"));
        lab.agree(["./ours", "./clang", "./gcc"]);
        let [ours, clang, gcc] =
            lab.race(7, ["./ours", "./clang", "./gcc"]).map(|cost| cost.seconds);
        let shares = [ours / clang, ours / gcc];
        columns.iter_mut().zip(shares).for_each(|(column, ratio)| column.push(ratio));
        table.row(name, [ours, clang, gcc].map(time).into_iter().chain(shares.map(share)));
    }
    let means = columns.map(|column| share(geometric_mean(&column)));
    table.row("geometric mean", <[String; 3]>::default().into_iter().chain(means));
    table
}

pub fn split_programs(lab: &Lab) -> Table {
    let headings = ["program", "split", "whole", "ratio"];
    let mut table = Table::new("Running a large program built at -O2", &headings);
    lab.write("input", generate::numbers(10_000));
    let among_others = |(name, size, _)| {
        (
            format!("{name}, after 1,000 other functions"),
            generate::impcore(1_000) + &sized(lab, name, size),
        )
    };
    for (name, text) in [
        ("20,000 calculator statements".into(), generate::straight_line(20_000).calc),
        (
            "a loop around 3,000 structured statements".into(),
            generate::structured(3_000, Some(100_000)),
        ),
        among_others(PROGRAMS[4]),
        among_others(PROGRAMS[9]),
    ] {
        lab.write("long.txt", text);
        lab.run("tinyc -O2 -qq long.txt -o split");
        lab.run("tinyc -O2 -qq long.txt -o whole --split-above=1000000000");
        lab.agree(["./split", "./whole"]);
        let rounds = if lab.run("./whole").seconds < 0.01 { 301 } else { 7 };
        let [split, whole] = lab.race(rounds, ["./split", "./whole"]).map(|cost| cost.seconds);
        table.row(name, [time(split), time(whole), share(split / whole)]);
    }
    table
}

pub fn copying(lab: &Lab) -> Table {
    const NUMBERS: usize = 5_000_000;
    let headings = ["numbers", "`tinyc -O2`", "`scanf` and `printf`", "`cat`"];
    let mut table = Table::new("Copying numbers of 1 to 18 digits, from file to file", &headings);
    let numbers = generate::numbers(NUMBERS);
    lab.write("input", format!("{NUMBERS}\n{numbers}"));
    lab.write("numbers", numbers);
    lab.run("tinyc -O2 copy.tiny -o ours");
    lab.run("clang-22 -O2 copy.c -o stdio");
    let commands = ["./ours", "./stdio", "cat numbers"];
    lab.agree(commands);
    let [ours, stdio, cat] = lab.race(7, commands).map(|cost| cost.seconds);
    table.row(count(NUMBERS), [time(ours), against(stdio, ours), against(cat, ours)]);
    table
}

pub fn interpreted_impcore(lab: &Lab) -> Table {
    let mut table =
        Table::new("Interpreted Impcore", &["program", "`tiny`", "CPython", "speed-up"]);
    for (name, _, size) in PROGRAMS {
        lab.write("sized.imp", sized(lab, name, size));
        let commands = ["tiny -qq sized.imp", &format!("{PYTHON} impcore/{name}.py {size}")];
        lab.agree(commands);
        let [ours, python] = lab.race(5, commands).map(|cost| cost.seconds);
        table.row(name, [time(ours), time(python), times(python / ours)]);
    }
    table
}

fn sized(lab: &Lab, name: &str, size: u32) -> String {
    format!("{}(println (benchmark {size}))\n", lab.read(&format!("impcore/{name}.imp")))
}
