//! The translator generator makes a translator from one grammar file, as the last system of the
//! COP 5555 notes does. Each part of the file makes one stage:
//!
//! ```text
//!            scanner          parser        tree_grammar
//! source ─── scan ─ tokens ── parse ─ tree ─ recognize ─ functional graph ─ evaluate ─ result
//!            part 1           part 2        part 3
//! ```
//!
//! `notation` reads the file, and `value` has what the axioms compute with. The functional graph
//! and its evaluators are those of [`crate::attribute`].

mod errors;
mod limits;
mod name;
mod notation;
pub mod parser;
pub mod scanner;
pub mod trace;
pub mod tree;
pub mod tree_grammar;
mod value;
mod vocabulary;

use std::path::Path;

pub use errors::explain;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use parser::Parser;
use scanner::Scanner;
use tree_grammar::TreeGrammar;
use vocabulary::Vocabulary;

/// Grammars that can be named in place of a file.
pub const BUILT_IN: [(&str, &str); 2] = [
    ("binary", include_str!("built_in/binary.grammar")),
    ("tiny", include_str!("built_in/tiny.grammar")),
];

/// A translator has a stage for each part that its grammar file has.
pub struct Translator {
    pub scanner: Scanner,
    pub parser: Option<Parser>,
    pub tree_grammar: Option<TreeGrammar>,
}

impl Translator {
    /// Makes the translator that a grammar file describes, unless the file has errors.
    pub fn generate(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Translator> {
        let grammar = notation::read(file, diagnostics)?;
        let vocabulary = Vocabulary::new(&grammar, diagnostics);
        let scanner = Scanner::new(&grammar.tokens, &vocabulary, file, diagnostics);
        let parser = Parser::new(&grammar.rules, &vocabulary, file, diagnostics);
        let tree_grammar = TreeGrammar::new(grammar.third_part, diagnostics);
        (!diagnostics.has_errors()).then_some(Translator {
            scanner: scanner?,
            parser,
            tree_grammar,
        })
    }
}

/// The text of the built-in grammar with this name.
pub fn built_in(name: &Path) -> Option<&'static str> {
    BUILT_IN.iter().find(|(known, _)| name.as_os_str() == *known).map(|&(_, text)| text)
}
