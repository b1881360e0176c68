//! Whether a program ever takes much longer to build than a longer one of its kind.

use fastrand::Rng;

use crate::generate::name;
use crate::measure::Lab;
use crate::table::{Table, count, time, times};

const SIZES: [usize; 12] =
    [100, 140, 200, 280, 400, 600, 1_000, 1_600, 2_400, 4_000, 8_000, 20_000];
const SHOWN_SIZES: [usize; 3] = [100, 1_600, 20_000];

/// In these patterns, `A`, `B` and `C` stand for variables, `…` for statements and `_` for names.
struct Language {
    name: &'static str,
    program: &'static str,
    start: &'static str,
    finish: &'static str,
    product: &'static str,
    branch: Option<&'static str>,
}

const PROCEDURAL: Language = Language {
    name: "procedural",
    program: "program p: var _, z: integer; begin … end p.",
    start: "read(A);",
    finish: "output(A);",
    product: "A := A * B + C;",
    branch: Some("if A < B then C := C + 1 else A := A - C;"),
};

const LANGUAGES: [Language; 5] = [
    Language {
        name: "calc",
        program: "…",
        start: "A = input ;",
        finish: "print A ;",
        product: "A = ( ( A * B ) + C ) ;",
        branch: None,
    },
    Language {
        name: "structured",
        program: "program p: … output 0 end p.",
        start: "assign A := read;",
        finish: "output A;",
        // This language cannot multiply.
        product: "assign A := A + B - C;",
        branch: Some("if A = B then assign C := C + 1 else assign A := A - C fi;"),
    },
    PROCEDURAL,
    Language {
        name: "procedural, in a routine",
        program: "program p: procedure q; var _, z: integer; begin … end q; begin q end p.",
        ..PROCEDURAL
    },
    Language {
        name: "Impcore",
        program: "…",
        start: "(val A 0)",
        finish: "(println A)",
        product: "(set A (+ (* A B) C))",
        branch: Some("(if (< A B) (set C (+ C 1)) (set A (- A C)))"),
    },
];

pub fn sweep(lab: &Lab) -> Table {
    let shown = SHOWN_SIZES.map(count);
    let headings =
        ["statements", &shown[0], &shown[1], &shown[2], "worst ratio to a longer program"];
    let mut table = Table::new("Building at -O2, at twelve sizes from 100 to 20,000", &headings);
    lab.write("input", "1 ".repeat(SIZES[SIZES.len() - 1]));
    for language in &LANGUAGES {
        let few: fn(usize) -> usize = |_| 48;
        let kinds = [
            ("arithmetic", Some(language.product), few),
            ("branches", language.branch, few),
            ("many variables", Some(language.product), |size| size / 3),
        ];
        for (kind, statement, variables) in kinds {
            let Some(statement) = statement else { continue };
            let seconds = SIZES.map(|size| {
                lab.write("long.txt", language.program(statement, size, variables(size)));
                let rounds = if size <= 1_000 { 5 } else { 1 };
                let [cost] = lab.race(rounds, ["tinyc -O2 -qq -w long.txt -o ours"]);
                lab.agree(["./ours", "tiny -qq long.txt"]);
                cost.seconds
            });
            let ratios = (0..SIZES.len()).flat_map(|short| {
                seconds[short + 1..].iter().map(move |long| seconds[short] / long)
            });
            let cells = SIZES.iter().zip(seconds).filter(|(size, _)| SHOWN_SIZES.contains(size));
            let cells = cells.map(|(_, seconds)| time(seconds));
            let worst = times(ratios.fold(0.0, f64::max));
            table.row(format!("{}: {kind}", language.name), cells.chain([worst]));
        }
    }
    table
}

impl Language {
    /// Every variable is read at the start and written at the end, so that all of them stay live.
    fn program(&self, statement: &str, size: usize, variables: usize) -> String {
        let mut random = Rng::with_seed(5);
        let names: Vec<_> = (0..variables).map(name).collect();
        let mut lines: Vec<_> = names.iter().map(|name| self.start.replace('A', name)).collect();
        for _ in 0..size {
            let fill =
                |line: String, letter| line.replace(letter, &names[random.usize(..variables)]);
            lines.push(['A', 'B', 'C'].into_iter().fold(statement.to_owned(), fill));
        }
        lines.extend(names.iter().map(|name| self.finish.replace('A', name)));
        self.program.replace('_', &names.join(", ")).replace('…', &lines.join("\n"))
    }
}
