//! Calculator TINY, from Wellesley's CS 301: assignments, `print`, `input`, `+` and `*`.

mod ast;
mod check;
mod derive;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod problem;
mod repair;
mod view;

use super::names::Names;
use super::{Checked, Frontend, Interpreter, Options};
use crate::core_tree;
use crate::derivation::{Derivation, Off};
use crate::diagnostic::Diagnostics;
use crate::host::Host;
use crate::source::{FileId, Sources};

pub struct Calc;

struct CheckedProgram {
    program: ast::Program,
    names: Names,
}

impl Frontend for Calc {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        let mut names = Names::default();
        let program = parser::parse(&sources[file], options, &mut names, diagnostics);
        check::check(&program, &names, diagnostics);
        (!diagnostics.has_errors()).then(|| Box::new(CheckedProgram { program, names }) as _)
    }

    fn interpreter(&self, options: &Options) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine::new(options, Off))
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

impl Checked for CheckedProgram {
    fn lower(&self, sources: &Sources, options: &Options) -> core_tree::Program {
        lower::lower(&self.program, &self.names, sources, options)
    }
}
