//! Calculator TINY comes from Wellesley's CS 301. It has assignments, `print`, `input`, `+` and
//! `*`.

mod ast;
mod check;
mod derive;
mod errors;
mod index;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod repair;
mod token;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::front::common::frontend::{Checked, Frontend, Interpreter};
use crate::front::common::names::Names;
use crate::front::common::parse_tree::NoSink;
use crate::middle::core_tree;
use crate::semantics::derivation::NoRecorder;
use crate::semantics::options::LanguageOptions;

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
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        let mut names = Names::default();
        // The parser calls the lexer for each token. With `NoSink`, it builds no parse tree.
        let program =
            parser::parse(&sources[file], options.strict, &mut names, &mut NoSink, diagnostics)?;
        check::check(&program, &names, diagnostics);
        if diagnostics.has_errors() {
            return None;
        }
        Some(Box::new(CheckedProgram { program, names }))
    }

    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        parser::parse(file, strict, &mut Names::default(), &mut NoSink, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine::new(options, NoRecorder))
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }
}

impl Checked for CheckedProgram {
    fn lower(&self, sources: &Sources, options: &LanguageOptions) -> core_tree::Program {
        lower::lower(&self.program, &self.names, sources, options)
    }
}
