//! The index finds the variables for an editor. Each is defined by its first assignment.

use super::Calc;
use super::token::KEYWORDS;
use crate::base::source::{FileId, Sources};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace};
use crate::front::common::view::{Class, View};

impl Indexer for Calc {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let mut index = IndexBuilder::new(sources, KEYWORDS);
        let tokens = self.tokens(&sources[file]);
        for (at, name) in tokens.iter().enumerate().filter(|(_, it)| it.class == Class::Name) {
            match tokens.get(at + 1).map(|next| sources.text(next.span)) {
                Some("=") => index.assign(name.span),
                _ => index.refer(name.span, Namespace::Values),
            }
        }
        index.finish()
    }
}
