//! Structured Tiny, from the COP 5555 notes on attribute grammars: `if`, `while` and two types.

mod assigned;
mod ast;
mod check;
mod derive;
mod errors;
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
use crate::front::common::names::Names;
use crate::front::common::parse_tree::NoSink;
use crate::front::{Checked, Frontend, Interpreter};
use crate::middle::core_tree;
use crate::semantics::derivation::Derivation;
use crate::semantics::host::Host;
use crate::semantics::options::LanguageOptions;
use crate::semantics::stack_code::Listing;

pub struct Structured;

struct CheckedProgram {
    program: ast::Program,
    names: Names,
}

impl Frontend for Structured {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        Some(Box::new(CheckedProgram::of(&sources[file], options, diagnostics)?))
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine { options: options.clone() })
    }

    fn derive(
        &self,
        file: FileId,
        options: &LanguageOptions,
        limit: usize,
        host: &mut Host,
    ) -> Option<Derivation> {
        derive::derive(file, options, limit, host)
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }
}

impl CheckedProgram {
    fn of(
        file: &SourceFile,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut names = Names::default();
        let program = parser::parse(file, options.strict, &mut names, &mut NoSink, diagnostics);
        check::check(&program, &names, file, diagnostics);
        (!diagnostics.has_errors()).then_some(CheckedProgram { program, names })
    }
}

impl Checked for CheckedProgram {
    fn lower(&self, sources: &Sources, options: &LanguageOptions) -> core_tree::Program {
        lower::lower(&self.program, &self.names, sources, options)
    }

    fn stack_listing(&self) -> Option<Listing> {
        Some(stack_codegen::listing(&self.program, &self.names))
    }

    fn decorated_tree(&self) -> Option<DecoratedTree> {
        Some(stack_codegen::decorated_tree(&self.program, &self.names))
    }
}
