//! Build time for the shapes of program on which LLVM's own grows fastest.

use crate::measure::Lab;
use crate::table::{Table, count, time, times};

/// What is repeated, how often at the least, and the statement that results.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 6] = [
    ("small loops in a row", 10_000, |size| {
        each(size, ";", |k| format!("for i := 1 to n do x := x * 3 + {k}"))
    }),
    ("nested loops", 90, |size| {
        each(size, "", |k| format!("while x < n + {k} do begin y := y + x; "))
            + "x := x + 1"
            + &" end".repeat(size)
    }),
    ("ranges in a `case`", 500, |size| {
        let ranges = each(size, ",", |k| format!("{}..{}", 100 * k, 100 * k + 60));
        format!("for i := 1 to n do case x + i of {ranges} : y := y + 1 end")
    }),
    ("arms of a `case`", 500, |size| {
        format!(
            "for i := 1 to n do case x + i of {} end",
            each(size, ";", |k| format!("{k}: y := y * 3 + {k}"))
        )
    }),
    ("divisions in one expression", 1_000, |size| {
        format!("for i := 1 to n do y := {}", each(size, "+", |k| format!("y / (i + {k})")))
    }),
    ("terms of an `and`", 1_000, |size| {
        let terms = each(size, "and", |k| format!("(x + i <> n - {k})"));
        format!("for i := 1 to n do if {terms} then y := y + 1")
    }),
];

fn each(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(item)).join(&format!(" {separator}\n"))
}

pub fn growth(lab: &Lab) -> Table {
    let headings =
        ["shape", "a tenth as many", "`tinyc -O2`", "ten times as many", "greatest growth"];
    let mut table = Table::new("Shapes that are hard for LLVM", &headings);
    lab.write("input", "5 1 7");
    for (name, size, statement) in SHAPES {
        let measure = |size| {
            let program =
                "program p: var i, n, x, y : integer; begin read(n, x, y); …; output(x, y) end p.";
            lab.write("long.tiny", program.replace('…', &statement(size)));
            let cost = lab.run("tinyc -O2 -w long.tiny -o ours");
            lab.agree(["./ours", "tiny long.tiny"]);
            cost.seconds
        };
        let seconds = [size / 10, size, 10 * size].map(measure);
        let growth = times(f64::max(seconds[1] / seconds[0], seconds[2] / seconds[1]));
        table.row(format!("{} {name}", count(size)), seconds.map(time).into_iter().chain([growth]));
    }
    table
}
