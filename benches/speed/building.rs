//! How long it takes to build a program.

use crate::generate;
use crate::measure::Lab;
use crate::table::{Table, against, count, share, time, times};

pub fn course_sized(lab: &Lab) -> Table {
    let headings =
        ["program", "`tinyc -O2`", "`clang-22 -O2`", "`gcc -O2`", "`tinyc -O0`", "`tcc`"];
    let mut table = Table::new("Course-sized programs, from source to executable", &headings);
    lab.write("input", "4 18 30 12 42 9\n");
    lab.run("clang-22 -O2 -c course/runtime.c -o runtime.o");
    for name in ["calc", "structured", "procedural", "impcore"] {
        let file = format!("{name}.{}", if name == "impcore" { "imp" } else { "tiny" });
        let [fast, clang, gcc, plain, tcc] = lab
            .race(
                41,
                [
                    &format!("tinyc -O2 -qq course/{file} -o fast"),
                    &format!("clang-22 -O2 course/{name}.c runtime.o -o clang"),
                    &format!("gcc -O2 course/{name}.c runtime.o -o gcc"),
                    &format!("tinyc -O0 -qq course/{file} -o plain"),
                    &format!("tcc course/{name}.c runtime.o -o tcc"),
                ],
            )
            .map(|cost| cost.seconds);
        lab.agree(["./fast", "./clang", "./gcc", "./plain", "./tcc"]);
        let cells = [
            time(fast),
            against(clang, fast),
            against(gcc, fast),
            time(plain),
            against(tcc, plain),
        ];
        table.row(name, cells);
    }
    table
}

pub fn scaling(lab: &Lab) -> Table {
    /// clang would take hours over a longer program.
    const MOST_FOR_CLANG: usize = 100_000;
    type Generator = fn(usize) -> (String, Option<String>);
    let calculator: Generator = |size| {
        let generate::Twins { calc, c } = generate::straight_line(size);
        (calc, (size <= MOST_FOR_CLANG).then_some(c))
    };
    let kinds: [(&str, Generator, usize); 4] = [
        ("calculator statements", calculator, 10_000),
        ("structured statements", |size| (generate::structured(size, None), None), 10_000),
        ("procedural statements", |size| (generate::procedural(size), None), 10_000),
        ("Impcore functions and tests", |size| (generate::impcore(size), None), 100),
    ];
    let headings = ["program", "`tinyc -O2`", "growth", "peak memory", "`clang-22 -O2`"];
    let mut table = Table::new("Large programs, from source to executable", &headings);
    lab.write("input", generate::numbers(200_000));
    for (unit, generator, smallest) in kinds {
        let mut previous = None;
        for (size, rounds) in [(smallest, 5), (10 * smallest, 3), (100 * smallest, 1)] {
            let (program, twin_in_c) = generator(size);
            lab.write("long.txt", program);
            let [cost] = lab.race(rounds, ["tinyc -O2 long.txt -o ours"]);
            lab.agree(["./ours", "tiny long.txt"]);
            let clang = twin_in_c.map(|twin| {
                lab.write("long.c", twin);
                let clang = lab.run("clang-22 -O2 long.c -o clang");
                lab.agree(["./ours", "./clang"]);
                against(clang.seconds, cost.seconds)
            });
            let growth = previous.replace(cost.seconds).map(|before| times(cost.seconds / before));
            let memory = format!("{} MiB", cost.peak_bytes >> 20);
            table.row(
                format!("{} {unit}", count(size)),
                [time(cost.seconds), growth.unwrap_or_default(), memory, clang.unwrap_or_default()],
            );
        }
    }
    table
}

pub fn starting(lab: &Lab) -> Table {
    let headings = ["program", "`tinyc check`", "`tiny --version`", "ratio"];
    let mut table = Table::new("Checking a course-sized program", &headings);
    let [check, version] = lab
        .race(301, ["tinyc check course/procedural.tiny", "tiny --version"])
        .map(|it| it.seconds);
    table.row("procedural", [time(check), time(version), share(check / version)]);
    table
}

pub fn checking(lab: &Lab) -> Table {
    const STATEMENTS: usize = 1_000_000;
    let mut table =
        Table::new("Checking a calculator program", &["statements", "`tinyc check`", "`tcc -c`"]);
    let generate::Twins { calc, c } = generate::straight_line(STATEMENTS);
    lab.write("long.tiny", calc);
    lab.write("long.c", c);
    lab.write("input", generate::numbers(STATEMENTS / 5));
    let [ours, tcc] = lab.race(11, ["tinyc check long.tiny", "tcc -c long.c -o long.o"]);
    lab.run("tcc long.o -o tcc");
    lab.agree(["./tcc", "tiny long.tiny"]);
    table.row(count(STATEMENTS), [time(ours.seconds), against(tcc.seconds, ours.seconds)]);
    table
}
