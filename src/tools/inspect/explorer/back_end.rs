//! The stages that differ from build to build.

use super::ir::{self, Origins};
use super::output::{self, Execution};
use super::panel::{Heading, Look, Panel, Row, Stage, Style};
use super::{gaps, glossary};
use crate::back::Build;
use crate::back::llvm::RemarkKind;
use crate::base::failure::Failure;
use crate::base::source::SourceFile;
use crate::front::CheckedProgram;
use crate::tools::inspect::assembly::{Assembly, Line};
use crate::tools::inspect::passes::{Mark, Step, Trace};
use crate::tools::inspect::remarks::{self, Remark};
use crate::tools::inspect::tokens;

const STAGES: [(&str, &str, Look); 6] = [
    ("LLVM IR", "Before optimizing", Look::Code),
    ("Passes", "Each pass that changed the IR", Look::Diffs),
    ("Optimized IR", "After the passes", Look::Code),
    ("Remarks", "What the optimizer did and did not do", Look::Prose),
    ("Assembly", "Without directives", Look::Code),
    ("Output", "What the program writes when it runs", Look::Plain),
];

/// Each topic of remarks, with a word in the names of its passes. The last takes the rest.
const TOPICS: [(&str, &str); 7] = [
    ("Checks", "bounds"),
    ("Narrow arrays", "narrow"),
    ("Division", "divide"),
    ("Inlining", "inline"),
    ("Vectorizing", "loop-vectorize"),
    ("Unrolling", "unroll"),
    ("Other", ""),
];

/// A longer program is not built. The page needs each build several times over, and a pane could
/// show only the start of the result.
const MAX_TOKENS: usize = 200_000;

/// What one build makes of the program.
pub struct Listings {
    pub(super) label: String,
    /// One for each of the `STAGES`.
    panels: [Panel; 6],
}

impl Listings {
    pub fn new(label: &str, build: &Build, execution: &Execution) -> Result<Listings, Failure> {
        let with_lines = build.with_lines()?;
        let rows = |module: Vec<u8>| ir::rows(&String::from_utf8_lossy(&module));
        let before: Vec<_> =
            with_lines.unoptimized(|unit| rows(unit.ir())).into_iter().flatten().collect();
        let after = rows(with_lines.ir()?);
        let trace = Trace::new(build)?;
        let origins = Origins::new(before.iter().chain(&after));
        let file = &build.input.sources()[build.input.file()];
        let assembly = assembly(&Assembly::new(build)?, file);

        let mut optimized_away = gaps::after_passes(&before, &after, &trace, &origins);
        optimized_away.extend(gaps::absorbed(build.input));
        let with_code: Vec<_> = assembly.iter().filter_map(|row| row.line).collect();
        let not_generated = gaps::in_assembly(&optimized_away, &after, &with_code);
        let panels = [
            Panel::of_rows(before.iter().map(ir_row)).with_gaps(gaps::absorbed(build.input)),
            passes(&trace, &origins),
            Panel::of_rows(after.iter().map(ir_row)).with_gaps(optimized_away),
            match remarks::all(build) {
                Ok(all) => remarks(&all, file),
                Err(failure) => Panel::default().with_note(Some(failure.message().to_owned())),
            },
            Panel::of_rows(assembly).with_gaps(not_generated),
            output::panel(execution, file),
        ];
        Ok(Listings { label: label.to_owned(), panels })
    }

    /// Stands for a build that was not made, and shows `note` in its place.
    pub fn absent(label: &str, note: &str) -> Listings {
        let panels = STAGES.map(|_| Panel::default().with_note(Some(note.to_owned())));
        Listings { label: label.to_owned(), panels }
    }

    /// The note to show if the program is too long to be built for a page.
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
    STAGES.into_iter().map(move |(title, about, look)| {
        Stage::per_build(title, about, look, builds.iter_mut().filter_map(Iterator::next).collect())
    })
}

