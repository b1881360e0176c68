//! Go to definition, hover and find references: the requests about the name under the cursor.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::analysis::{Analysis, Cursor};
use super::client::Client;
use super::diagnostics;
use super::protocol::Location;
use super::workspace::Workspace;
use crate::front::common::index::SymbolId;

pub fn definition(Cursor { analysis, offset }: Cursor) -> Option<Location> {
    let index = analysis.index();
    let import = index.imports.iter().find(|(name, _)| name.touches(offset));
    analysis.location(match import {
        Some(&(_, file)) => analysis.sources[file].span().start_point(),
        None => index.symbols[index.mention_at(offset)?.symbol].definition?,
    })
}

/// Shows what a name is, and the long form of any error or warning at that place.
pub fn hover(client: &Client, Cursor { analysis, offset }: Cursor) -> Option<Value> {
    let index = analysis.index();
    let mention = index.mention_at(offset);
    let about = mention.map(|it| &index.symbols[it.symbol].description);
    let explanation = diagnostics::explanation_at(analysis, offset);
    let (kind, parts, separator) = if client.prefers_markdown {
        let about = about.map(|text| format!("```text\n{text}\n```"));
        ("markdown", [about, explanation.map(str::to_owned)], "\n\n---\n\n")
    } else {
        ("plaintext", [about.cloned(), explanation.map(without_fences)], "\n\n")
    };
    let value = parts.into_iter().flatten().reduce(|first, second| first + separator + &second)?;
    let mut hover = json!({ "contents": { "kind": kind, "value": value } });
    if let Some(mention) = mention {
        hover["range"] = json!(analysis.range(mention.span));
    }
    Some(hover)
}

/// Shows the examples of an explanation by indenting them.
fn without_fences(markdown: &str) -> String {
    let mut is_code = false;
    let lines = markdown.lines().filter_map(|line| {
        let is_fence = line.starts_with("```");
        is_code ^= is_fence;
        (!is_fence).then(|| [if is_code { "    " } else { "" }, line].concat())
    });
    Vec::from_iter(lines).join("\n")
}

pub fn references(
    workspace: &Workspace,
    at: Cursor,
    with_definition: bool,
) -> Option<Vec<Location>> {
    let symbol = at.analysis.index().mention_at(at.offset)?.symbol;
    let mentions = mentions(workspace, at.analysis, symbol).into_iter();
    Some(mentions.filter(|it| with_definition || !it.is_definition).map(|it| it.location).collect())
}

pub struct Occurrence {
    pub location: Location,
    is_definition: bool,
}

/// Each mention of a symbol, once, in every open document and all that they use.
///
/// Two documents mean the same symbol if they share a mention of it, in a file that both read.
pub fn mentions(workspace: &Workspace, home: &Analysis, symbol: SymbolId) -> Vec<Occurrence> {
    let mut others = Vec::from_iter(workspace.analyses().flatten());
    others.retain(|other| !std::ptr::eq(*other, home));
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![(home, symbol)];
    while let Some((analysis, symbol)) = pending.pop() {
        let index = analysis.index();
        let symbol = index.original(symbol);
        for mention in index.mentions.iter().filter(|it| index.original(it.symbol) == symbol) {
            let Some(location) = analysis.location(mention.span) else { continue };
            others.retain(|&other| {
                let shared =
                    other.span_at(&location).and_then(|it| other.index().mention_at(it.start));
                pending.extend(shared.map(|mention| (other, mention.symbol)));
                shared.is_none()
            });
            if seen.insert((location.uri.as_str().to_owned(), location.range.start)) {
                let is_definition = index.symbols[mention.symbol].definition == Some(mention.span);
                found.push(Occurrence { location, is_definition });
            }
        }
    }
    found
}
