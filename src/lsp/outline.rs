//! The outline lists what a document defines, with each function's own names below it.

use indexmap::IndexMap;
use lsp_types::{DocumentSymbol, DocumentSymbolParams, SymbolKind as Icon};

use super::workspace::Workspace;
use crate::front::common::index::{SymbolId, SymbolKind};

pub fn outline(workspace: &Workspace, params: DocumentSymbolParams) -> Option<Vec<DocumentSymbol>> {
    let analysis = workspace.analysis(&params.text_document.uri)?;
    let mut entries: IndexMap<SymbolId, DocumentSymbol> = IndexMap::new();
    for (id, symbol) in analysis.index().symbols.iter() {
        let Some(name) = symbol.definition.filter(|&name| analysis.is_in_document(name)) else {
            continue;
        };
        #[expect(deprecated, reason = "the field must be given, though it is no longer used")]
        let entry = DocumentSymbol {
            name: symbol.name.to_string(),
            detail: Some(symbol.description.clone()),
            kind: icon(symbol.kind),
            range: analysis.range(symbol.extent.unwrap_or(name)),
            selection_range: analysis.range(name),
            children: None,
            tags: None,
            deprecated: None,
        };
        match symbol.owner {
            Some(owner) => entries[&owner].children.get_or_insert_default().push(entry),
            None => _ = entries.insert(id, entry),
        }
    }
    Some(entries.into_values().collect())
}

fn icon(kind: SymbolKind) -> Icon {
    match kind {
        SymbolKind::Program => Icon::MODULE,
        SymbolKind::Function => Icon::FUNCTION,
        SymbolKind::Parameter | SymbolKind::Variable => Icon::VARIABLE,
        SymbolKind::Constant => Icon::CONSTANT,
        SymbolKind::Type => Icon::ENUM,
    }
}
