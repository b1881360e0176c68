//! The parser knows nothing of mistakes. When it is stuck, this module tries small edits of the
//! tokens, and reports the edit that lets it get furthest. Then it parses the edited tokens, to
//! find the next mistake. Burke and Fisher described the method in 1987.

mod idioms;
mod layout;
mod slips;

use std::cell::RefCell;
use std::ops::Range;

use super::ast::Program;
use super::errors::syntax;
use super::lexer::{self, Lexer};
use super::parser::{self, Stuck, Wanted};
use super::token::{Kind, Token};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::Names;
use crate::front::common::parse_tree::NoSink;
use crate::front::common::shortcuts::Shortcuts;

/// A mistake may lie this many tokens before the one at which the parser notices it.
const LOOK_BACK: usize = 3;
/// An edit is believed once the parser gets this many tokens past the place where it was stuck.
const ENOUGH: usize = 3;
/// An edit that gets this far ends the search.
const PLENTY: usize = 60;
/// A known idiom is preferred to a blind edit that gets up to this many tokens further.
const HEAD_START: usize = 8;
/// The cause of a mistake is looked for up to this many tokens before the last edit.
const MAX_REVISITED: usize = 1_000;
/// In a file that is full of mistakes, the search ends once it has read this many tokens.
const BUDGET: usize = 2_000_000;
/// To look around a site takes about as long as to read this many tokens.
const SITE_COST: usize = 4_000;

/// Parses a file, and reports every syntax error. It gives a tree unless an edit had to guess
/// at the meaning, for then the checker would report the consequences of that guess.
pub fn parse(
    file: &SourceFile,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    Lexer::check_encoding(file, diagnostics)?;
    let mut tokens = lexer::tokens(file, diagnostics);
    let mut is_sure = true;
    let mut budget = BUDGET;
    let mut reserved = Vec::new();
    let mut shortcuts = Shortcuts::default();
    let mut start = 0;
    while budget > 0 {
        shortcuts.rewind(start);
        let lead_in = shortcuts.lead_in(&tokens, start);
        let parts = [&lead_in, &tokens[start..], &[]];
        let Stuck { position, wanted } = match parser::parse(file, parts, names, &mut shortcuts) {
            Ok(program) if start == 0 || !is_sure => return is_sure.then_some(program),
            // This tree lacks what the shortcuts have left out.
            Ok(_) => return parser::parse(file, [&tokens, &[], &[]], names, &mut NoSink).ok(),
            Err(stuck) => stuck,
        };
        let (at, horizon) = (position + start - lead_in.len(), start.saturating_sub(MAX_REVISITED));
        let (names, shortcuts) = (RefCell::new(&mut *names), &shortcuts);
        let site = Site { file, tokens: &tokens, names, shortcuts, reserved, horizon, at, wanted };
        let edit = site.best_edit(&mut budget);
        // The lexer has reported its own errors, and a word is reported as reserved only once.
        let word = edit.as_ref().and_then(|edit| site.word_made_a_name(edit));
        let is_known = (-1..=0).any(|offset| site.kind(offset) == Kind::Error)
            || word.is_some_and(|word| site.reserved.contains(&word));
        if !is_known {
            diagnostics.error(|| site.describe(edit.as_ref()));
            budget = budget.saturating_sub(SITE_COST);
        }
        reserved = site.reserved;
        reserved.extend(word.filter(|word| !reserved.contains(word)));
        let edit = edit?;
        is_sure &= edit.is_sure;
        start = edit.removed.start;
        tokens.splice(edit.removed, edit.inserted);
    }
    None
}

/// A site is a place where the parser is stuck.
struct Site<'a> {
    file: &'a SourceFile,
    tokens: &'a [Token],
    names: RefCell<&'a mut Names>,
    shortcuts: &'a Shortcuts,
    /// These keywords have been reported as being used for names.
    reserved: Vec<Kind>,
    /// No token before this one is looked at.
    horizon: usize,
    at: usize,
    wanted: Wanted,
}

/// An edit puts some tokens in place of others.
struct Edit {
    removed: Range<usize>,
    inserted: Vec<Token>,
    /// An edit that was made for a reason says so. Any other is described by what it does.
    reason: Option<Box<Diagnostic>>,
    /// The edited tokens surely mean what their author meant.
    is_sure: bool,
}

impl Edit {
    fn because(self, reason: Diagnostic) -> Edit {
        Edit { reason: Some(Box::new(reason)), ..self }
    }

    fn sure(self) -> Edit {
        Edit { is_sure: true, ..self }
    }
}

