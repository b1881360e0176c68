//! Proposes edits of the tokens, and picks the one that lets the parser get furthest.

use std::ops::Range;

use super::tokens::{Piece, is_word};
use super::trial::{HORIZON, Step};
use super::{Recover, Recovery, Role, layout};
use crate::base::diagnostic::{Diagnostic, closest};
use crate::base::source::Span;
use crate::front::common::grammar::Wanted;
use crate::front::common::scan::Token;

/// A slip may lie this many tokens before the one at which the parser notices it.
const LOOK_BACK: usize = 2;

// An edit's score is the number of tokens that the parser takes after it, plus these bonuses.
/// The least score at which an edit is believed.
const ENOUGH: usize = 5;
/// For reaching the next line, which may well have a mistake of its own.
const NEXT_LINE: usize = 3;
/// For a common kind of slip.
const LIKELY: usize = 2;
/// For a mistake that is recognized, rather than guessed.
const KNOWN: usize = 8;

/// Replaces some tokens by others.
pub struct Edit<K> {
    pub removed: Range<usize>,
    pub inserted: Vec<Token<K>>,
    pub reason: Reason,
}

pub enum Reason {
    /// `dropped` is the habit's text, if Tiny has no way to say the same.
    Habit {
        diagnostic: Box<Diagnostic>,
        dropped: Option<Span>,
    },
    /// A `;` is missing, which shows only once the habit after it is rewritten.
    BeforeHabit,
    Misspelt,
    KeywordAsName,
    /// The indentation shows that the token at this index lacks its partner.
    Layout {
        partner: usize,
    },
    /// A blind edit of one or two tokens.
    Slip,
    /// A blind edit of punctuation, where an operator would do just as well.
    AmbiguousSlip,
    Skip,
}

/// An edit with its bonus.
type Candidate<K> = (Edit<K>, usize);

