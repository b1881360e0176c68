//! Completion: the names in scope at the cursor, and the keywords.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::analysis::{Analysis, Cursor};
use super::client::Client;
use crate::base::source::Span;
use crate::front::common::index::SymbolKind;
use crate::front::common::view::Class;

/// The editor asks again after each character, so a longer list can be cut short.
const MAX_ITEMS: usize = 500;

/// The protocol's `CompletionItemKind`.
#[derive(Clone, Copy)]
enum ItemKind {
    Function = 3,
    Variable = 6,
    Module = 9,
    Value = 12,
    Enum = 13,
    Keyword = 14,
    Constant = 21,
}

pub fn complete(client: &Client, Cursor { analysis, offset }: Cursor) -> Option<Value> {
    let typed = word_before(analysis, offset)?;
    let (prefix, range) = (analysis.sources.text(typed), analysis.range(typed));
    let index = analysis.index();

    // A local hides a global of its name, and a later definition replaces an earlier one.
    let mut symbols = Vec::from_iter(index.visible_at(offset));
    symbols.reverse();
    symbols.sort_by_key(|symbol| symbol.owner.is_none());
    let names = symbols.iter().map(|it| (&*it.name, kind(client, it.kind), Some(&it.description)));
    let keywords = index.keywords.iter().map(|&word| (word, ItemKind::Keyword, None));

    let mut seen = FxHashSet::default();
    let matches = names.chain(keywords).filter(|&(word, ..)| {
        let start = word.get(..prefix.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(prefix)) && seen.insert(word)
    });
    let items = matches.take(MAX_ITEMS).map(|(word, kind, detail)| {
        let edit = json!({ "range": range, "newText": word });
        let mut item = json!({ "label": word, "kind": kind as u8, "textEdit": edit });
        if let Some(detail) = detail {
            item["detail"] = json!(detail);
        }
        item
    });
    Some(json!({ "isIncomplete": true, "items": Vec::from_iter(items) }))
}

/// The part of a word that has been typed, which may be empty. In a comment, a number or a string
/// there is nothing to complete.
fn word_before(analysis: &Analysis, offset: u32) -> Option<Span> {
    let file = analysis.source();
    let tokens = analysis.frontend().tokens(file);
    let last = tokens[..tokens.partition_point(|token| token.span.start < offset)].last();
    let nothing = Span::new(offset, offset);
    match last {
        Some(token) if offset <= token.span.end => match token.class {
            Class::Name | Class::Keyword => Some(Span::new(token.span.start, offset)),
            Class::Operator | Class::Punctuation => Some(nothing),
            Class::Number | Class::Text | Class::Invalid => None,
        },
        _ => {
            let gap_start = last.map_or(file.span().start, |token| token.span.end);
            let gap = file.slice(Span::new(gap_start, offset));
            gap.rsplit('\n').next()?.trim().is_empty().then_some(nothing)
        }
    }
}

fn kind(client: &Client, kind: SymbolKind) -> ItemKind {
    match kind {
        SymbolKind::Program => ItemKind::Module,
        SymbolKind::Function => ItemKind::Function,
        SymbolKind::Parameter | SymbolKind::Variable => ItemKind::Variable,
        SymbolKind::Constant if client.has_later_completion_kinds => ItemKind::Constant,
        SymbolKind::Constant => ItemKind::Value,
        SymbolKind::Type => ItemKind::Enum,
    }
}
