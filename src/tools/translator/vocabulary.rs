//! The vocabulary: a numbering of the terminals, which the scanner and the parser share.

use regex_syntax::hir::{HirKind, Literal};
use rustc_hash::FxHashMap;

use super::errors::{self, rules};
use super::flex::{self, Effect};
use super::limits;
use super::name::{Name, in_quotes, intern};
use super::notation::ast::{self, GrammarFile, Phrase, TokenLine, Word};
use crate::base::diagnostic::{Diagnostics, quote};

/// The two terminals that every vocabulary has.
pub const END: usize = 0;
pub const INVALID: usize = 1;

#[derive(Default)]
pub struct Vocabulary {
    pub terminals: Vec<Terminal>,
    /// From a spelling to its terminal, and the word that defined it.
    names: FxHashMap<Name, (usize, Word)>,
    quoted: FxHashMap<Name, (usize, Word)>,
}

#[derive(Clone, Copy)]
pub struct Terminal {
    /// The text of a fixed token, and the name of any other.
    pub name: Name,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Makes no tree.
    Fixed,
    /// Makes a node whose one kid is its text.
    Class,
    /// Makes a leaf, which is its text.
    NamedClass,
    /// The end of the file, or a character that starts no token.
    Special,
}

impl Vocabulary {
    pub fn new(grammar: &GrammarFile, diagnostics: &mut Diagnostics) -> Vocabulary {
        let special = ["<end>", "invalid"].map(|name| Terminal { name, kind: Kind::Special });
        let mut all = Vocabulary { terminals: special.into(), ..Vocabulary::default() };
        for &line in &grammar.tokens {
            let (name, earlier) = match line {
                TokenLine::Skip { .. } => continue,
                TokenLine::Class { name, .. } => {
                    let terminal = all.add(name, Kind::Class, diagnostics);
                    (name, all.quoted.insert(name.text, (terminal, name)))
                }
                TokenLine::NamedClass { name, .. } => {
                    let terminal = all.add(name, Kind::NamedClass, diagnostics);
                    (name, all.names.insert(name.text, (terminal, name)))
                }
                TokenLine::Fixed { name, text } => {
                    let terminal = all.add_quoted(text, diagnostics);
                    (name, all.names.insert(name.text, (terminal, name)))
                }
            };
            if let Some((_, earlier)) = earlier {
                diagnostics.error(|| rules::defined_twice(name, earlier));
            }
        }
        for symbol in ast::symbols(&grammar.rules) {
            if let Phrase::Quoted(text) = *symbol {
                all.add_quoted(text, diagnostics);
            }
        }
        all
    }

    /// The tokens that a flex file returns, and those that its grammar uses.
    pub fn of_flex(
        rules: &[flex::Rule],
        grammar: &GrammarFile,
        diagnostics: &mut Diagnostics,
    ) -> Vocabulary {
        let mut all = Vocabulary::new(grammar, diagnostics);
        for rule in rules {
            let (name, kind, text) = match (rule.action.effect, rule.regex.kind()) {
                // A message names such a token as it is written in a source.
                (Effect::Token(name), HirKind::Literal(Literal(text))) => {
                    (name, Kind::Fixed, intern(&String::from_utf8_lossy(text)))
                }
                (Effect::Token(name), _) => (name, Kind::Fixed, name.text),
                (Effect::Leaf(name), _) => (name, Kind::NamedClass, name.text),
                _ => continue,
            };
            match all.named(name.text) {
                Some((terminal, _)) if all.terminals[terminal].kind == kind => {}
                Some((_, earlier)) => {
                    diagnostics.error(|| errors::flex::leaf_and_not(name, earlier))
                }
                None => all.add_named(name, Word { text, ..name }, kind, diagnostics),
            }
        }
        for name in grammar.named_tokens() {
            if all.named(name.text).is_none() {
                diagnostics.warning(|| errors::flex::never_returned(name));
                all.add_named(name, name, Kind::Fixed, diagnostics);
            }
        }
        for &(_, text) in all.quoted.values().filter(|(_, it)| it.text.chars().count() > 1) {
            diagnostics.warning(|| errors::flex::never_returned(text));
        }
        all
    }

    /// The terminals that are one character in quotes.
    pub fn characters(&self) -> FxHashMap<char, usize> {
        self.quoted.iter().filter_map(|(text, it)| Some((text.parse().ok()?, it.0))).collect()
    }

    /// The terminal with a name such as `NUMBER`, and where it was defined.
    pub fn named(&self, name: &str) -> Option<(usize, Word)> {
        self.names.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.names.keys().copied()
    }

    /// The terminal of a quoted text of the grammar file.
    pub fn quoted(&self, text: &str) -> usize {
        self.quoted[text].0
    }

    /// The terminal of a quoted text: a class if one has that name, and otherwise a fixed token.
    fn add_quoted(&mut self, text: Word, diagnostics: &mut Diagnostics) -> usize {
        if let Some(&(terminal, _)) = self.quoted.get(text.text) {
            return terminal;
        }
        let inside = text.text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        if text.text.is_empty() {
            diagnostics.error(|| errors::notation::empty_token(text.span));
        } else if inside.is_some_and(|it| it.len() > 1 && it.chars().all(char::is_alphabetic)) {
            diagnostics.warning(|| rules::undefined_class(text));
        }
        let terminal = self.add(text, Kind::Fixed, diagnostics);
        self.quoted.insert(text.text, (terminal, text));
        terminal
    }

    fn add_named(&mut self, name: Word, shown: Word, kind: Kind, diagnostics: &mut Diagnostics) {
        let terminal = self.add(shown, kind, diagnostics);
        self.names.insert(name.text, (terminal, name));
    }

    fn add(&mut self, word: Word, kind: Kind, diagnostics: &mut Diagnostics) -> usize {
        let terminal = self.terminals.len();
        if terminal - INVALID == limits::TOKENS.most + 1 {
            diagnostics.error(|| errors::too_large(limits::TOKENS, word.span));
        }
        self.terminals.push(Terminal { name: word.text, kind });
        terminal
    }
}

impl Terminal {
    pub fn described(self) -> String {
        if self.kind == Kind::Special { "the end of the file".into() } else { quote(self.name) }
    }

    pub fn written(self) -> String {
        match self.kind {
            Kind::Fixed | Kind::Class => in_quotes(self.name),
            Kind::NamedClass | Kind::Special => self.name.into(),
        }
    }
}
