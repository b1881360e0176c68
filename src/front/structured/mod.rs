//! Structured Tiny comes from the COP 5555 notes on attribute grammars. It has `if`, `while` and
//! two types.

mod assigned;
mod ast;
mod check;
mod derive;
mod errors;
mod index;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod path;
mod stack_codegen;
mod token;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::front::common::decorated::DecoratedTree;
use crate::front::common::frontend::{Checked, Frontend, Interpreter};
use crate::front::common::parse_tree::NoSink;
use crate::middle::core_tree;
use crate::semantics::options::LanguageOptions;
use crate::semantics::stack_code::Listing;

pub struct Structured;

impl Frontend for Structured {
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
        parser::parse(file, strict, &mut NoSink, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine { options: options.clone() })
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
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
