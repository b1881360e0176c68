//! The index finds the program's name and its variables for an editor. A variable is defined by its
//! first assignment.

use super::Structured;
use super::token::Keyword;
use crate::base::source::{FileId, Sources};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace, SymbolKind};
use crate::front::common::view::{Class, View};

impl Indexer for Structured {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let mut index = IndexBuilder::new(sources, Keyword::SPELLINGS);
        let tokens = self.tokens(&sources[file]);
        let text = |at: usize| tokens.get(at).map_or("", |token| sources.text(token.span));
        for (at, name) in tokens.iter().enumerate().filter(|(_, it)| it.class == Class::Name) {
            match (at.checked_sub(1).map_or("", text), text(at + 1)) {
                ("program", _) => {
                    let description = format!("program {}", text(at));
                    index.define(name.span, Namespace::Program, SymbolKind::Program, description);
                }
                ("assign", _) | (_, ":=") => index.assign(name.span),
                ("end", _) => index.refer(name.span, Namespace::Program),
                _ => index.refer(name.span, Namespace::Values),
            }
        }
        index.finish()
    }
}
