//! The stages that are the same for every build.

use serde_json::json;

use super::output::NEEDS_INPUT;
use super::panel::{MAX_ROW_LENGTH, Panel, Row, Stage, Style};
use crate::base::source::{SourceFile, Sources, Span};
use crate::front::CheckedProgram;
use crate::front::Language;
use crate::front::common::view::{Lexeme, Node, Tree};
use crate::semantics::derivation::{self, Derivation};
use crate::semantics::stack_code::Listing;
use crate::tools::inspect::escape::{label, shortened};
use crate::tools::inspect::{attributes, cfg, tokens, tree};

/// Past these sizes a drawing makes a browser slow, and nobody could read it.
const MAX_TREE_NODES: usize = 4000;
const MAX_ATTRIBUTED_NODES: usize = 400;
const MAX_STEPS: usize = 4000;

/// The stages that even a rejected program has, as far as its syntax allows.
pub fn syntax_stages(language: Language, tokens: &[Lexeme], file: &SourceFile) -> Vec<Stage> {
    let row = |it: &Lexeme| Row::new(&tokens::line(it, file), Style::Plain, file.line_of(it.span));
    let panel = Panel::of_rows(tokens.iter().map(row));
    let mut stages = vec![Stage::new("Tokens", "The words that the lexer finds", panel)];
    if let Some(tree) = language.frontend().parse_tree(file) {
        let about = "How the grammar derives the tokens";
        stages.push(Stage::new("Parse tree", about, tree_panel(tree, file)));
    }
    if let Some(tree) = language.frontend().syntax_tree(file) {
        let about = "The structure, without the punctuation";
        stages.push(Stage::new("Syntax tree", about, tree_panel(tree, file)));
    }
    stages
}

pub fn stages(
    checked: CheckedProgram,
    derivation: Option<&Derivation>,
    file: &SourceFile,
) -> Vec<Stage> {
    let mut stages = Vec::new();
    if let Some(graph) = checked.program.decorated_tree().map(attributes::Graph::new) {
        let about =
            "Inherited ↓ on the left, synthesized ↑ on the right; a pale arrow is a plain copy";
        stages.push(Stage::new("Attributes", about, attributes_panel(graph, file)));
    }
    if let Some(derivation) = derivation {
        let about = "The big-step proof of one run, with each conclusion above its premises";
        let panel = derivation_panel(derivation, checked.sources, file);
        stages.push(Stage::new("Derivation", about, panel));
    }
    let about = "The basic blocks of each function, before optimizing";
    stages.push(Stage::new("Control flow", about, cfg_panel(checked, file)));
    if let Some(listing) = checked.program.stack_listing() {
        let about = "What the attribute grammar translates the program to";
        stages.push(Stage::new("Stack code", about, stack_code_panel(&listing, file)));
    }
    stages
}

fn tree_panel(Tree { mut nodes, .. }: Tree, file: &SourceFile) -> Panel {
    let note = prune(&mut nodes, MAX_TREE_NODES);
    let data = |node: &Node| {
        let symbol = node.label.symbol().unwrap_or_default();
        let text = label(node.label.text().unwrap_or_default());
        let width = tree::Caption::new(&node.label).width().ceil();
        // The root and a series belong to no one line.
        json!([
            node.parent,
            symbol,
            text,
            width,
            file.line_of(node.span).filter(|_| node.is_phrase())
        ])
    };
    Panel::of_tree(nodes.iter().map(data).collect()).with_note(note)
}

fn attributes_panel(mut graph: attributes::Graph, file: &SourceFile) -> Panel {
    let note = prune(&mut graph.nodes, MAX_ATTRIBUTED_NODES);
    Panel::of_picture(&attributes::picture(&graph, file)).with_note(note)
}

/// Keeps the first `limit` nodes, which in preorder still form a tree. Returns a note for the
/// reader if any were left out.
fn prune(nodes: &mut Vec<Node>, limit: usize) -> Option<String> {
    let count = nodes.len();
    nodes.truncate(limit);
    let drawn = format!("Only the first {limit} of the {count} nodes are drawn.");
    (count > limit).then(|| drawn + " tinyc --emit shows them all.")
}

fn cfg_panel(checked: CheckedProgram, file: &SourceFile) -> Panel {
    let mut graphs = cfg::graphs(checked);
    let count = graphs.len();
    let mut room = MAX_STEPS;
    graphs.retain(|graph| {
        let fits = graph.size() <= room;
        if fits {
            room -= graph.size();
        }
        fits
    });
    let note = (graphs.len() < count).then(|| {
        let drawn = graphs.len();
        format!("Only {drawn} of the {count} graphs fit here. tinyc --emit=cfg shows them all.")
    });
    Panel::of_picture(&cfg::picture(&graphs, file)).with_note(note)
}

fn derivation_panel(derivation: &Derivation, sources: &Sources, file: &SourceFile) -> Panel {
    let row = |(text, span): (String, Option<Span>)| match span {
        Some(span) => Row::of_pieces(judgment(&text), file.line_of(span)),
        None if text.starts_with(' ') => Row::new(&text, Style::Plain, None),
        None => Row::new(&text, Style::Heading, None),
    };
    let cut =
        derivation.cut_notice().map(|it| format!("Unfinished: {it}; --derive-limit allows more."));
    let note = cut.or(derivation.stuck_reason().map(|reason| match reason {
        derivation::NO_INPUT => format!("Stuck. {NEEDS_INPUT}"),
        _ => format!("Stuck: {reason}."),
    }));
    Panel::of_rows(derivation::text_lines(derivation, sources).into_iter().map(row)).with_note(note)
}

/// Styles a line of a derivation: its guides, the name of its rule in brackets, and its formula.
fn judgment(text: &str) -> Vec<(String, Style)> {
    let text = shortened(text, MAX_ROW_LENGTH);
    let rest = text.trim_start_matches([' ', '│', '├', '└']);
    let rule = rest.find(']').filter(|_| rest.starts_with('[')).map_or(0, |end| end + 1);
    vec![
        (text[..text.len() - rest.len()].to_owned(), Style::Comment),
        (rest[..rule].to_owned(), Style::Keyword),
        (rest[rule..].to_owned(), Style::Plain),
    ]
}

fn stack_code_panel(listing: &Listing, file: &SourceFile) -> Panel {
    let text = listing.to_string();
    let rows = text.lines().zip(&listing.lines);
    Panel::of_rows(rows.map(|(text, line)| Row::new(text, Style::Plain, file.line_of(line.span))))
}
