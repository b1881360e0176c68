//! Syntax error recovery for the three Tinys, after Burke and Fisher (1987).
//!
//! The parsers know only their grammar. Recovery edits the *tokens* until they parse, and uses the
//! parser itself to test each edit. Wherever the parser gets stuck, it tries these in turn:
//!
//! 1. the language's table of [`Habit`]s from other languages: `x += 1` becomes `x := x + 1`;
//! 2. a missing `begin` or `end`, placed by the indentation ([`layout`]);
//! 3. small edits: insert, delete, replace or swap a token ([`search`]);
//! 4. skipping to a token that can follow, and finishing the rules that are open.
//!
//! The last always works, so there is always a tree. Where text is missing or was dropped, the tree
//! has an error node. Where an edit was a guess, [`Damage`] keeps the checker from reporting the
//! consequences.

mod damage;
mod habit;
mod layout;
mod pattern;
mod report;
mod search;
mod tokens;
mod trial;

pub use damage::Damage;
pub use habit::{Finding, Habit, explain_word};
pub use pattern::Match;
pub use report::Fault;

use super::grammar::{self, Grammar, Wanted};
use super::lexer::Lexer;
use super::names::Names;
use super::parse_tree::NoSink;
use super::scan::Token;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics, MAX_ERRORS};
use crate::base::source::{SourceFile, Span};
use search::{Edit, Reason};
use tokens::Tokens;
use trial::{Checkpoints, Stuck};

/// What recovery needs to know of a language, besides its parser.
pub trait Recover: Grammar + 'static {
    /// The code of a syntax error that has no more specific one.
    const UNEXPECTED_TOKEN: Code;
    /// The operator that stands for all of them in trials.
    const OPERATOR: Self;
    const SEMICOLON: Self;
    /// Whether the custom is a space between any two tokens, as in `( a + b ) ;`.
    const SPACES_ALL_TOKENS: bool = false;
    const BLOCKS: &[Block<Self>];
    /// Tried in order, so a narrow pattern must come before a wide one.
    const HABITS: &[&[Habit]];

    /// Every keyword and symbol, with its spelling.
    fn vocabulary() -> impl Iterator<Item = (&'static str, Self)>;

    fn role(self) -> Role;

    /// Gives a general message the language's own code and words.
    fn reword(fault: Fault<Self>, diagnostic: Diagnostic) -> Diagnostic;

    fn spelt(text: &str) -> Option<Self> {
        Self::vocabulary().find(|&(spelling, _)| spelling == text).map(|(_, kind)| kind)
    }

    fn spelling(self) -> Option<&'static str> {
        Self::vocabulary().find(|&(_, kind)| kind == self).map(|(spelling, _)| spelling)
    }
}

/// What a token contributes to the meaning of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Name,
    /// Any other operand: a literal, `read`, or an error token.
    Value,
    Operator,
    /// A word that says what a statement does, such as `while`.
    Keyword,
    /// A token that only separates or groups others, such as `;`, `(`, `then` and `end`. A repair
    /// that no habit explains may touch nothing else.
    Punctuation,
    /// A symbol that only other languages have.
    Foreign,
    EndOfFile,
}

/// Keywords that pair up, such as `if` … `then` … `else` … `fi`.
pub struct Block<K: 'static> {
    pub opener: K,
    pub inner: &'static [K],
    pub closer: K,
}

/// Parses a file and reports its syntax errors. Returns `None` only if the file is not text.
pub fn parse<K: Recover>(
    file: &SourceFile,
    strict: bool,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<(K::Tree, Damage)> {
    // A correct program goes straight from the lexer to the parser, with no list of tokens.
    if let Some(tree) = grammar::parse_correct::<K>(file, strict, names, &mut NoSink) {
        return Some((tree, Damage::default()));
    }
    Lexer::<K>::check_encoding(file, diagnostics)?;
    let mut recovery = Recovery::<K>::new(file, strict);
    let is_whole = recovery.edit_until_it_parses();
    let Recovery { tokens, lexical_errors, errors, damage, .. } = recovery;
    let (tree, is_stuck) =
        grammar::run(file, tokens.reader(0), strict, names, &mut NoSink, diagnostics);
    debug_assert!(!is_whole || !is_stuck, "a rule has called `repeat_from` in a different state");
    diagnostics.merge(lexical_errors);
    diagnostics.merge(errors);
    Some((tree, damage.finish(file)))
}

struct Recovery<'a, K> {
    file: &'a SourceFile,
    tokens: Tokens<'a, K>,
    checkpoints: Checkpoints,
    /// Where the parser is stuck now.
    stuck: Stuck<K>,
    /// How many more openers than closers of blocks the file has.
    open_blocks: isize,
    /// Keywords that the program is known to use as names.
    keywords_as_names: Vec<K>,
    lacks_heading: bool,
    /// How many tokens have been parsed more than once. Limiting this keeps the time linear.
    work: usize,
    budget: usize,
    /// For the trees of trials, which are thrown away.
    scratch_names: Names,
    lexical_errors: Diagnostics,
    errors: Diagnostics,
    damage: Damage,
}

