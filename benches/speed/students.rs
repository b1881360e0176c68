//! Programs as a student would write them, beside twins in C that have no checks, and what each of
//! tinyc's own passes gains on them.

use crate::measure::{Lab, WITHOUT_HUGE_PAGES};
use crate::procedural;
use crate::table::{Table, geometric_mean, share, time, times};

/// Each folder, with the name of its programs' mean.
const GROUPS: [(&str, &str); 3] = [
    ("students", "written before the passes"),
    ("students/unseen", "held aside"),
    ("students/aimed", "aimed at the passes"),
];

pub fn against_c(lab: &Lab) -> Table {
    let headings =
        ["program", "`tinyc -O2`", "`clang-22 -O2`", "`gcc -O2`", "of clang's time", "of gcc's"];
    let mut table = Table::new("Students' programs, against C without checks", &headings);
    let mut all = [Vec::new(), Vec::new()];
    let mean = |table: &mut Table, title: &str, columns: [&[f64]; 2]| {
        let means = columns.map(|column| format!("**{}**", share(geometric_mean(column))));
        table.row(format!("**{title}**"), <[String; 3]>::default().into_iter().chain(means));
    };
    for (folder, title) in GROUPS {
        let start = all[0].len();
        for name in lab.programs_in(folder) {
            lab.write("input", lab.read(&format!("{folder}/{name}.in")));
            lab.run(&format!("tinyc -O2 {folder}/{name}.tiny -o ours"));
            lab.run(&format!("clang-22 -O2 {folder}/{name}.c -o clang"));
            lab.run(&format!("gcc -O2 {folder}/{name}.c -o gcc"));
            let commands = ["./ours", "./clang", "./gcc"];
            lab.agree(commands);
            let seconds @ [ours, clang, gcc] = lab.race(5, commands).map(|it| it.seconds);
            let ratios = [ours / clang, ours / gcc];
            all.iter_mut().zip(ratios).for_each(|(column, ratio)| column.push(ratio));
            table.row(&name, seconds.map(time).into_iter().chain(ratios.map(share)));
        }
        mean(&mut table, title, all.each_ref().map(|column| &column[start..]));
    }
    mean(&mut table, "all", all.each_ref().map(Vec::as_slice));
    table
}

/// Builds every procedural benchmark once without each pass.
pub fn each_pass(lab: &Lab) -> Table {
    let mut programs = Vec::from_iter(
        procedural::PROGRAMS
            .map(|(name, size, _)| ("procedural", name.to_owned(), size.to_string())),
    );
    for (folder, _) in GROUPS {
        let with_input =
            |name: String| (folder, name.clone(), lab.read(&format!("{folder}/{name}.in")));
        programs.extend(lab.programs_in(folder).into_iter().map(with_input));
    }
    let passes = Vec::from_iter(tinyc::optimizations());
    let mut rows = Vec::from_iter(
        passes
            .iter()
            .map(|it| format!("`{it}`"))
            .chain(["all of them".into(), "huge pages".into()])
            .map(|it| (it, Vec::new())),
    );
    for (folder, name, input) in &programs {
        lab.write("input", input);
        let build = |passes: &[&str], output| {
            lab.run(&format!(
                "tinyc -O2 {folder}/{name}.tiny --core-passes={} -o {output}",
                passes.join(",")
            ));
            lab.read_bytes(output)
        };
        let ratio = |other| {
            lab.agree(["./whole", other]);
            let [whole, other] = lab.race(3, ["./whole", other]);
            other.seconds / whole.seconds
        };
        let whole = build(&passes, "whole");
        let lists = passes
            .iter()
            .map(|left_out| passes.iter().copied().filter(|it| it != left_out).collect());
        // The same executable needs no race, which would only measure noise.
        let without =
            |list: Vec<&str>| if build(&list, "part") == whole { 1.0 } else { ratio("./part") };
        let ratios = Vec::from_iter(lists.chain([vec!["none"]]).map(without));
        let ratios = ratios.into_iter().chain([ratio(&format!("{WITHOUT_HUGE_PAGES}./whole"))]);
        rows.iter_mut().zip(ratios).for_each(|((_, row), ratio)| row.push(ratio));
    }

    let mut table =
        Table::new("What each pass gains", &["without", "geometric mean", "most", "least"]);
    for (title, ratios) in rows {
        let mut sorted = Vec::from_iter(ratios.iter().zip(&programs));
        sorted.sort_by(|one, other| one.0.total_cmp(other.0));
        let ends =
            [sorted[sorted.len() - 1], sorted[0]].map(|(&ratio, (_, name, _))| match ratio {
                1.0 => times(ratio),
                _ => format!("{} {name}", times(ratio)),
            });
        table.row(&title, [times(geometric_mean(&ratios))].into_iter().chain(ends));
    }
    table
}
