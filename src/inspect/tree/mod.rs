//! Parse trees and syntax trees, in each format.

mod picture;
pub mod tidy;

use serde_json::{Value, json};

pub use picture::{Caption, picture};

use super::escape;
use super::listing::json_list;
use super::locate::Locator;
use crate::front::common::view::{Label, Node};

/// An outline starts again at the margin after this many levels. Otherwise its size would grow
/// with the square of the depth.
const MAX_INDENTATION: usize = 32;

/// A longer label is cut in a drawing.
pub const MAX_LABEL: usize = 40;

/// The children of each node.
pub fn children(nodes: &[Node]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            children[parent].push(index);
        }
    }
    children
}

/// A label on one line. Tokens are quoted, as in a grammar.
pub fn title(label: &Label) -> String {
    match label {
        Label::Symbol(symbol) | Label::Series(symbol) => (*symbol).to_owned(),
        Label::Holding(symbol, text) => format!("{symbol} {}", escape::plain(text)),
        Label::Token(text) => format!("'{}'", escape::plain(text)),
    }
}

pub fn text(nodes: &[Node]) -> String {
    outline(nodes, |_| Vec::new())
}

/// A line for each node, with guides that lead to its parent, and below it its `details`.
pub fn outline(nodes: &[Node], details: impl Fn(usize) -> Vec<String>) -> String {
    let children = children(nodes);
    let guide = |continues: bool| if continues { "│  " } else { "   " };
    let mut depths = vec![0; nodes.len()];
    // For each level of the path to the current node, whether a sibling follows.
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

pub fn json(nodes: &[Node], locator: &Locator) -> String {
    json_list("nodes", json_nodes(nodes, locator))
}

/// Nodes refer to each other by number, since JSON readers refuse deep nesting.
pub fn json_nodes<'a>(nodes: &'a [Node], locator: &'a Locator) -> impl Iterator<Item = Value> + 'a {
    nodes.iter().zip(children(nodes)).enumerate().map(|(id, (node, children))| {
        json!({
            "id": id,
            "symbol": node.label.symbol(),
            "text": node.label.text(),
            "children": children,
            "span": locator.json(node.span),
        })
    })
}

pub fn dot(nodes: &[Node]) -> String {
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
        let label = escape::dot(&escape::shortened(label, MAX_LABEL));
        dot += &format!("  n{index} [label=\"{label}\"{style}];\n");
        dot.extend(node.parent.map(|parent| format!("  n{parent} -> n{index};\n")));
    }
    dot + "}\n"
}
