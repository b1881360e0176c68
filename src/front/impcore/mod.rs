//! Impcore comes from Norman Ramsey's *Programming Languages: Build, Prove, and Compare*. It has
//! functions, globals, loops and unit tests over 32-bit integers.

mod ast;
mod basis;
mod binding;
mod check;
mod derive;
mod errors;
mod habits;
mod index;
mod interpret;
mod lexer;
mod load;
mod look_alike;
mod lower;
mod parser;
mod runtime_messages;
mod syntax_error;
mod timeline;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources, Span};
use crate::front::common::frontend::{Checked, Frontend, Interpreter};
use crate::front::common::parse_tree::NoSink;
use crate::middle::core_tree;
use crate::semantics::derivation::NoRecorder;
use crate::semantics::options::LanguageOptions;

pub struct Impcore;

/// A program without errors. The order of its steps and the meanings of its names are known.
struct Program {
    syntax: ast::Syntax,
    steps: Vec<timeline::Step>,
    bindings: binding::Bindings,
    /// The main file.
    span: Span,
}

impl Frontend for Impcore {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        let mut syntax = load::basis(sources);
        let definitions = load::load(sources, file, options.strict, &mut syntax, diagnostics);
        // A name often looks unbound only because of an error elsewhere, so errors hide warnings.
        if diagnostics.has_errors() {
            return None;
        }
        let mut steps = Vec::new();
        timeline::flatten(&definitions, syntax.names.intern(basis::IT), &mut steps);
        let bindings = binding::Bindings::new(&syntax, &steps);
        let program = Program { syntax, steps, bindings, span: sources[file].span() };
        check::check(&program, sources, diagnostics);
        Some(Box::new(program))
    }

    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        parser::parse(file, strict, &mut ast::Syntax::default(), &mut NoSink, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(interpret::Machine::new(options, NoRecorder))
    }

    fn runnable_prefix(&self, text: &str) -> usize {
        parser::complete_prefix(text)
    }

    fn explanations(&self) -> &'static str {
        include_str!("explanations.md")
    }
}

impl Checked for Program {
    fn lower(&self, _: &Sources, options: &LanguageOptions) -> core_tree::Program {
        lower::lower(self, options)
    }
}
