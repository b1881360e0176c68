//! A derivation as indented text, with each conclusion above its premises.

use super::proof::{Derivation, Node, NodeId, Status};
use crate::base::source::{Sources, Span};

/// At this depth the rest of a tree is shown apart, unless it has at most `MAX_OVERHANG` more
/// levels.
const MAX_DEPTH: usize = 12;
const MAX_OVERHANG: usize = 4;

/// A line of the text, with the phrase that it is about.
pub type Line = (String, Option<Span>);

pub fn render(derivation: &Derivation, sources: &Sources) -> String {
    lines(derivation, sources).into_iter().map(|(text, _)| text + "\n").collect()
}

pub fn lines(derivation: &Derivation, sources: &Sources) -> Vec<Line> {
    let parts = derivation.number_parts(too_deep(derivation));
    let mut writer = Writer { derivation, parts: &parts, lines: Vec::new() };
    for (id, number) in parts.iter().enumerate() {
        let Some(number) = *number else { continue };
        let place = derivation.nodes[id].place(sources).plain();
        writer.paragraph(format!("{}, {place}", name(number)));
        writer.tree(id, "", "");
    }
    if !derivation.legend.is_empty() {
        writer.paragraph("where".to_owned());
        let legend = derivation.legend.iter();
        let legend = legend.map(|it| format!("  {} = {}", it.name.plain(), it.meaning.plain()));
        writer.lines.extend(legend.map(|text| (text, None)));
    }
    if let Some(notice) = derivation.cut_notice() {
        writer.paragraph(format!("Unfinished: {notice}."));
    }
    writer.lines
}

struct Writer<'a> {
    derivation: &'a Derivation,
    parts: &'a [Option<usize>],
    lines: Vec<Line>,
}

impl Writer<'_> {
    fn paragraph(&mut self, first_line: String) {
        if !self.lines.is_empty() {
            self.lines.push(Line::default());
        }
        self.lines.push((first_line, None));
    }

    /// Writes a tree. `lead` stands before its conclusion, and `margin` before the lines below
    /// that.
    fn tree(&mut self, id: NodeId, lead: &str, margin: &str) {
        let node = &self.derivation.nodes[id];
        self.line(lead, node.status.label(), node);
        let reason = if let Status::Stuck(reason) = &node.status { Some(reason) } else { None };
        for (index, &premise) in node.premises.iter().enumerate() {
            let is_last = index + 1 == node.premises.len() && reason.is_none();
            let (branch, trunk) = if is_last { ("└ ", "  ") } else { ("├ ", "│ ") };
            let lead = format!("{margin}{branch}");
            match self.parts[premise] {
                Some(number) => {
                    let label = format!("see {}", name(number));
                    self.line(&lead, Some(&label), &self.derivation.nodes[premise]);
                }
                None => self.tree(premise, &lead, &format!("{margin}{trunk}")),
            }
        }
        if let Some(reason) = reason {
            self.lines.push((format!("{margin}└ no rule applies: {reason}"), Some(node.span)));
        }
    }

    fn line(&mut self, lead: &str, label: Option<&str>, node: &Node) {
        let label = label.map_or(String::new(), |label| format!("[{label}] "));
        self.lines.push((format!("{lead}{label}{}", node.formula.plain()), Some(node.span)));
    }
}

fn too_deep(Derivation { nodes, .. }: &Derivation) -> Vec<bool> {
    let mut heights = vec![0; nodes.len()];
    for (id, node) in nodes.iter().enumerate().rev() {
        heights[id] = node.premises.iter().map(|&premise| heights[premise] + 1).max().unwrap_or(0);
    }
    let mut depths = vec![0; nodes.len()];
    let mut is_detached = vec![false; nodes.len()];
    for (id, node) in nodes.iter().enumerate() {
        is_detached[id] = depths[id] >= MAX_DEPTH && heights[id] > MAX_OVERHANG;
        let depth = if is_detached[id] { 0 } else { depths[id] };
        node.premises.iter().for_each(|&premise| depths[premise] = depth + 1);
    }
    is_detached
}

fn name(number: usize) -> String {
    format!("D{number}")
}
