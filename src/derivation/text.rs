//! A derivation as indented trees, with each conclusion above its premises.

use super::{Derivation, Formula, NodeId, Standing};
use crate::source::Sources;

/// A tree goes on as a part of its own from this depth, unless little of it is left.
const MAX_DEPTH: usize = 12;
const MAX_OVERHANG: usize = 4;

pub fn render(derivation: &Derivation, sources: &Sources) -> String {
    let parts = derivation.number_parts(too_deep(derivation));
    let mut paragraphs = Vec::new();
    for (id, number) in parts.iter().enumerate() {
        let Some(number) = *number else { continue };
        let heading =
            format!("{}, {}\n", name(number), derivation.nodes[id].place(sources).plain());
        let mut writer = Writer { derivation, parts: &parts, text: heading };
        writer.tree(id, "");
        paragraphs.push(writer.text);
    }
    if !derivation.legend.is_empty() {
        let lines = derivation.legend.iter();
        let lines = lines.map(|it| format!("  {} = {}\n", it.name.plain(), it.meaning.plain()));
        paragraphs.push(format!("where\n{}", lines.collect::<String>()));
    }
    paragraphs.extend(derivation.cut_notice().map(|notice| format!("Unfinished: {notice}.\n")));
    paragraphs.join("\n")
}

struct Writer<'a> {
    derivation: &'a Derivation,
    parts: &'a [Option<usize>],
    text: String,
}

impl Writer<'_> {
    fn tree(&mut self, id: NodeId, margin: &str) {
        let node = &self.derivation.nodes[id];
        self.line(node.standing.label(), &node.formula);
        let reason = if let Standing::Stuck(reason) = &node.standing { Some(reason) } else { None };
        for (index, &premise) in node.premises.iter().enumerate() {
            let is_last = index + 1 == node.premises.len() && reason.is_none();
            let (branch, trunk) = if is_last { ("└ ", "  ") } else { ("├ ", "│ ") };
            self.text.extend([margin, branch]);
            match self.parts[premise] {
                Some(number) => {
                    let label = format!("see {}", name(number));
                    self.line(Some(&label), &self.derivation.nodes[premise].formula);
                }
                None => self.tree(premise, &format!("{margin}{trunk}")),
            }
        }
        if let Some(reason) = reason {
            self.text.extend([margin, "└ no rule applies: ", reason, "\n"]);
        }
    }

    fn line(&mut self, label: Option<&str>, formula: &Formula) {
        self.text.extend(label.map(|label| format!("[{label}] ")));
        self.text.extend([&formula.plain(), "\n"]);
    }
}

fn too_deep(Derivation { nodes, .. }: &Derivation) -> Vec<bool> {
    let mut heights = vec![0; nodes.len()];
    for (id, node) in nodes.iter().enumerate().rev() {
        heights[id] = node.premises.iter().map(|&premise| heights[premise] + 1).max().unwrap_or(0);
    }
    let (mut depths, mut is_apart) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    for (id, node) in nodes.iter().enumerate() {
        is_apart[id] = depths[id] >= MAX_DEPTH && heights[id] > MAX_OVERHANG;
        let depth = if is_apart[id] { 0 } else { depths[id] };
        node.premises.iter().for_each(|&premise| depths[premise] = depth + 1);
    }
    is_apart
}

fn name(number: usize) -> String {
    format!("D{number}")
}
