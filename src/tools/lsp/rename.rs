//! Rename. The edit is tried on a copy of the files first, and is refused unless every name there
//! still means what it meant before.

use indexmap::IndexMap;

use super::analysis::{Analysis, Cursor};
use super::client::FileEdit;
use super::navigation::{self, Occurrence};
use super::protocol::{Range, TextEdit};
use super::workspace::Workspace;
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Span;
use crate::front::common::index::{Index, Mention, SymbolId};
use crate::front::common::view::Class;

/// The range of the name that would be renamed, or the reason why there is none.
pub fn prepare(cursor: Cursor) -> Result<Range, String> {
    target(cursor).map(|mention| cursor.analysis.range(mention.span))
}

pub fn rename(workspace: &Workspace, cursor: Cursor, name: &str) -> Result<Vec<FileEdit>, String> {
    let mention = target(cursor)?;
    if !is_name(cursor.analysis, mention.span, name) {
        return Err(format!("{} cannot be a name in this language", quote(name)));
    }
    let mentions = navigation::mentions(workspace, cursor.analysis, mention.symbol);
    for analysis in workspace.analyses() {
        check(analysis?, &mentions, name)?;
    }
    let mut files = IndexMap::new();
    for Occurrence { location, .. } in &mentions {
        let file = files.entry(location.uri.as_str()).or_insert_with(|| FileEdit {
            uri: location.uri.clone(),
            version: workspace.version(&location.uri),
            edits: Vec::new(),
        });
        file.edits.push(TextEdit { range: location.range, new_text: name.to_owned() });
    }
    Ok(files.into_values().collect())
}

fn target(Cursor { analysis, offset }: Cursor) -> Result<Mention, String> {
    let index = analysis.index();
    let mention = index.mention_at(offset).ok_or("there is no defined name here")?;
    let symbol = &index.symbols[index.original(mention.symbol)];
    match symbol.definition {
        Some(_) => Ok(mention),
        None => Err(format!("{} is built into the language", quote(&symbol.name))),
    }
}

/// Asks the language's scanner, by putting `name` in place of the name at `old`.
fn is_name(analysis: &Analysis, old: Span, name: &str) -> bool {
    let tokens = analysis.frontend().tokens(&analysis.source().edited(old, name));
    let new = Span::new(old.start, old.start + name.len() as u32);
    tokens.iter().any(|token| token.span == new && token.class == Class::Name)
}

/// Analyzes a document as the rename would leave it, and fails if its meaning would change.
fn check(before: &Analysis, mentions: &[Occurrence], name: &str) -> Result<(), String> {
    let mut spans = Vec::from_iter(mentions.iter().filter_map(|it| before.span_at(&it.location)));
    spans.sort();
    let Some(old_length) = spans.first().map(|span| span.end - span.start) else { return Ok(()) };
    let after = before.after_replacing(&spans, name);
    let moved = |offset: u32| {
        let count = spans.partition_point(|span| span.end <= offset) as u32;
        offset - count * old_length + count * name.len() as u32
    };
    let refusal = |effect: String| {
        Err(format!("with the name {}, `{}` would {effect}", quote(name), before.uri.file_name()))
    };

    if after.choice.language != before.choice.language {
        return refusal(format!("be read as {}", after.choice.language.title()));
    }
    let expected = bindings(before.index()).map(|(start, symbol)| (moved(start), symbol));
    if !expected.eq(bindings(after.index())) {
        return refusal("change, since that name already has a meaning".into());
    }
    // The checker knows rules that the index does not, such as that a variable can hide a type.
    let start = |diagnostic: &Diagnostic| diagnostic.span().map(|span| span.start);
    let is_old = |new: &Diagnostic| {
        let mut old = before.diagnostics.iter();
        old.any(|old| old.code == new.code && start(old).map(moved) == start(new))
    };
    match after.diagnostics.iter().find(|diagnostic| !is_old(diagnostic)) {
        Some(new) => refusal(format!("have a mistake: {}", new.message)),
        None => Ok(()),
    }
}

/// Where each resolved name starts, with its symbol. Symbols are numbered in the order of their
/// definitions, which a rename keeps. A definition that replaces an earlier one counts as that one,
/// since a late-bound call may reach either.
fn bindings(index: &Index) -> impl Iterator<Item = (u32, SymbolId)> {
    index.mentions.iter().map(|mention| (mention.span.start, index.original(mention.symbol)))
}
