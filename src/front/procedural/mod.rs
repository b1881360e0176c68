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
use crate::front::common::frontend::{Checked, Derive, Interpreter};
use crate::front::common::index::{Index, Indexer};
use crate::front::common::tiny::Tiny;
use crate::front::common::view::Tree;
use crate::middle::core_tree;
use crate::semantics::options::LanguageOptions;

pub struct Procedural;

impl Tiny for Procedural {
    type Kind = token::Kind;
    type Program = typed::Program;

    const EXPLANATIONS: &str = include_str!("explanations.md");

    fn checked(file: &SourceFile, strict: bool, found: &mut Diagnostics) -> Option<Self::Program> {
        check::analyze(file, strict, found)
    }

    fn view(program: &ast::Program, file: &SourceFile) -> Tree {
        view::syntax_tree(program, file)
    }

    fn machine(options: &LanguageOptions) -> impl Interpreter + 'static {
        interpret::Machine { options: options.clone() }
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
