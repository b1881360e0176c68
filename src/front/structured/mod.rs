//! Structured Tiny comes from the COP 5555 notes on attribute grammars. It has `if`, `while` and
//! two types.

mod assigned;
mod ast;
mod check;
mod derive;
mod errors;
mod habits;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod path;
mod stack_codegen;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::front::common::decorated::DecoratedTree;
use crate::front::common::frontend::{Checked, Interpreter};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace, SymbolKind};
use crate::front::common::tiny::Tiny;
use crate::front::common::view::{Class, Tree, View};
use crate::middle::core_tree;
use crate::semantics::options::LanguageOptions;
use crate::semantics::stack_code::Listing;

pub struct Structured;

impl Tiny for Structured {
    type Kind = lexer::Kind;
    type Program = ast::Program;

    const EXPLANATIONS: &str = include_str!("explanations.md");

    fn checked(file: &SourceFile, strict: bool, found: &mut Diagnostics) -> Option<Self::Program> {
        check::analyze(file, strict, found)
    }

    fn view(program: &ast::Program, _: &SourceFile) -> Tree {
        view::syntax_tree(program)
    }

    fn machine(options: &LanguageOptions) -> impl Interpreter + 'static {
        interpret::Machine { options: options.clone() }
    }
}

impl Checked for ast::Program {
    fn lower(&self, sources: &Sources, options: &LanguageOptions) -> core_tree::Program {
        lower::lower(self, sources, options)
    }

    fn stack_listing(&self) -> Option<Listing> {
        Some(stack_codegen::listing(self))
    }

    fn decorated_tree(&self) -> Option<DecoratedTree> {
        Some(stack_codegen::decorated_tree(self))
    }
}

/// To an editor, a variable is defined by its first assignment.
impl Indexer for Structured {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let mut index = IndexBuilder::new(sources, lexer::Keyword::SPELLINGS);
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
