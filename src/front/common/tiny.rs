//! The three Tinys are lexed, parsed and recovered by the same code, so they share a [`Frontend`].

use super::frontend::{Checked, Derive, Frontend, Interpreter};
use super::grammar::{self, Grammar};
use super::index::Indexer;
use super::lexer::Lexer;
use super::names::Names;
use super::parse_tree::{NoSink, TreeBuilder};
use super::recovery::{self, Recover};
use super::view::{Lexeme, Tree, View};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::semantics::options::LanguageOptions;

/// What a Tiny language adds to its grammar.
pub trait Tiny: Derive + Indexer {
    type Kind: Recover;
    type Program: Checked + 'static;

    /// Markdown with a section for each of the language's diagnostic codes.
    const EXPLANATIONS: &str;

    /// Parses and checks a file. It gives a program only if it reported no error.
    fn checked(file: &SourceFile, strict: bool, found: &mut Diagnostics) -> Option<Self::Program>;

    /// Turns the parser's tree into the form that the views draw.
    fn view(program: &<Self::Kind as Grammar>::Tree, file: &SourceFile) -> Tree;

    fn machine(options: &LanguageOptions) -> impl Interpreter + 'static;
}

impl<L: Tiny> Frontend for L {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        Some(Box::new(L::checked(&sources[file], options.strict, diagnostics)?))
    }

    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        recovery::parse::<L::Kind>(file, strict, &mut Names::default(), diagnostics);
    }

    fn check(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        L::checked(file, strict, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter> {
        Box::new(L::machine(options))
    }

    fn explanations(&self) -> &'static str {
        L::EXPLANATIONS
    }
}

impl<L: Tiny> View for L {
    fn tokens(&self, file: &SourceFile) -> Vec<Lexeme> {
        Lexer::<L::Kind>::all_tokens(file)
    }

    fn parse_tree(&self, file: &SourceFile) -> Option<Tree> {
        let names = &mut Names::default();
        TreeBuilder::build(file, |sink| grammar::parse_correct::<L::Kind>(file, false, names, sink))
    }

    fn syntax_tree(&self, file: &SourceFile) -> Option<Tree> {
        let names = &mut Names::default();
        Some(L::view(&grammar::parse_correct::<L::Kind>(file, false, names, &mut NoSink)?, file))
    }
}