impl<K: Recover> Recovery<'_, K> {
    pub(super) fn best_edit(&mut self) -> Option<Edit<K>> {
        if let Some(edit) = self.known_keyword_as_name() {
            return Some(edit);
        }
        // The likelier edits come first, since they win ties.
        let mut best = (None, ENOUGH - 1);
        for round in [Self::misspellings, Self::habits, Self::misplaced_blocks] {
            self.improve(&mut best, round);
        }
        // A blind edit that gets further than a known mistake must be hiding a second one, if the
        // known mistake explains its whole line.
        let (known, _) = &best;
        if !known.as_ref().is_some_and(|edit| self.finishes_line(edit)) {
            self.improve(&mut best, Self::slips);
        }
        let Some(mut best) = best.0 else { return self.one_of_several_closers() };
        if self.is_ambiguous(&best) {
            best.reason = Reason::AmbiguousSlip;
        }
        Some(best)
    }

    /// Replaces the best edit and its score by any better one that `propose` has.
    fn improve(
        &mut self,
        best: &mut (Option<Edit<K>>, usize),
        propose: fn(&mut Self) -> Vec<Candidate<K>>,
    ) {
        let is_done = |this: &Self, score| score == HORIZON || !this.is_thorough();
        let candidates = if is_done(self, best.1) { Vec::new() } else { propose(self) };
        for (edit, bonus) in candidates {
            let score = if is_done(self, best.1) { return } else { self.score(&edit, bonus) };
            if score > best.1 {
                *best = (Some(edit), score);
            }
        }
    }

    fn finishes_line(&mut self, edit: &Edit<K>) -> bool {
        let Reason::Habit { dropped, .. } = edit.reason else { return false };
        let Some(progress) = self.progress(edit, HORIZON) else { return false };
        // Dropping text proves nothing until the parser takes what follows.
        let is_proven = progress > 0 || dropped.is_none() || !edit.inserted.is_empty();
        is_proven && self.reaches_next_line(edit, progress)
    }

    fn reaches_next_line(&self, edit: &Edit<K>, progress: usize) -> bool {
        let past = edit.removed.end.max(self.stuck.at + 1);
        (past..=past + progress).any(|at| self.tokens.starts_line(at))
    }

    fn score(&mut self, edit: &Edit<K>, bonus: usize) -> usize {
        if let Reason::BeforeHabit = edit.reason {
            return bonus;
        }
        let Some(progress) = self.progress(edit, HORIZON) else { return 0 };
        let for_next_line = if self.reaches_next_line(edit, progress) { NEXT_LINE } else { 0 };
        HORIZON.min(progress + bonus + for_next_line)
    }

    /// In `output(a b)`, nothing tells `a, b` from `a + b`.
    fn is_ambiguous(&mut self, edit: &Edit<K>) -> bool {
        let (Reason::Slip, [new]) = (&edit.reason, &edit.inserted[..]) else { return false };
        let rival = self.edit(edit.removed.clone(), &[K::OPERATOR], Reason::Slip);
        new.kind.role() == Role::Punctuation
            && !(new.kind == K::SEMICOLON && self.tokens.starts_line(edit.removed.end))
            && self.progress(&rival, HORIZON) >= self.progress(edit, HORIZON)
    }

    pub(super) fn edit(&self, removed: Range<usize>, kinds: &[K], reason: Reason) -> Edit<K> {
        let pieces = Vec::from_iter(kinds.iter().copied().map(Piece::New));
        let inserted = self.tokens.assemble(self.tokens.span(removed.clone()), &pieces);
        Edit { removed, inserted, reason }
    }

    /// The index at which the statement with the error seems to start.
    pub(super) fn statement_start(&self) -> usize {
        const REACH: usize = 60;
        let latest = self.stuck.at.saturating_sub(LOOK_BACK);
        let earliest = latest.saturating_sub(REACH);
        (earliest..=latest).rfind(|&at| self.tokens[at].kind == K::SEMICOLON).unwrap_or(earliest)
    }

    fn nearby(&self) -> impl Iterator<Item = usize> + use<K> {
        (self.stuck.at.saturating_sub(LOOK_BACK)..=self.stuck.at).rev()
    }

    fn habits(&mut self) -> Vec<Candidate<K>> {
        Vec::from_iter(self.first_habit().map(|edit| (edit, KNOWN)))
    }

    /// Reads a name as a keyword that it resembles, and a keyword as a name where one is defined.
    fn misspellings(&mut self) -> Vec<Candidate<K>> {
        let mut edits = Vec::new();
        for at in (self.statement_start()..=self.stuck.at).rev() {
            let (kind, text) = (self.tokens[at].kind, self.tokens.text(at));
            let is_defined = self.tokens.is_defined_name(at..at + 1);
            if kind == K::NAME {
                for (spelling, keyword) in K::vocabulary().filter(|it| is_word(it.1)) {
                    if closest(text, [spelling]).is_some() {
                        let bonus =
                            if text.eq_ignore_ascii_case(spelling) { KNOWN } else { LIKELY };
                        edits.push((self.edit(at..at + 1, &[keyword], Reason::Misspelt), bonus));
                    }
                }
            } else if is_word(kind) && is_defined && at + LOOK_BACK >= self.stuck.at {
                edits.push((self.keyword_as_name(at), LIKELY));
            }
        }
        edits
    }

    fn keyword_as_name(&self, at: usize) -> Edit<K> {
        let inserted = vec![Token { kind: K::NAME, ..self.tokens[at] }];
        Edit { removed: at..at + 1, inserted, reason: Reason::KeywordAsName }
    }

    fn known_keyword_as_name(&mut self) -> Option<Edit<K>> {
        self.nearby().find_map(|at| {
            let is_known = self.keywords_as_names.contains(&self.tokens[at].kind);
            let edit = (is_known && !self.is_exhausted()).then(|| self.keyword_as_name(at))?;
            (self.progress(&edit, 1)? == 1).then_some(edit)
        })
    }

    /// Inserts, deletes, replaces or swaps one token.
    fn slips(&mut self) -> Vec<Candidate<K>> {
        let mut edits = Vec::new();
        for at in self.nearby() {
            let (old, kinds) = (self.tokens[at].kind, self.kinds_that_fit(at));
            let slip = |removed, kinds: &[K]| self.edit(removed, kinds, Reason::Slip);
            let is_doubled = at > 0 && old == self.tokens[at - 1].kind && old.spelling().is_some();
            if is_doubled {
                edits.push((slip(at..at + 1, &[]), 0));
            }
            for &kind in &kinds {
                let is_likely = at == self.stuck.at
                    && (kind == K::SEMICOLON || kind == Step::Required(self.stuck.wanted()).kind());
                edits.push((slip(at..at, &[kind]), if is_likely { LIKELY } else { 0 }));
            }
            if self.tokens.starts_line(at) && kinds.contains(&K::ERROR) {
                // The line before was left unfinished.
                edits.insert(0, (slip(at..at, &[K::ERROR, K::SEMICOLON]), 0));
            }
            // A `;` at the end of a line is meant. Without it, an unfinished expression would
            // swallow the next statement.
            let ends_line = old == K::SEMICOLON && self.tokens.starts_line(at + 1);
            if old == K::END || ends_line && kinds.contains(&K::ERROR) {
                continue;
            }
            edits.push((slip(at..at + 1, &[]), 0));
            let wants_name = at == self.stuck.at && matches!(self.stuck.wanted(), Wanted::Name(_));
            if wants_name && is_word(old) {
                edits.push((self.keyword_as_name(at), LIKELY));
            }
            edits.extend(kinds.iter().map(|&kind| (slip(at..at + 1, &[kind]), 0)));
            if self.tokens[at + 1].kind != K::END {
                let pieces = [Piece::Old(at + 1..at + 2), Piece::Old(at..at + 1)];
                let inserted = self.tokens.assemble(self.tokens[at].span, &pieces);
                edits.push((Edit { inserted, ..slip(at..at + 2, &[]) }, 0));
            }
        }
        // A block that is left unpaired may show only beyond the horizon.
        edits.sort_by_key(|(edit, _)| self.open_blocks_after(edit).abs());
        edits
    }

    /// The kinds of token that the parser would take at `at`, the likeliest first.
    fn kinds_that_fit(&mut self, at: usize) -> Vec<K> {
        let with_role = |role| K::vocabulary().map(|it| it.1).filter(move |it| it.role() == role);
        let ends_line = self.tokens.starts_line(at).then_some(K::SEMICOLON);
        let all = (ends_line.into_iter())
            .chain([Step::Required(self.stuck.wanted()).kind(), K::ERROR, K::NAME])
            .chain(with_role(Role::Punctuation))
            .chain([K::OPERATOR])
            .chain(with_role(Role::Keyword));
        let mut kinds = Vec::new();
        for kind in all.filter(|&kind| kind != K::END) {
            if !kinds.contains(&kind) && self.is_thorough() {
                let insertion = self.edit(at..at, &[kind], Reason::Slip);
                kinds.extend(self.reach(&insertion, at).map(|_| kind));
            }
        }
        kinds
    }

    pub(super) fn open_blocks_after(&self, edit: &Edit<K>) -> isize {
        let removed = edit.removed.clone().map(|at| layout::depth_change(self.tokens[at]));
        let inserted = edit.inserted.iter().copied().map(layout::depth_change);
        self.open_blocks - removed.sum::<isize>() + inserted.sum::<isize>()
    }

    /// Panic mode: drops tokens up to one at which the parser can resume, once it has been given
    /// what its open rules still require. Returns `None` if there is no such token.
    pub(super) fn skip(&mut self) -> Option<Edit<K>> {
        const MAX_TRIES_PER_TOKEN: usize = 12;
        let at = self.stuck.at;
        for resume in at..self.tokens.len() - 1 {
            if self.is_exhausted() {
                return None;
            }
            // Between two lines, what follows may well have a mistake of its own.
            let next = resume + usize::from(self.tokens[resume].kind == K::SEMICOLON);
            let is_at_break = self.tokens.starts_line(resume) || self.tokens.starts_line(next);
            let needed = if is_at_break { 0 } else { 2 };
            for (steps, last) in self.ways_to_resume(resume, MAX_TRIES_PER_TOKEN) {
                let required = self.stuck.steps[..steps].iter();
                let required = required.filter(|step| matches!(step, Step::Required(_)));
                let kinds = Vec::from_iter(required.map(|step| step.kind()).chain(last));
                let edit = self.edit(at..resume, &kinds, Reason::Skip);
                if self.reach(&edit, resume + 1 + needed) > Some(resume + needed) {
                    return Some(edit);
                }
            }
        }
        None
    }

    /// Each way is a number of steps to take, and a separator to put after them.
    fn ways_to_resume(&mut self, resume: usize, limit: usize) -> Vec<(usize, Option<K>)> {
        let kind = self.tokens[resume].kind;
        let may_start_statement = self.tokens.starts_line(resume)
            || is_word(kind) && matches!(kind.role(), Role::Keyword | Role::Punctuation);
        if !may_start_statement && kind.role() != Role::Punctuation {
            return Vec::new();
        }
        self.work += self.stuck.steps.len();
        let precedes_statement = |kind: K| {
            kind == K::SEMICOLON
                || kind.role() == Role::Punctuation && is_word(kind)
                || K::spelt(":") == Some(kind)
        };
        let ways =
            self.stuck.steps.iter().enumerate().filter_map(|(index, step)| match step.kind() {
                next if next == kind && kind != K::NAME => Some((index, None)),
                next if may_start_statement && precedes_statement(next) => {
                    Some((index, Some(next)))
                }
                _ => None,
            });
        let only_dropping = (may_start_statement && resume > self.stuck.at).then_some((0, None));
        only_dropping.into_iter().chain(ways).take(limit).collect()
    }
}
