//! The stages that are the same for every build.

use super::Stage;
use super::panel::{MAX_ROW_LENGTH, Panel, Row, Style};
use crate::base::source::{Sources, Span};
use crate::front::Language;
use crate::front::common::view::{Lexeme, Node, Tree};
use crate::inspect::escape::shortened;
use crate::inspect::locate::Locator;
use crate::inspect::{CheckedProgram, attributes, cfg, tokens, tree};
use crate::semantics::derivation::{self, Derivation};
use crate::semantics::stack_code::Listing;

/// Past these sizes a drawing makes a browser slow, and nobody could read it.
const MAX_TREE_NODES: usize = 4000;
const MAX_ATTRIBUTED_NODES: usize = 400;
const MAX_STEPS: usize = 4000;

/// Those that a rejected program has too, as far as its syntax allows.
pub fn syntax_stages(language: Language, tokens: &[Lexeme], locator: &Locator) -> Vec<Stage> {
    let rows = tokens::rows(tokens, locator).map(|row| Row::new(&row.text, Style::Plain, row.line));
    let mut stages =
        vec![Stage::new("Tokens", "The words that the lexer finds", Panel::of_rows(rows))];
    if let Some(parse_tree) = language.frontend().parse_tree(locator.file)
        && let Some(syntax_tree) = language.frontend().syntax_tree(locator.file)
    {
        let parse_tree = tree(parse_tree, locator);
        stages.push(Stage::new("Parse tree", "How the grammar derives the tokens", parse_tree));
        let syntax_tree = tree(syntax_tree, locator);
        stages.push(Stage::new(
            "Syntax tree",
            "The structure, without the punctuation",
            syntax_tree,
        ));
    }
    stages
}

pub fn stages(
    subject: CheckedProgram,
    derivation: Option<&Derivation>,
    locator: &Locator,
) -> Vec<Stage> {
    let stages = [
        (
            "Attributes",
            "Inherited ↓ on the left, synthesized ↑ on the right; a pale arrow is a plain copy",
            subject.attributes().map(|graph| attributed(graph, locator)),
        ),
        (
            "Derivation",
            "The big-step proof of one run, with each conclusion above its premises",
            derivation.map(|derivation| derived(derivation, subject.sources, locator)),
        ),
        (
            "Control flow",
            "The basic blocks of each function, before optimizing",
            Some(flow(subject.graphs(), locator)),
        ),
        (
            "Stack code",
            "What the attribute grammar translates the program to",
            subject.program.stack_listing().map(|listing| stack_code(&listing, locator)),
        ),
    ];
    let stage = |(title, about, panel): (_, _, Option<_>)| Some(Stage::new(title, about, panel?));
    stages.into_iter().filter_map(stage).collect()
}

fn tree(Tree { mut nodes, .. }: Tree, locator: &Locator) -> Panel {
    let note = prune(&mut nodes, MAX_TREE_NODES);
    Panel::of_picture(&tree::picture(&nodes, locator)).noting(note)
}

fn attributed(mut graph: attributes::Graph, locator: &Locator) -> Panel {
    let note = prune(&mut graph.nodes, MAX_ATTRIBUTED_NODES);
    Panel::of_picture(&attributes::picture(&graph, locator)).noting(note)
}

/// The first nodes of a preorder are a tree too. Gives a note if any were left out.
fn prune(nodes: &mut Vec<Node>, limit: usize) -> Option<String> {
    let count = nodes.len();
    nodes.truncate(limit);
    (count > limit).then(|| {
        format!(
            "Only the first {limit} of the {count} nodes are drawn. tinyc --emit shows them all."
        )
    })
}

fn flow(mut graphs: Vec<cfg::Graph>, locator: &Locator) -> Panel {
    let (count, mut room) = (graphs.len(), MAX_STEPS);
    graphs.retain(|graph| room.checked_sub(graph.size()).map(|left| room = left).is_some());
    let note = (graphs.len() < count).then(|| {
        let drawn = graphs.len();
        format!("Only {drawn} of the {count} graphs fit here. tinyc --emit=cfg shows them all.")
    });
    Panel::of_picture(&cfg::picture(&graphs, locator)).noting(note)
}

fn derived(derivation: &Derivation, sources: &Sources, locator: &Locator) -> Panel {
    let row = |(text, span): (String, Option<Span>)| match span {
        Some(span) => Row { line: locator.line(span), pieces: judgment(&text) },
        None if text.starts_with(' ') => Row::new(&text, Style::Plain, None),
        None => Row::new(&text, Style::Heading, None),
    };
    let note = derivation.cut_notice().map(|notice| format!("Unfinished: {notice}."));
    Panel::of_rows(derivation::text_lines(derivation, sources).into_iter().map(row)).noting(note)
}

/// A line of a derivation: its guides, the name of its rule in brackets, and its formula.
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

fn stack_code(listing: &Listing, locator: &Locator) -> Panel {
    let text = listing.to_string();
    let rows = text.lines().zip(&listing.lines);
    Panel::of_rows(rows.map(|(text, line)| Row::new(text, Style::Plain, locator.line(line.span))))
}
