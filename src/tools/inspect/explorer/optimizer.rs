//! The panels that tell what the optimizer did: its passes and its remarks.

use super::glossary;
use super::panel::{Heading, Panel, Row, Style};
use crate::back::llvm::RemarkKind;
use crate::base::source::SourceFile;
use crate::tools::inspect::passes::{DiffLine, Step, Trace};
use crate::tools::inspect::remarks::{self, Remark};

/// Each topic of remarks, with a word in the names of its passes. The last is for the minor ones.
const TOPICS: [(&str, &str); 8] = [
    ("Checks", "bounds"),
    ("Narrow arrays", "narrow"),
    ("Division", "divide"),
    ("Inlining", "inline"),
    ("Vectorizing", "loop-vectorize"),
    ("Unrolling", "unroll"),
    ("Other", ""),
    ("Minor", ""),
];

/// A section for each step. Only the one at `opened` is unfolded.
pub fn steps(trace: &Trace, explain: fn(&str) -> Option<String>, opened: Option<usize>) -> Panel {
    let row = |line: &DiffLine| {
        let style = match line.sign() {
            '@' => Style::Comment,
            '-' => Style::Removed,
            '+' => Style::Added,
            _ => Style::Plain,
        };
        Row::new(&line.text, style, line.origin).about(explain(&line.text[1..]))
    };
    let mut panel = Panel::default();
    for (index, step) in trace.steps.iter().enumerate() {
        let heading = Heading {
            title: step.title(),
            tally: format!("+{} −{}", instructions(step, '+'), instructions(step, '-')),
            about: step.pass.as_ref().and_then(|pass| glossary::pass(&pass.name)),
            is_open: opened == Some(index),
        };
        panel.section(Some(heading), step.lines.iter().map(row));
    }
    panel.with_note(trace.note())
}

/// The first passes mostly add attributes. The one that saves most instructions teaches more. A
/// function that goes as a whole does not count, since that shows no change to any code.
pub fn most_saving(trace: &Trace) -> Option<usize> {
    let saving = |step: &Step| {
        let counts = step.pass.is_some() && step.lines.iter().all(|line| line.text != "-}");
        if counts { instructions(step, '-').saturating_sub(instructions(step, '+')) } else { 0 }
    };
    (0..trace.steps.len()).rev().max_by_key(|&index| saving(&trace.steps[index]))
}

/// Counts the instructions that have this sign. They are the lines that are indented.
fn instructions(step: &Step, sign: char) -> usize {
    step.lines.iter().filter(|line| line.sign() == sign && line.text[1..].starts_with(' ')).count()
}

pub fn remarks(all: &[Remark], file: &SourceFile) -> Panel {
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
    let topic_of = |remark: &Remark| match remark.is_minor {
        true => TOPICS.last(),
        false => TOPICS.iter().find(|(_, word)| remark.pass.contains(word)),
    };
    let mut panel = Panel::default();
    for topic @ (title, _) in &TOPICS {
        let rows: Vec<_> = all.iter().filter(|it| topic_of(it) == Some(topic)).map(row).collect();
        if !rows.is_empty() {
            let is_open = Some(topic) != TOPICS.last() || rows.len() == all.len();
            let (title, tally) = (title.to_string(), rows.len().to_string());
            panel.section(Some(Heading { title, tally, about: None, is_open }), rows);
        }
    }
    panel.with_note(all.is_empty().then(|| remarks::NONE.to_owned()))
}
