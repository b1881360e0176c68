//! The errors that a translator finds in a source.

use super::axioms::CYCLE;
use super::one_of;
use crate::attribute;
use crate::base::diagnostic::{Code, Diagnostic, clip, closest, counted, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::tools::translator::limits;
use crate::tools::translator::name::in_quotes;
use crate::tools::translator::notation::ast::Kid;
use crate::tools::translator::tree::Tree;
use crate::tools::translator::value::Fault;
use crate::tools::translator::vocabulary::{Kind, Terminal};

const UNMATCHED: Code = Code::Error(623);

/// Why a production with the right symbol does not match a node.
pub enum Miss {
    Count,
    /// This node is a kid, and is not what the pattern wants.
    Kid(usize, Kid),
    /// It matches, but its nonterminal is not one for a whole tree.
    NotAStart,
}

pub fn no_token(span: Span, file: &SourceFile) -> Diagnostic {
    let text = file.slice(span);
    let shown = match text.chars().next().unwrap_or_default() {
        ' ' => "a space".into(),
        '\t' => "a tab".into(),
        '\n' => "the end of a line".into(),
        first if first.is_ascii_graphic() => quote(text),
        first => format!("{} (U+{:04X})", quote(text), u32::from(first)),
    };
    let diagnostic =
        Diagnostic::new(Code::Error(620), format!("no token starts with {shown} here"));
    match text.trim() {
        "" => diagnostic
            .label(span.start_point(), "no pattern of the grammar matches")
            .help("`skip /\\s+/` in the grammar's first part passes over white space"),
        _ => diagnostic.label(span, "no pattern of the grammar matches"),
    }
}

pub fn too_many_states(place: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(606), limits::SCANNER_STATES.complaint())
        .label(place, "the limit is reached in the token that starts here")
        .note("a pattern such as `/.*a.{20}/` needs a state for each text that it must remember")
}

pub fn unexpected(found: Span, possible: &[Terminal], file: &SourceFile) -> Diagnostic {
    let (end, tokens): (Vec<&Terminal>, Vec<_>) =
        possible.iter().partition(|it| it.kind == Kind::Special);
    let wanted: Vec<_> = tokens.iter().chain(&end).map(|it| it.described()).collect();
    let mut diagnostic =
        common::expected(Code::Error(621), &one_of(&wanted), found, file.slice(found));
    diagnostic.labels[0].message = "the grammar does not allow this here".into();
    let words = tokens
        .iter()
        .filter(|it| it.kind == Kind::Fixed && it.name.starts_with(char::is_alphabetic));
    match closest(file.slice(found), words.map(|it| it.name)) {
        Some(meant) => diagnostic.help(format!("did you mean {}?", quote(meant))),
        None => diagnostic,
    }
}

pub fn circle(token: Span, alternative: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(622), "the parser goes round in a circle")
        .label(token, "it never gets to read this")
        .label(alternative, "it ends this again and again")
        .help("look for a rule that can be just itself, or a repetition of what can be empty")
}

/// `roots` go from right to left.
pub fn not_one_tree(tree: &Tree, roots: &[usize]) -> Diagnostic {
    let (span, label) = match roots {
        [.., second, _] => (tree.nodes[*second].span, "this is the second"),
        _ => (tree.file.span().start_point(), "no alternative made a node"),
    };
    let message = format!("the source makes {}, and not one", counted(roots.len(), "tree"));
    Diagnostic::new(UNMATCHED, message)
        .label(span, label)
        .help("end each alternative of the first rule with `=> 'name'`")
}

pub fn unmatched<'a>(
    tree: &Tree,
    node: usize,
    misses: &[(Span, Miss)],
    symbols: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    const SHOWN: usize = 8;
    let name = |node| in_quotes(tree.label(node));
    let kids = tree.kids(node);
    let mut words: Vec<_> =
        [node].iter().chain(kids.iter().take(SHOWN)).map(|&it| name(it)).collect();
    words.extend((kids.len() > SHOWN).then(|| "…".into()));
    let shown = if kids.is_empty() { name(node) } else { format!("< {} >", words.join(" ")) };

    let message = format!("no production matches the node {shown}");
    let label = format!("this makes {} with {}", name(node), counted(kids.len(), "kid"));
    let mut diagnostic = Diagnostic::new(UNMATCHED, message).label(tree.nodes[node].span, label);
    let is_no = |kid, wanted: String| format!("the kid {} is no {wanted}", name(kid));
    for (production, miss) in misses.iter().take(SHOWN) {
        let reason = match *miss {
            Miss::Count => "this takes other kids".into(),
            Miss::Kid(kid, Kid::Tree(wanted)) => is_no(kid, quote(wanted.word.text)),
            Miss::Kid(kid, Kid::Leaf(wanted)) => is_no(kid, in_quotes(wanted.symbol)),
            Miss::NotAStart => "this is for a part of a tree, and not for its root".into(),
        };
        diagnostic = diagnostic.label(*production, reason);
    }
    match closest(tree.label(node), symbols).filter(|_| misses.is_empty()) {
        Some(near) => diagnostic
            .help(format!("the third part has {}; is one of them misspelt?", in_quotes(near))),
        None => diagnostic,
    }
}

pub fn fault(fault: &Fault) -> Diagnostic {
    Diagnostic::new(Code::Error(624), &fault.complaint)
        .label(fault.in_source, "while translating this")
        .label(fault.in_grammar, "this fails")
}

/// A cycle that the circularity test missed.
pub fn cycle(error: &attribute::Error, start: Span) -> Diagnostic {
    const MAX_CHARACTERS: usize = 1_000;
    Diagnostic::new(CYCLE, clip(error.to_string().chars(), MAX_CHARACTERS))
        .label(start, "in the tree of this source")
}
