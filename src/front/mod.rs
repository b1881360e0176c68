//! Each language has a folder here. Each folder turns text into a syntax tree, runs it, and lowers
//! it to the core.

mod calc;
pub mod common;
pub mod detect;
mod foreign;
mod impcore;
pub mod listing;
mod procedural;
mod review;
mod structured;

pub use common::frontend::{Checked, Frontend, Interpreter, Vocabulary};
pub use detect::Choice;
pub use foreign::Foreign;
pub use review::Reviewer;

use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use crate::base::source::{FileId, Sources};
use crate::middle::core_tree;
use crate::semantics::derivation::Derivation;
use crate::semantics::host::Host;
use crate::semantics::options::{LanguageOptions, Overflow};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    /// Calculator TINY: `x = ( 4 + input ) ; print x ;`
    Calc,
    /// Structured Tiny: `program p: output read end p.`
    Structured,
    /// Procedural Tiny: `program p: begin output("Hello") end p.`
    Procedural,
    /// Impcore: `(define double (n) (+ n n))`
    Impcore,
}

/// A program without errors, with all that is needed to build it or to look at it.
#[derive(Clone, Copy)]
pub struct CheckedProgram<'a> {
    pub sources: &'a Sources,
    pub file: FileId,
    pub language: Language,
    pub program: &'a dyn Checked,
    pub options: &'a LanguageOptions,
}

impl CheckedProgram<'_> {
    pub fn lower(self) -> core_tree::Program {
        self.program.lower(self.sources, self.options)
    }
}

impl Language {
    pub const ALL: [Language; 4] =
        [Language::Calc, Language::Structured, Language::Procedural, Language::Impcore];

    pub fn frontend(self) -> &'static dyn Frontend {
        match self {
            Language::Calc => &calc::Calc,
            Language::Structured => &structured::Structured,
            Language::Procedural => &procedural::Procedural,
            Language::Impcore => &impcore::Impcore,
        }
    }

    pub fn has_derivations(self) -> bool {
        self != Language::Procedural
    }

    pub fn has_prompt(self) -> bool {
        self != Language::Procedural
    }

    /// Gives the name by which messages call the language.
    pub fn title(self) -> &'static str {
        match self {
            Language::Calc => "calculator TINY",
            Language::Structured => "structured Tiny",
            Language::Procedural => "procedural Tiny",
            Language::Impcore => "Impcore",
        }
    }

    /// Gives a warning if the options ask for something that this language will not do.
    pub fn ignored_option(self, options: &LanguageOptions) -> Option<Diagnostic> {
        (self == Language::Impcore && options.chosen_overflow == Some(Overflow::Wrap)).then(|| {
            Diagnostic::warning("`--overflow=wrap` has no effect on Impcore")
                .note("its overflow is always a run-time error")
        })
    }

    /// Checks a file, and gives its errors in the order of their places.
    pub fn errors(
        self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
    ) -> Vec<Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        self.frontend().analyze(sources, file, options, &mut diagnostics);
        diagnostics.into_sorted().into_iter().filter(|it| it.severity == Severity::Error).collect()
    }

    /// Gives the derivation of a run on `input`, unless the source is rejected. It prints nothing,
    /// and reads only the files that the program uses.
    pub fn derive(
        self,
        sources: &mut Sources,
        file: FileId,
        options: &LanguageOptions,
        input: &[u8],
        limit: usize,
    ) -> Option<Derivation> {
        let (mut host, _) = Host::capturing(input.to_vec(), false);
        std::mem::swap(sources, &mut host.sources);
        let derivation = self.frontend().derive(file, options, limit, &mut host);
        std::mem::swap(sources, &mut host.sources);
        derivation
    }
}

/// Gives the long form of a diagnostic of any language.
pub fn explain(code: Code) -> Option<&'static str> {
    let pages = Language::ALL.map(|language| language.frontend().explanations());
    pages
        .into_iter()
        .chain([common::errors::EXPLANATIONS])
        .find_map(|page| code.explanation_in(page))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_derivation_reads_the_given_input_and_points_into_the_sources() {
        let mut sources = Sources::default();
        let file = sources.add("test", "print ( 4 + input ) ;".into()).unwrap();
        let derivation = Language::Calc
            .derive(&mut sources, file, &LanguageOptions::default(), b"6", 99)
            .unwrap();
        let values =
            derivation.nodes.iter().filter_map(|node| Some((sources.text(node.span), node.value?)));
        assert_eq!(Vec::from_iter(values), [("( 4 + input )", 10), ("4", 4), ("input", 6)]);
    }
}