impl<'a> Site<'a> {
    fn best_edit(&self, budget: &mut usize) -> Option<Edit> {
        if let Wanted::LessNesting(_) = self.wanted {
            return None;
        }
        let is_known = |edit: &Edit| self.reserved.contains(&self.tokens[edit.removed.start].kind);
        let rounds = [Self::misplaced_blocks, Self::idioms, Self::slips];
        let small = rounds.into_iter().flat_map(|round| round(self));
        self.best_of(self.reserved_words().filter(is_known), HEAD_START, budget)
            .or_else(|| self.best_of(small, PLENTY, budget))
            .or_else(|| self.best_of(self.omissions(), 2 * ENOUGH, budget))
    }

    /// Tries edits until one scores `plenty`. The likeliest must come first, since they win ties.
    fn best_of(
        &self,
        edits: impl Iterator<Item = Edit>,
        plenty: usize,
        budget: &mut usize,
    ) -> Option<Edit> {
        let mut best = None;
        let mut best_score = ENOUGH - 1;
        for edit in edits {
            if best_score >= plenty || *budget == 0 {
                break;
            }
            let Some(progress) = self.progress(&edit, budget) else { continue };
            // Two lines in a row may each have a mistake, so getting into a new line counts as one more.
            let mut passed = self.at + 1..self.tokens.len().min(self.at + progress + 1);
            let for_line = usize::from(passed.any(|at| self.starts_line(at)));
            let score = progress + for_line + if edit.reason.is_some() { HEAD_START } else { 0 };
            if score > best_score {
                (best, best_score) = (Some(edit), score);
            }
        }
        best
    }

    /// Counts the further tokens that the parser takes, if the edit gets it past the site at all.
    fn progress(&self, Edit { removed, inserted, .. }: &Edit, budget: &mut usize) -> Option<usize> {
        let lead_in = self.shortcuts.lead_in(self.tokens, removed.start);
        let past_site = removed.end.max(self.at + 1);
        let rest = &self.tokens[removed.end..self.tokens.len().min(past_site + 2 * PLENTY)];
        let parts = [&lead_in[..], inserted, rest];
        let parsed = parser::parse(self.file, parts, &mut self.names.borrow_mut(), &mut NoSink);
        let Err(Stuck { position, .. }) = parsed else { return Some(PLENTY) };
        *budget = budget.saturating_sub(position);
        (position + removed.end).checked_sub(lead_in.len() + inserted.len() + past_site)
    }

    fn describe(&self, edit: Option<&Edit>) -> Diagnostic {
        match edit {
            Some(Edit { reason: Some(reason), .. }) => (**reason).clone(),
            Some(edit) if edit.removed.len() <= 2 => self.describe_slip(edit),
            _ => syntax::unexpected(self.wanted, self.span(0), self.text(0)),
        }
    }

    fn word_made_a_name(&self, edit: &Edit) -> Option<Kind> {
        let [new] = edit.inserted[..] else { return None };
        let old = self.tokens[edit.removed.start];
        (new.kind == Kind::Name && new.span == old.span && edit.reason.is_some())
            .then_some(old.kind)
    }

    /// Makes an edit whose new tokens lie where the removed ones began.
    fn edit(&self, removed: Range<usize>, kinds: &[Kind]) -> Edit {
        let span = match removed.is_empty() {
            true => self.gap_before(removed.start),
            false => self.tokens[removed.start].span,
        };
        let inserted = kinds.iter().map(|&kind| Token { kind, span }).collect();
        Edit { removed, inserted, reason: None, is_sure: false }
    }

    /// Gives the place at which a token would be typed, to come before the one at `position`.
    fn gap_before(&self, position: usize) -> Span {
        match position.checked_sub(1) {
            Some(before) => self.tokens[before].span.end_point(),
            None => self.tokens[0].span.start_point(),
        }
    }

    fn starts_line(&self, position: usize) -> bool {
        let start = self.tokens[position].span.start;
        let gap = Span::new(self.gap_before(position).start.min(start), start);
        position == 0 || self.file.slice(gap).contains('\n')
    }

    /// Gives the token at an offset from the one that does not fit. Past either end of the file,
    /// that is the end of the file.
    fn token(&self, offset: isize) -> Token {
        let position = self.at.checked_add_signed(offset).unwrap_or(usize::MAX);
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    fn kind(&self, offset: isize) -> Kind {
        self.token(offset).kind
    }

    fn span(&self, offset: isize) -> Span {
        self.token(offset).span
    }

    fn text(&self, offset: isize) -> &'a str {
        self.file.slice(self.span(offset))
    }
}
