//! Each language implements these traits, and the rest of the compiler sees nothing else of it.

use super::decorated::DecoratedTree;
use super::index::Indexer;
use super::view::View;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{FileId, SourceFile, Sources};
use crate::middle::core_tree;
use crate::semantics::derivation::Derivation;
use crate::semantics::host::{Halt, Host};
use crate::semantics::options::LanguageOptions;
use crate::semantics::stack_code::Listing;

/// A front end is the entry to one language.
pub trait Frontend: View + Derive + Indexer {
    /// Parses and checks a file. It gives a program only if it reported no error.
    fn analyze(
        &self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        diagnostics: &mut Diagnostics,
    ) -> Option<Box<dyn Checked>>;

    /// Reports the syntax errors of one file, and does nothing else.
    fn parse(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics);

    /// Reports all the errors that can be found without reading other files.
    fn check(&self, file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) {
        self.parse(file, strict, diagnostics);
    }

    fn interpreter(&self, options: &LanguageOptions) -> Box<dyn Interpreter>;

    /// Says how many bytes at the start of a file can run before the rest of it has come. In most
    /// languages none can, because a program is checked as a whole.
    fn runnable_prefix(&self, _text: &str) -> usize {
        0
    }

    /// Gives Markdown with a section for each of the language's diagnostic codes.
    fn explanations(&self) -> &'static str;
}

/// Proves a run by the rules of the language's semantics.
pub trait Derive {
    /// Runs a file for at most `limit` steps. It gives no derivation if the source is rejected, or
    /// if the language has no rules.
    fn derive(
        &self,
        _file: FileId,
        _options: &LanguageOptions,
        _limit: usize,
        _host: &mut Host,
    ) -> Option<Derivation> {
        None
    }
}

/// A checked program has no errors, so it can be translated.
pub trait Checked {
    fn lower(&self, sources: &Sources, options: &LanguageOptions) -> core_tree::Program;

    /// Gives the code for the stack machine, if the language has a translation to it.
    fn stack_listing(&self) -> Option<Listing> {
        None
    }

    /// Gives the tree with its attributes, if the language has an attribute grammar.
    fn decorated_tree(&self) -> Option<DecoratedTree> {
        None
    }
}

pub trait Interpreter {
    /// Runs a file, or an entry typed at a prompt. What it defines lasts for later calls.
    fn run(&mut self, file: FileId, host: &mut Host) -> Result<(), Halt>;

    /// Runs what was put off until the end of a file or a session, such as Impcore's unit tests.
    fn end_of_file(&mut self, _host: &mut Host) -> Result<(), Halt> {
        Ok(())
    }

    /// Says whether the lines typed so far are ready to run, or more must follow.
    fn is_complete(&self, _entry: &str) -> bool {
        true
    }

    /// Lists the words that mean something in the next entry.
    fn vocabulary(&self) -> Vocabulary {
        Vocabulary::default()
    }
}

/// The words that a prompt can complete.
#[derive(Default)]
pub struct Vocabulary {
    /// The keywords, and the names of the language's own functions.
    pub built_in: Vec<&'static str>,
    /// The variables and functions that the program has defined so far.
    pub defined: Vec<String>,
}

impl Vocabulary {
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.defined.iter().map(String::as_str).chain(self.built_in.iter().copied())
    }

    pub fn defines(&self, word: &str) -> bool {
        self.defined.iter().any(|name| name == word)
    }
}
