//! How long `tinyc translate` takes, with the built-in grammar `tiny`.

use crate::generate;
use crate::measure::Lab;
use crate::table::{Table, against, count, time};

pub fn parsing(lab: &Lab) -> Table {
    const STATEMENTS: usize = 1_000_000;
    const OURS: &str = "tinyc translate tiny - --emit=tree";
    let headings = ["work", "`tinyc translate`", "flex, bison and gcc"];
    let mut table = Table::new("From a grammar to a tree", &headings);

    // The peer's parser is compiled without optimization here, and with it for the large source.
    lab.write("input", generate::structured(50, None));
    let [ours, steps @ ..] = lab.race(
        21,
        [
            OURS,
            "bison -d -o tiny.tab.c parsing/tiny.y",
            "flex -o lex.yy.c parsing/tiny.l",
            "gcc tiny.tab.c lex.yy.c -o peer",
            "./peer",
        ],
    );
    lab.agree([OURS, "./peer"]);
    let theirs = steps.iter().map(|step| step.seconds).sum();
    let cells = [time(ours.seconds), against(theirs, ours.seconds)];
    table.row("50 statements, with the making of the parser", cells);

    lab.run("gcc -O2 tiny.tab.c lex.yy.c -o peer");
    lab.write("input", generate::structured(STATEMENTS, None));
    let [ours, theirs] = lab.race(5, [OURS, "./peer"]);
    lab.agree([OURS, "./peer"]);
    let cells = [time(ours.seconds), against(theirs.seconds, ours.seconds)];
    table.row(format!("{} statements, their parser ready at `-O2`", count(STATEMENTS)), cells);
    table
}

pub fn evaluating(lab: &Lab) -> Table {
    const COMMANDS: [&str; 3] = [
        "tinyc translate tiny - --evaluate=lazy",
        "tinyc translate tiny - --evaluate=data-flow",
        "tinyc --emit=stack -w -o - -",
    ];
    let headings = ["statements", "lazy", "data flow", "`--emit=stack`, whose axioms are in Rust"];
    let mut table = Table::new("Translating to stack code", &headings);
    for statements in [10_000, 100_000] {
        lab.write("input", generate::structured(statements, None));
        let costs = lab.race(3, COMMANDS);
        lab.agree(COMMANDS);
        let cells = costs.map(|it| format!("{}, {} MiB", time(it.seconds), it.peak_bytes >> 20));
        table.row(count(statements), cells);
    }
    table
}
