//! Procedural Tiny is the language of the COP 5555 projects. It has declarations, types, routines
//! and text, and here also arrays.

mod ast;
mod check;
mod errors;
mod habits;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod runtime_messages;
mod token;
mod typed;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::front::common::frontend::{Checked, Derive, Frontend, Interpreter};
use crate::front::common::index::{Index, Indexer};
use crate::front::common::names::Names;
use crate::front::common::recovery;
use crate::middle::core_tree;
use crate::semantics::options::LanguageOptions;

pub struct Procedural;

impl Frontend for Procedural {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        Some(Box::new(check::analyze(&sources[file], options, diagnostics)?))
    }

    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        recovery::parse::<token::Kind>(file, strict, &mut Names::default(), diagnostics);
    }

    fn check(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        check::analyze(file, &LanguageOptions { strict, ..Default::default() }, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine { options: options.clone() })
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }
}

impl Indexer for Procedural {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        check::index(&sources[file])
    }
}

/// This language has no formal rules of semantics, and so no derivations.
impl Derive for Procedural {}

impl Checked for typed::Program {
    fn lower(&self, sources: &Sources, options: &LanguageOptions) -> core_tree::Program {
        lower::lower(self, sources, options)
    }
}
