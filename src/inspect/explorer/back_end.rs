//! This module makes the stages that differ from build to build.

use super::ir::{self, Origins};
use super::panel::{Panel, Row, Stage, Style};
use crate::back::Build;
use crate::base::failure::Failure;
use crate::base::source::SourceFile;
use crate::front::CheckedProgram;
use crate::inspect::assembly::{Assembly, Line};
use crate::inspect::passes::{Mark, Trace};
use crate::inspect::tokens;

const STAGES: [(&str, &str); 4] = [
    ("LLVM IR", "Before optimizing"),
    ("Passes", "Each pass that changed the IR"),
    ("Optimized IR", "After the passes"),
    ("Assembly", "Without directives"),
];

/// A longer program is not built. The page needs each build several times over, and a pane could
/// show only the start of the result.
const MAX_TOKENS: usize = 200_000;

/// This is what one build makes of the program.
pub struct Listings {
    pub(super) label: String,
    /// There is one panel for each of the `STAGES`.
    panels: [Panel; 4],
}

impl Listings {
    pub fn new(label: &str, build: &Build) -> Result<Listings, Failure> {
        let with_lines = build.with_lines()?;
        let rows = |module: Vec<u8>| ir::rows(&String::from_utf8_lossy(&module));
        let before: Vec<_> =
            with_lines.unoptimized(|unit| rows(unit.ir())).into_iter().flatten().collect();
        let after = rows(with_lines.ir()?);
        let trace = Trace::new(build)?;
        let file = &build.input.sources()[build.input.file()];
        let panels = [
            Panel::of_rows(before.iter().map(ir_row)),
            passes(&trace, &Origins::new(before.iter().chain(&after))),
            Panel::of_rows(after.iter().map(ir_row)),
            assembly(&Assembly::new(build)?, file),
        ];
        Ok(Listings { label: label.to_owned(), panels })
    }

    /// Stands for a build that was not made, and shows `note` in its place.
    pub fn absent(label: &str, note: &str) -> Listings {
        let panels = STAGES.map(|_| Panel::default().with_note(Some(note.to_owned())));
        Listings { label: label.to_owned(), panels }
    }

    /// Gives the reason, if the program is too long to be built for a page.
    pub fn refusal(program: CheckedProgram) -> Option<String> {
        (tokens::of_all_files(program).len() > MAX_TOKENS).then(|| {
            format!(
                "A program of more than {MAX_TOKENS} tokens is not built for this page. \
                 tinyc --emit shows its code."
            )
        })
    }
}

pub fn stages(builds: Vec<Listings>) -> impl Iterator<Item = Stage> {
    let mut builds: Vec<_> = builds.into_iter().map(|build| build.panels.into_iter()).collect();
    STAGES.into_iter().map(move |(title, about)| {
        Stage::per_build(title, about, builds.iter_mut().filter_map(Iterator::next).collect())
    })
}

fn ir_row(ir::Row { text, line }: &ir::Row) -> Row {
    let style = match text.split(' ').next().unwrap_or_default() {
        "define" => Style::Heading,
        ";" | "source_filename" | "target" | "attributes" | "declare" => Style::Comment,
        label if label.ends_with(':') => Style::Keyword,
        _ => Style::Plain,
    };
    Row::new(text, style, *line)
}

fn passes(trace: &Trace, origins: &Origins) -> Panel {
    let row = |(mark, text): &(Mark, String)| {
        let style = match mark {
            Mark::Hunk => Style::Comment,
            Mark::Kept => Style::Plain,
            Mark::Removed => Style::Removed,
            Mark::Added => Style::Added,
        };
        // The first character is the diff's sign.
        Row::new(text, style, origins.line(&text[1..]))
    };
    let mut panel = Panel::default();
    for step in &trace.steps {
        panel.section(Some(&step.title()), step.lines.iter().map(row));
    }
    panel.with_note(trace.note())
}

fn assembly(assembly: &Assembly, file: &SourceFile) -> Panel {
    let row = |line: Line| match line {
        Line::Label(label) => Row::new(&label, Style::Keyword, None),
        Line::Instruction { text, origin } => {
            Row::new(&format!("  {text}"), Style::Plain, origin.and_then(|span| file.line_of(span)))
        }
    };
    Panel::of_rows(assembly.functions().into_iter().flat_map(|function| {
        let heading = Row::new(&format!("{}:", function.name), Style::Heading, None);
        let gap = Row::new("", Style::Plain, None);
        [heading].into_iter().chain(function.lines.into_iter().map(row)).chain([gap])
    }))
}
