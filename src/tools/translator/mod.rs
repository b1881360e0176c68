//! The translator generator makes a translator from one grammar file, as the last system of the
//! COP 5555 notes does. Each part of the file makes one stage:
//!
//! ```text
//!            scanner          parser        tree_grammar
//! source ─── scan ─ tokens ── parse ─ tree ─ recognize ─ functional graph ─ evaluate ─ result
//!            part 1           part 2        part 3
//! ```
//!
//! `notation` reads the file, and `flex` reads the course's `lex.tiny` in place of part 1. `value`
//! has what the axioms compute with. The functional graph and its evaluators are those of
//! [`crate::attribute`].

mod errors;
mod flex;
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

use std::path::{Path, PathBuf};

pub use errors::explain;

use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, Origin, Sources};
use notation::ast::GrammarFile;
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
    pub fn generate(
        sources: &mut Sources,
        file: FileId,
        diagnostics: &mut Diagnostics,
    ) -> Option<Translator> {
        let grammar = notation::read(&sources[file], diagnostics)?;
        let (vocabulary, scanner);
        if let Some(path) = scanner_file(&grammar, sources[file].path_or_name()) {
            let loaded = sources.load(&Origin::File(path)).map_err(|error| Box::new(error.into()));
            let flex_file = &sources[errors::report(loaded, diagnostics)?];
            let rules = flex::read(flex_file, diagnostics)?;
            vocabulary = Vocabulary::of_flex(&rules, &grammar, diagnostics);
            scanner = Scanner::of_flex(rules, &vocabulary, flex_file, diagnostics);
        } else {
            vocabulary = Vocabulary::new(&grammar, diagnostics);
            scanner = Scanner::new(&grammar.tokens, &vocabulary, &sources[file], diagnostics);
        }
        let file = &sources[file];
        let parser = Parser::new(&grammar.rules, &vocabulary, file, diagnostics);
        let tree_grammar = TreeGrammar::new(grammar.third_part, diagnostics);
        let translator = Translator { scanner: scanner?, parser, tree_grammar };
        (!diagnostics.has_errors()).then_some(translator)
    }
}

/// A grammar with no first part has its tokens in the `lex.tiny` beside it, if it is one of the
/// course's. Any two signs show that: its name, tokens that it does not define, and that file.
fn scanner_file(grammar: &GrammarFile, path: &Path) -> Option<PathBuf> {
    let beside = path.with_file_name(flex::FILE_NAME);
    let signs = [path.ends_with("parse.tiny"), !grammar.named_tokens().is_empty(), beside.exists()];
    (grammar.tokens.is_empty() && signs.iter().filter(|&&sign| sign).count() >= 2).then_some(beside)
}

/// The text of the built-in grammar with this name.
pub fn built_in(name: &Path) -> Option<&'static str> {
    BUILT_IN.iter().find(|(known, _)| name.as_os_str() == *known).map(|&(_, text)| text)
}