fn ir_row(ir::Row { text, line }: &ir::Row) -> Row {
    let style = match text.split(' ').next().unwrap_or_default() {
        "define" => Style::Heading,
        ";" | "source_filename" | "target" | "attributes" | "declare" => Style::Comment,
        label if label.ends_with(':') => Style::Keyword,
        _ => Style::Plain,
    };
    Row::new(text, style, *line).about(glossary::ir(text))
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
        Row::new(text, style, origins.line(&text[1..])).about(glossary::ir(&text[1..]))
    };
    let count = |step: &Step, wanted: Mark| {
        let is_instruction = |text: &str| text[1..].starts_with(' ');
        step.lines.iter().filter(|(mark, text)| *mark == wanted && is_instruction(text)).count()
    };
    // The first passes mostly add attributes. The one that saves most instructions teaches more. A
    // function that goes as a whole does not count, since that shows no change to any code.
    let saving = |step: &Step| {
        let is_whole = |(mark, text): &(Mark, String)| *mark == Mark::Removed && text == "-}";
        let saved = count(step, Mark::Removed).saturating_sub(count(step, Mark::Added));
        if step.pass.is_none() || step.lines.iter().any(is_whole) { 0 } else { saved }
    };
    let opened = (0..trace.steps.len()).rev().max_by_key(|&index| saving(&trace.steps[index]));
    let mut panel = Panel::default();
    for (index, step) in trace.steps.iter().enumerate() {
        let heading = Heading {
            title: step.title(),
            tally: format!("+{} −{}", count(step, Mark::Added), count(step, Mark::Removed)),
            about: step.pass.as_ref().and_then(|pass| glossary::pass(&pass.name)),
            is_open: opened == Some(index),
        };
        panel.section(Some(heading), step.lines.iter().map(row));
    }
    panel.with_note(trace.note())
}

fn remarks(all: &[Remark], file: &SourceFile) -> Panel {
    let row = |remark: &Remark| {
        let line = remark.span.and_then(|span| file.line_of(span));
        let (verdict, style) = match remark.kind {
            RemarkKind::Passed if remark.pass != "TTI" => ("done     ", Style::Added),
            RemarkKind::Missed => ("not done ", Style::Removed),
            _ => ("because  ", Style::Number),
        };
        let number = format!("{:>4} ", line.map(|line| line.to_string()).unwrap_or_default());
        let mut row = Row::new(&remark.headline(), Style::Plain, line);
        row.pieces.splice(..0, [(number, Style::Comment), (verdict.to_owned(), style)]);
        row.pieces.extend(remark.explanation().map(|it| (format!("\n{it}"), Style::Comment)));
        row
    };
    let topic_of = |remark: &Remark| TOPICS.iter().find(|(_, word)| remark.pass.contains(word));
    let mut panel = Panel::default();
    for topic @ (title, word) in &TOPICS {
        let rows: Vec<_> = all.iter().filter(|it| topic_of(it) == Some(topic)).map(row).collect();
        if !rows.is_empty() {
            let is_open = !word.is_empty() || rows.len() == all.len();
            let tally = rows.len().to_string();
            panel.section(
                Some(Heading { title: title.to_string(), tally, about: None, is_open }),
                rows,
            );
        }
    }
    panel.with_note(all.is_empty().then(|| remarks::NONE.to_owned()))
}

fn assembly(assembly: &Assembly, file: &SourceFile) -> Vec<Row> {
    let row = |line: Line| match line {
        Line::Label(label) => Row::new(&label, Style::Keyword, None),
        Line::Instruction { text, origin } => {
            let line = origin.and_then(|span| file.line_of(span));
            Row::new(&format!("  {text}"), Style::Plain, line).about(glossary::x86(&text))
        }
    };
    let rows = assembly.functions().into_iter().flat_map(|function| {
        let heading = Row::new(&format!("{}:", function.name), Style::Heading, None);
        let gap = Row::new("", Style::Plain, None);
        [heading].into_iter().chain(function.lines.into_iter().map(row)).chain([gap])
    });
    rows.collect()
}
