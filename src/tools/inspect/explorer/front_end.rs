//! The stages that are the same for every build.

use serde_json::json;

use super::Page;
use super::output::NEEDS_INPUT;
use super::panel::{Panel, Row, Style};
use crate::base::source::{SourceFile, Sources, Span};
use crate::front::common::view::{Lexeme, Node, Tree};
use crate::front::{CheckedProgram, Language};
use crate::semantics::derivation::{self, Derivation};
use crate::semantics::stack_code::Listing;
use crate::tools::inspect::escape::{label, plain};
use crate::tools::inspect::{attributes, cfg, ranges, tokens, tree};

/// Past these sizes a drawing makes a browser slow, and nobody could read it.
const MAX_TREE_NODES: usize = 4000;
const MAX_ATTRIBUTED_NODES: usize = 400;
const MAX_STEPS: usize = 4000;

impl Page {
    /// Adds as much as the syntax allows.
    pub(super) fn add_syntax(&mut self, language: Language, tokens: &[Lexeme], file: &SourceFile) {
        let row = |&Lexeme { class, span }: &Lexeme| {
            Row::new(&tokens::line(class.name(), span, file), Style::Plain, file.line_of(span))
        };
        self.add("Tokens", "The words that the lexer finds", || {
            Panel::of_rows(tokens.iter().map(row))
        });
        if let Some(tree) = language.frontend().parse_tree(file) {
            self.add("Parse tree", "How the grammar derives the tokens", || tree_panel(tree, file));
        }
        if let Some(tree) = language.frontend().syntax_tree(file) {
            self.add("Syntax tree", "The structure, without the punctuation", || {
                tree_panel(tree, file)
            });
        }
    }

    pub fn add_checked(&mut self, checked: CheckedProgram, derivation: Option<&Derivation>) {
        let file = &checked.sources[checked.file];
        if let Some(tree) = checked.program.decorated_tree() {
            let about =
                "Inherited ↓ on the left, synthesized ↑ on the right; a pale arrow is a plain copy";
            self.add("Attributes", about, || attributes_panel(attributes::Graph::new(tree), file));
        }
        if let Some(derivation) = derivation {
            let about = "The big-step proof of one run, with each conclusion above its premises";
            self.add("Derivation", about, || derivation_panel(derivation, checked.sources, file));
        }
        let about = "The basic blocks of each function, before optimizing";
        self.add("Control flow", about, || cfg_panel(checked, file));
        if let Some(listing) = checked.program.stack_listing() {
            let about = "What the attribute grammar translates the program to";
            self.add("Stack code", about, || stack_code_panel(&listing, file));
        }
        let about = "The values that each variable, array and result can have";
        self.add("Ranges", about, || ranges_panel(checked, file));
    }
}

fn ranges_panel(checked: CheckedProgram, file: &SourceFile) -> Panel {
    let rows = ranges::rows(checked.lower());
    let row =
        |it: &ranges::Row| Row::new(&it.to_string(), Style::Plain, file.line_of(it.declaration));
    let note = rows.is_empty().then(|| "The program has no variables.".into());
    Panel::of_rows(rows.iter().map(row)).with_note(note)
}

fn tree_panel(Tree { mut nodes, .. }: Tree, file: &SourceFile) -> Panel {
    let note = prune(&mut nodes, MAX_TREE_NODES);
    let data = |node: &Node| {
        let symbol = node.label.symbol().unwrap_or_default();
        let whole = plain(node.label.text().unwrap_or_default());
        let text = label(&whole);
        let whole = Some(whole).filter(|whole| *whole != text);
        let width = tree::Caption::new(&node.label).width().ceil();
        json!([node.parent, symbol, text, width, tree::line_of(node, file), whole])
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
    let text = plain(text);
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
