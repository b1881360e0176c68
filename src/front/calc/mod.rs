//! Calculator TINY comes from Wellesley's CS 301. It has assignments, `print`, `input`, `+` and
//! `*`.

mod ast;
mod check;
mod derive;
mod errors;
mod habits;
mod interpret;
mod lexer;
mod lower;
mod parser;
mod view;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::front::common::frontend::{Checked, Frontend, Interpreter};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace};
use crate::front::common::names::Names;
use crate::front::common::recovery;
use crate::front::common::view::{Class, View};
use crate::middle::core_tree;
use crate::semantics::derivation::NoRecorder;
use crate::semantics::options::LanguageOptions;

pub struct Calc;

struct CheckedProgram {
    program: ast::Program,
    names: Names,
}

/// Parses and checks a file. Returns a program only if it has no error.
fn analyze(
    file: &SourceFile,
    strict: bool,
    diagnostics: &mut Diagnostics,
) -> Option<CheckedProgram> {
    let mut names = Names::default();
    let (program, mut damage) =
        recovery::parse::<lexer::Kind>(file, strict, &mut names, diagnostics)?;
    damage.check(diagnostics, |damage, found| check::check(&program, &names, damage, found));
    (!diagnostics.has_errors()).then_some(CheckedProgram { program, names })
}

impl Frontend for Calc {
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>> {
        Some(Box::new(analyze(&sources[file], options.strict, diagnostics)?))
    }

    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        recovery::parse::<lexer::Kind>(file, strict, &mut Names::default(), diagnostics);
    }

    fn check(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        analyze(file, strict, diagnostics);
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

/// To an editor, a variable is defined by its first assignment.
impl Indexer for Calc {
    fn index(&self, sources: &Sources, file: FileId) -> Index {
        let mut index = IndexBuilder::new(sources, lexer::KEYWORDS);
        let tokens = self.tokens(&sources[file]);
        for (at, name) in tokens.iter().enumerate().filter(|(_, it)| it.class == Class::Name) {
            match tokens.get(at + 1).map(|next| sources.text(next.span)) {
                Some("=") => index.assign(name.span),
                _ => index.refer(name.span, Namespace::Values),
            }
        }
        index.finish()
    }
}