impl<'a, K: Recover> Recovery<'a, K> {
    fn new(file: &'a SourceFile, strict: bool) -> Self {
        let mut lexical_errors = Diagnostics::default();
        let tokens = Tokens::new(file, Lexer::new(file, strict, &mut lexical_errors));
        Recovery {
            file,
            checkpoints: Checkpoints::default(),
            stuck: Stuck { at: 0, steps: Vec::new() },
            open_blocks: (0..tokens.len()).map(|at| layout::depth_change(tokens[at])).sum(),
            keywords_as_names: Vec::new(),
            lacks_heading: false,
            work: 0,
            budget: 1_000_000 + 4 * tokens.len(),
            scratch_names: Names::default(),
            tokens,
            lexical_errors,
            errors: Diagnostics::default(),
            damage: Damage::default(),
        }
    }

    /// Returns `false` if it had to drop the rest of the file.
    fn edit_until_it_parses(&mut self) -> bool {
        let mut start = 0;
        while let Some(stuck) = self.parse_from(start) {
            self.stuck = stuck;
            let edit = match self.stuck.wanted() {
                Wanted::LessNesting(_) => None,
                _ => self.best_edit().or_else(|| self.skip()),
            };
            // The parser finishes its open rules by itself at the end of the file.
            let is_last = edit.is_none();
            let rest = self.stuck.at..self.tokens.len() - 1;
            let edit = edit.unwrap_or_else(|| self.edit(rest, &[], Reason::Skip));
            start = edit.removed.start;
            self.report(&edit);
            self.apply(edit);
            if is_last {
                return false;
            }
        }
        true
    }

    /// Whether to look for the best edit. Errors that will not be shown are only skipped.
    fn is_thorough(&self) -> bool {
        self.errors.error_count() < MAX_ERRORS && self.work < self.budget
    }

    /// Whether even skipping has cost too much, as it can with many errors in very deep nesting.
    fn is_exhausted(&self) -> bool {
        self.work > 3 * self.budget
    }

    fn report(&mut self, edit: &Edit<K>) {
        if !self.is_explained(edit) {
            let mut errors = std::mem::take(&mut self.errors);
            errors.error(|| self.describe(edit));
            self.errors = errors;
        }
    }

    /// Whether an earlier error already accounts for the parser being stuck here.
    fn is_explained(&self, edit: &Edit<K>) -> bool {
        let token = self.tokens[self.stuck.at];
        match edit.reason {
            Reason::Habit { .. } => false,
            Reason::KeywordAsName => {
                self.keywords_as_names.contains(&self.tokens[edit.removed.start].kind)
            }
            _ => {
                self.lexical_error().is_some()
                    || self.damage.has_just_covered(token.span)
                    || self.lacks_heading && token.kind == K::END
            }
        }
    }

    /// Finds a token that the lexer has reported, at or just before the place of the error.
    fn lexical_error(&self) -> Option<usize> {
        let is_reported = |token: Token<K>| token.kind == K::ERROR && !token.span.is_empty();
        (self.stuck.at.saturating_sub(1)..=self.stuck.at).find(|&at| is_reported(self.tokens[at]))
    }

    fn apply(&mut self, edit: Edit<K>) {
        let Edit { removed, inserted, reason } = &edit;
        if self.is_guess(&edit) {
            let first = removed.start.min(self.lexical_error().unwrap_or(removed.start));
            self.damage.places.push(self.tokens.phrase_around(first..removed.end));
        }
        match *reason {
            // One error stands for all the text that is dropped.
            Reason::Habit { dropped: Some(text), .. } => self.lexical_errors.retract_within(text),
            Reason::Skip if removed.len() > 1 => {
                let text = self.tokens.span(removed.clone());
                self.lexical_errors.retract_within(Span::new(text.start + 1, text.end));
            }
            Reason::KeywordAsName if !self.is_explained(&edit) => {
                self.keywords_as_names.push(self.tokens[removed.start].kind);
            }
            _ => {}
        }
        if let (Reason::Slip, [Token { kind, span }]) = (reason, &inserted[..])
            && *kind == K::NAME
            && self.tokens.is_defined_name(removed.clone())
        {
            self.damage.lost_names.push(*span);
        }
        let old = removed.clone().map(|at| self.tokens[at]);
        let names = old.filter(|it| it.kind == K::NAME && !it.span.is_empty());
        self.damage.dropped_names.extend(names.map(|it| it.span));
        self.lacks_heading |= removed.start == 0 && matches!(reason, Reason::Skip);
        self.open_blocks = self.open_blocks_after(&edit);
        self.tokens.splice(edit.removed, edit.inserted);
    }

    /// Whether the edited tokens may mean something that their author did not.
    fn is_guess(&self, edit: &Edit<K>) -> bool {
        match (&edit.reason, &edit.inserted[..]) {
            (Reason::Habit { dropped, .. }, _) => dropped.is_some(),
            (Reason::Misspelt | Reason::Layout { .. }, _) => false,
            (_, [new]) if edit.removed.is_empty() && self.lexical_error().is_none() => {
                let ends_line =
                    new.kind == K::SEMICOLON && self.tokens.starts_line(edit.removed.end);
                let is_word = new.kind.role() == Role::Punctuation && tokens::is_word(new.kind);
                !(ends_line || is_word || new.kind == K::ERROR)
            }
            _ => true,
        }
    }
}
