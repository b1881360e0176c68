//! Structured Tiny, from the COP 5555 notes on attribute grammars: `if`, `while` and two types.

mod assigned;
mod ast;
mod check;
mod derive;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod path;
mod problem;
mod translate;
mod view;

use super::decorated::DecoratedTree;
use super::names::Names;
use super::{Checked, Frontend, Interpreter, Options};
use crate::core_tree;
use crate::derivation::Derivation;
use crate::diagnostic::Diagnostics;
use crate::host::Host;
use crate::source::{FileId, SourceFile, Sources};
use crate::stack_code::Listing;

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
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        Some(Box::new(CheckedProgram::of(&sources[file], options, diagnostics)?))
    }

    fn interpreter(&self, options: &Options) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine::new(options))
    }

    fn derive(
        &self,
        file: FileId,
        options: &Options,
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
    fn of(file: &SourceFile, options: &Options, diagnostics: &mut Diagnostics) -> Option<Self> {
        let mut names = Names::default();
        let program = parser::parse(file, options, &mut names, diagnostics);
        check::check(&program, &names, file, diagnostics);
        (!diagnostics.has_errors()).then_some(CheckedProgram { program, names })
    }
}

impl Checked for CheckedProgram {
    fn lower(&self, sources: &Sources, options: &Options) -> core_tree::Program {
        lower::lower(&self.program, &self.names, sources, options)
    }

    fn stack_listing(&self) -> Option<Listing> {
        Some(translate::listing(&self.program, &self.names))
    }

    fn decorated_tree(&self) -> Option<DecoratedTree> {
        Some(translate::decorated_tree(&self.program, &self.names))
    }
}
