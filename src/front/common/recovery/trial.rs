//! Runs the parser from the middle of a file, to find the next error or to test an edit.
//!
//! A recursive-descent parser keeps its state on the call stack, which cannot be copied. But it is
//! in the same state after the thousandth statement of a list as before the first. So a few tokens
//! are enough to lead it back to any place:
//!
//! ```text
//! program p: begin a := 1; b := 2; while a < b do begin c := 3; d := ▲
//! program p: begin                 while a < b do begin         d := ▲
//! ```

use super::search::Edit;
use super::{Recover, Recovery};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::front::common::grammar::{self, Listener, Wanted};
use crate::front::common::parse_tree::Sink;
use crate::front::common::scan::Token;

/// A place where the parser cannot go on.
pub struct Stuck<K> {
    /// Index of the token that does not fit.
    pub at: usize,
    /// The shortest way to finish the program from here, with the choices on that way.
    pub steps: Vec<Step<K>>,
}

#[derive(Clone, Copy)]
pub enum Step<K> {
    Optional(K),
    Required(Wanted<K>),
}

impl<K: Recover> Stuck<K> {
    pub fn wanted(&self) -> Wanted<K> {
        self.required().next().expect("a stuck parser wants something")
    }

    pub fn required(&self) -> impl Iterator<Item = Wanted<K>> {
        self.steps.iter().filter_map(|&step| match step {
            Step::Required(wanted) => Some(wanted),
            Step::Optional(_) => None,
        })
    }
}

impl<K: Recover> Step<K> {
    /// The kind of token that takes this step.
    pub fn kind(self) -> K {
        match self {
            Step::Optional(kind) | Step::Required(Wanted::Token(kind)) => kind,
            Step::Required(Wanted::Name(_) | Wanted::EndName(_)) => K::NAME,
            Step::Required(Wanted::Phrase(_) | Wanted::LessNesting(_)) => K::ERROR,
        }
    }
}

/// For each token that has been parsed, the earliest index with the same parser state before it.
#[derive(Default)]
pub struct Checkpoints(Vec<u32>);

impl Checkpoints {
    /// The indices of a few tokens that have the same effect on the parser as all before `at`.
    fn lead_in(&self, at: usize) -> Vec<usize> {
        let before = |&at: &usize| self.0.get(at).map_or(at, |&it| it as usize).checked_sub(1);
        let mut lead_in = Vec::from_iter(std::iter::successors(before(&at), before));
        lead_in.reverse();
        lead_in
    }
}

/// Listens to one run of the parser. Its positions count the tokens of that run.
struct Probe<K> {
    stuck: Stuck<K>,
    is_stuck: bool,
    /// Pairs of positions with the same state, the later one first.
    repeats: Vec<(usize, usize)>,
}

impl<K> Sink for Probe<K> {
    fn position(&self) -> usize {
        self.stuck.at
    }

    fn token(&mut self, _: Span) {
        if !self.is_stuck {
            self.stuck.at += 1;
            self.stuck.steps.clear();
        }
    }
}

impl<K> Listener<K> for Probe<K> {
    fn optional(&mut self, kind: K) {
        self.stuck.steps.push(Step::Optional(kind));
    }

    fn required(&mut self, wanted: Wanted<K>) {
        self.is_stuck = true;
        self.stuck.steps.push(Step::Required(wanted));
    }

    fn same_state_as(&mut self, earlier: usize) {
        if !self.is_stuck {
            self.repeats.push((self.stuck.at, earlier));
        }
    }
}

/// A trial ends this many tokens past the error. An edit that gets so far is as good as any.
pub const HORIZON: usize = 50;

impl<K: Recover> Recovery<'_, K> {
    /// Parses on from the token at `start`, and returns the next place where the parser is stuck.
    pub(super) fn parse_from(&mut self, start: usize) -> Option<Stuck<K>> {
        let lead_in = self.checkpoints.lead_in(start);
        let probe = self.probe(&lead_in, &[], start..self.tokens.len());
        let index = |position: usize| {
            lead_in.get(position).copied().unwrap_or_else(|| start + position - lead_in.len())
        };
        let at = index(probe.stuck.at);
        let same_as = &mut self.checkpoints.0;
        same_as.truncate(start + 1);
        same_as.extend(same_as.len() as u32..=at as u32);
        for &(later, earlier) in probe.repeats.iter().filter(|it| it.0 > lead_in.len()) {
            same_as[index(later)] = same_as[index(earlier)];
        }
        self.work += lead_in.len() + probe.stuck.steps.len();
        probe.is_stuck.then_some(Stuck { at, ..probe.stuck })
    }

    /// Tries an edit, and returns how many tokens the parser then takes beyond both the edit and
    /// the error. Returns `None` if it does not get past them.
    pub(super) fn progress(&mut self, edit: &Edit<K>, horizon: usize) -> Option<usize> {
        let past = edit.removed.end.max(self.stuck.at + 1);
        let reached = self.reach(edit, past + horizon)?;
        reached.checked_sub(past).map(|progress| progress.min(horizon))
    }

    /// Tries an edit, and returns the index of the token at which the parser is then stuck.
    pub(super) fn reach(&mut self, edit: &Edit<K>, limit: usize) -> Option<usize> {
        let Edit { removed, inserted, .. } = edit;
        let lead_in = self.checkpoints.lead_in(removed.start);
        // The parser looks one token ahead.
        let probe = self.probe(&lead_in, inserted, removed.end..limit + 1);
        self.work += probe.stuck.at + probe.stuck.steps.len();
        if !probe.is_stuck {
            return Some(limit);
        }
        let taken = probe.stuck.at.checked_sub(lead_in.len())?;
        match inserted.get(taken) {
            None => Some(removed.end + taken - inserted.len()),
            // A habit's rewrite may carry along a later mistake, as `x += a % 2` does.
            Some(Token { span, .. }) => {
                let is_later =
                    !span.is_empty() && span.start > self.tokens[self.stuck.at].span.start;
                is_later.then_some(removed.end)
            }
        }
    }

    fn probe(
        &mut self,
        lead_in: &[usize],
        inserted: &[Token<K>],
        rest: std::ops::Range<usize>,
    ) -> Probe<K> {
        let all = &self.tokens;
        let lead_in = lead_in.iter().map(|&at| all[at]);
        let mut tokens = lead_in.chain(inserted.iter().copied()).chain(rest.map(|at| all[at]));
        let next = || tokens.next().unwrap_or_else(|| all[all.len()]);
        let stuck = Stuck { at: 0, steps: Vec::new() };
        let mut probe = Probe { stuck, is_stuck: false, repeats: Vec::new() };
        let (names, ignored) = (&mut self.scratch_names, &mut Diagnostics::default());
        grammar::run(self.file, next, false, names, &mut probe, ignored);
        probe
    }
}
