//! These requests ask about the name under the cursor.

use lsp_types::{
    Hover, HoverContents, Location, MarkupContent, MarkupKind, ReferenceParams,
    TextDocumentPositionParams,
};
use rustc_hash::FxHashSet;

use super::analysis::Analysis;
use super::diagnostics;
use super::workspace::Workspace;
use crate::front::common::index::{Mention, SymbolId};

pub fn definition(workspace: &Workspace, place: TextDocumentPositionParams) -> Option<Location> {
    let (analysis, offset) = workspace.cursor(&place)?;
    let index = analysis.index();
    let import = index.imports.iter().find(|(name, _)| name.touches(offset));
    analysis.location(match import {
        Some(&(_, file)) => analysis.sources[file].span().start_point(),
        None => index.symbols[index.mention_at(offset)?.symbol].definition?,
    })
}

/// Shows what a name is, and the long form of any error or warning at that place.
pub fn hover(workspace: &Workspace, place: TextDocumentPositionParams) -> Option<Hover> {
    let (analysis, offset) = workspace.cursor(&place)?;
    let index = analysis.index();
    let mention = index.mention_at(offset);
    let about = mention.map(|it| format!("```text\n{}\n```", index.symbols[it.symbol].description));
    let explanation = diagnostics::explanation_at(analysis, offset).map(str::to_owned);
    let value = about.into_iter().chain(explanation).reduce(|a, b| format!("{a}\n\n---\n\n{b}"))?;
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: mention.map(|mention| analysis.range(mention.span)),
    })
}

pub fn references(workspace: &Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (analysis, offset) = workspace.cursor(&params.text_document_position)?;
    let symbol = analysis.index().mention_at(offset)?.symbol;
    let usages = usages(workspace, analysis, symbol);
    Some(locations(&usages, |analysis, mention| {
        let definition = analysis.index().symbols[mention.symbol].definition;
        params.context.include_declaration || definition != Some(mention.span)
    }))
}

/// A usage is a symbol as one analysis knows it. That of a used file is known to several.
#[derive(Clone, Copy)]
pub struct Usage<'a> {
    pub analysis: &'a Analysis,
    /// This is the first of the name's definitions in its scope.
    pub symbol: SymbolId,
}

/// Finds a symbol in every open document, by the places where it is defined.
pub fn usages<'a>(
    workspace: &'a Workspace,
    home: &'a Analysis,
    symbol: SymbolId,
) -> Vec<Usage<'a>> {
    let symbol = home.index().original(symbol);
    let mut usages = vec![Usage { analysis: home, symbol }];
    let mut others = Vec::from_iter(workspace.analyses().filter(|it| !std::ptr::eq(*it, home)));
    // A document that joins in may define the name again, in a file that a third one uses.
    let mut next = 0;
    while let Some(&usage) = usages.get(next) {
        let definitions = locations(&[usage], |analysis, mention| {
            analysis.index().symbols[mention.symbol].definition == Some(mention.span)
        });
        others.retain(|&other| {
            let found = definitions.iter().find_map(|place| Usage::at(other, place));
            usages.extend(found);
            found.is_none()
        });
        next += 1;
    }
    usages
}

/// Lists the places of the `wanted` mentions, each once.
pub fn locations(usages: &[Usage], wanted: impl Fn(&Analysis, &Mention) -> bool) -> Vec<Location> {
    let mut locations = Vec::new();
    for &Usage { analysis, symbol } in usages {
        let index = analysis.index();
        let mentions = index.mentions.iter().filter(|it| index.original(it.symbol) == symbol);
        let mentions = mentions.filter(|mention| wanted(analysis, mention));
        locations.extend(mentions.filter_map(|mention| analysis.location(mention.span)));
    }
    let mut seen = FxHashSet::default();
    locations.retain(|it| seen.insert((it.uri.to_string(), it.range.start)));
    locations
}

impl<'a> Usage<'a> {
    fn at(analysis: &'a Analysis, place: &Location) -> Option<Usage<'a>> {
        let offset = analysis.offset(analysis.file_named(&place.uri)?, place.range.start);
        let index = analysis.index();
        Some(Usage { analysis, symbol: index.original(index.mention_at(offset)?.symbol) })
    }
}
