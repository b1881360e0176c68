//! Document symbols: an outline of what a document defines, with each function's own names below
//! it.

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::analysis::Analysis;
use super::client::Client;
use crate::front::common::index::{SymbolId, SymbolKind};

pub fn outline(client: &Client, analysis: &Analysis) -> Vec<Value> {
    let symbols = &analysis.index().symbols;
    let mut entries: IndexMap<SymbolId, Value> = IndexMap::new();
    for (id, symbol) in symbols.iter() {
        let Some(name) = symbol.definition.filter(|&name| analysis.is_in_document(name)) else {
            continue;
        };
        let extent = symbol.extent.unwrap_or(name);
        let mut entry = json!({ "name": symbol.name, "kind": icon(symbol.kind) as u8 });
        if client.has_nested_symbols {
            entry["detail"] = json!(symbol.description);
            entry["range"] = json!(analysis.range(extent));
            entry["selectionRange"] = json!(analysis.range(name));
            entry["children"] = json!([]);
        } else {
            entry["location"] = json!(analysis.location(extent));
            entry["containerName"] = json!(symbol.owner.map_or("", |owner| &symbols[owner].name));
        }
        match symbol.owner.and_then(|owner| entries[&owner].get_mut("children")) {
            Some(Value::Array(children)) => children.push(entry),
            _ => _ = entries.insert(id, entry),
        }
    }
    entries.into_values().collect()
}

/// The protocol's `SymbolKind`.
enum Icon {
    Module = 2,
    Enum = 10,
    Function = 12,
    Variable = 13,
    Constant = 14,
}

fn icon(kind: SymbolKind) -> Icon {
    match kind {
        SymbolKind::Program => Icon::Module,
        SymbolKind::Function => Icon::Function,
        SymbolKind::Parameter | SymbolKind::Variable => Icon::Variable,
        SymbolKind::Constant => Icon::Constant,
        SymbolKind::Type => Icon::Enum,
    }
}
