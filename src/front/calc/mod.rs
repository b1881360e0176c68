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
use crate::front::common::frontend::{Checked, Interpreter};
use crate::front::common::index::{Index, IndexBuilder, Indexer, Namespace};
use crate::front::common::names::Names;
use crate::front::common::recovery;
use crate::front::common::tiny::Tiny;
use crate::front::common::view::{Class, Tree, View};
use crate::middle::core_tree;
use crate::semantics::derivation::NoRecorder;
use crate::semantics::options::LanguageOptions;

pub struct Calc;

pub struct CheckedProgram {
    program: ast::Program,
    names: Names,
}

impl Tiny for Calc {
    type Kind = lexer::Kind;
    type Program = CheckedProgram;

    const EXPLANATIONS: &str = include_str!("explanations.md");

    fn checked(file: &SourceFile, strict: bool, found: &mut Diagnostics) -> Option<Self::Program> {
        let mut names = Names::default();
        let (program, mut damage) = recovery::parse::<Self::Kind>(file, strict, &mut names, found)?;
        damage.check(found, |damage, found| check::check(&program, &names, damage, found));
        (!found.has_errors()).then_some(CheckedProgram { program, names })
    }

    fn view(program: &ast::Program, file: &SourceFile) -> Tree {
        view::syntax_tree(program, file)
    }

    fn machine(options: &LanguageOptions) -> impl Interpreter + 'static {
        interpret::Machine::new(options, NoRecorder)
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
