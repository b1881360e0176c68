//! Parse trees and syntax trees as text, dot and JSON. `picture` draws them.

pub mod layout;
mod picture;

use serde_json::{Value, json};

pub use picture::Caption;

use super::{Format, escape, json_list};
use crate::base::source::SourceFile;
use crate::front::common::view::{Label, Node};
use layout::children;

/// An outline starts again at the margin after this many levels. Otherwise its size would grow with
/// the square of the depth.
const MAX_INDENTATION: usize = 32;

pub fn render(nodes: &[Node], format: Format, file: &SourceFile) -> String {
    match format {
        Format::Text => outline(nodes, |_| Vec::new()),
        Format::Dot => dot(nodes),
        Format::Svg => picture::picture(nodes, file).document(),
        Format::Json => json_list("nodes", json_nodes(nodes, file)),
    }
}

/// A label on one line. Tokens are quoted, as in a grammar.
pub fn title(label: &Label) -> String {
    match label {
        Label::Symbol(symbol) | Label::Series(symbol) => (*symbol).to_owned(),
        Label::Holding(symbol, text) => format!("{symbol} {}", escape::plain(text)),
        Label::Token(text) => format!("'{}'", escape::plain(text)),
    }
}

/// The line that a node stands for. The root and a series belong to no one line.
pub fn line_of(node: &Node, file: &SourceFile) -> Option<usize> {
    file.line_of(node.span).filter(|_| node.is_phrase())
}

/// Writes a line for each node, with guides that lead to its parent. The node's `details` go below
/// it.
pub fn outline(nodes: &[Node], details: impl Fn(usize) -> Vec<String>) -> String {
    let children = children(nodes);
    let guide = |continues: bool| if continues { "│  " } else { "   " };
    let mut depths = vec![0; nodes.len()];
    // For each level of the path to the current node: whether a sibling follows.
    let mut continues: Vec<bool> = Vec::new();
    let mut text = String::new();
    for (index, node) in nodes.iter().enumerate() {
        let mut margin = String::new();
        if let Some(parent) = node.parent {
            depths[index] = depths[parent] + 1;
            continues.truncate(depths[parent]);
            let hidden = continues.len() / MAX_INDENTATION * MAX_INDENTATION;
            margin.extend((hidden > 0).then(|| format!("[+{hidden}] ")));
            margin.extend(continues[hidden..].iter().copied().map(guide));
            let more = children[parent].last() != Some(&index);
            text.extend([margin.as_str(), if more { "├─ " } else { "└─ " }]);
            margin += guide(more);
            continues.push(more);
        }
        text.extend([&title(&node.label), "\n"]);
        for detail in details(index) {
            text.extend([&margin, guide(!children[index].is_empty()), &detail, "\n"]);
        }
    }
    text
}

/// Nodes refer to each other by number, since JSON readers refuse deep nesting.
pub fn json_nodes<'a>(nodes: &'a [Node], file: &'a SourceFile) -> impl Iterator<Item = Value> + 'a {
    nodes.iter().zip(children(nodes)).enumerate().map(|(id, (node, children))| {
        json!({
            "id": id,
            "symbol": node.label.symbol(),
            "text": node.label.text(),
            "children": children,
            "span": file.json_ends(node.span),
        })
    })
}

fn dot(nodes: &[Node]) -> String {
    let mut dot = String::from(
        "digraph tree {\n  ordering=out;\n  ranksep=0.3;\n  \
         node [shape=plaintext, fontname=monospace, width=0, height=0.3];\n  \
         edge [arrowhead=none];\n",
    );
    for (index, node) in nodes.iter().enumerate() {
        let (label, style) = match &node.label {
            Label::Token(text) => (text, ", shape=box, style=rounded"),
            label => (&title(label), ""),
        };
        let label = escape::dot(&escape::label(label));
        dot += &format!("  n{index} [label=\"{label}\"{style}];\n");
        dot.extend(node.parent.map(|parent| format!("  n{parent} -> n{index};\n")));
    }
    dot + "}\n"
}
