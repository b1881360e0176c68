//! Checks each repair just before it is shown.
//!
//! A repair is proposed from a few nearby tokens, so it may be wrong. The reviewer makes it in a
//! copy of the file, and shows it only if the copy passes the parser and the checker at that place.
//! One copy serves for all the repairs that do not overlap.

use rustc_hash::FxHashMap;

use super::Frontend;
use super::common::scan::is_name_like;
use super::common::view::Lexeme;
use super::detect::Choice;
use crate::base::diagnostic::{Diagnostic, Diagnostics, MAX_ERRORS, Repair, Severity};
use crate::base::source::{FileId, SourceFile, Sources, Span};
use crate::semantics::host::Review;
use crate::semantics::options::LanguageOptions;

/// Once this much text has been checked to try the repairs of one file, the rest are withdrawn.
const MAX_TRIED_BYTES: usize = 4 << 20;

pub struct Reviewer {
    choice: Choice,
    strict: bool,
    /// An entry at a prompt may use what earlier ones defined, so only its syntax can be checked.
    is_at_prompt: bool,
    /// The file of the latest repair.
    original: Option<Original>,
}

struct Original {
    file: FileId,
    tokens: Vec<Lexeme>,
    diagnostics: Vec<Diagnostic>,
    verdicts: FxHashMap<Repair, Verdict>,
    tried_bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Right,
    /// The advice may be right, but its statement has another error too.
    NotEnough,
    Wrong,
}

impl Reviewer {
    pub fn new(choice: Choice, options: &LanguageOptions) -> Reviewer {
        Reviewer { choice, strict: options.strict, is_at_prompt: false, original: None }
    }

    pub fn at_prompt(self) -> Reviewer {
        Reviewer { is_at_prompt: true, ..self }
    }

    /// Returns the review in the form that an interpreter's host takes.
    pub fn boxed(mut self) -> Review {
        Box::new(move |sources, diagnostic| self.review(sources, diagnostic))
    }

    pub fn review(&mut self, sources: &Sources, diagnostic: &mut Diagnostic) {
        if let Some(repair) = repair_of(diagnostic) {
            let id = sources.file_of(repair.span);
            let mut original =
                self.original.take().filter(|it| it.file == id).unwrap_or_else(|| Original {
                    file: id,
                    tokens: self.frontend().tokens(&sources[id]),
                    diagnostics: self.check(&sources[id]),
                    verdicts: FxHashMap::default(),
                    tried_bytes: 0,
                });
            if !original.verdicts.contains_key(repair) && original.tried_bytes <= MAX_TRIED_BYTES {
                self.try_repairs(&sources[id], &mut original, diagnostic);
            }
            let verdict = original.verdicts.get(repair).copied().unwrap_or(Verdict::Wrong);
            let mut spaced =
                keep_tokens_apart(repair, &sources[id], &original.tokens, self.frontend());
            close_gap(&mut spaced, &sources[id]);
            diagnostic.help.take_if(|_| verdict == Verdict::Wrong);
            if let Some(help) = &mut diagnostic.help {
                help.repair = (verdict == Verdict::Right).then_some(spaced);
            }
            self.original = Some(original);
        }
        let is_source_error = diagnostic.severity == Severity::Error && diagnostic.code.is_some();
        if is_source_error && std::mem::take(&mut self.choice.is_doubtful) {
            let title = self.choice.language.title();
            let note = format!("the file was assumed to be {title}; `--lang` chooses the language");
            diagnostic.notes.push(note);
        }
    }

    fn frontend(&self) -> &'static dyn Frontend {
        self.choice.language.frontend()
    }

    fn check(&self, file: &SourceFile) -> Vec<Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        match self.is_at_prompt {
            true => self.frontend().parse(file, self.strict, &mut diagnostics),
            false => self.frontend().check(file, self.strict, &mut diagnostics),
        }
        diagnostics.into_sorted()
    }

    /// Judges the repair of `first`, and with it all the others that fit into the same copy.
    fn try_repairs(&self, file: &SourceFile, original: &mut Original, first: &Diagnostic) {
        let mut batch: Vec<(&Repair, &Diagnostic)> = Vec::new();
        for diagnostic in [first].into_iter().chain(&original.diagnostics) {
            if let Some(repair) = repair_of(diagnostic)
                && !original.verdicts.contains_key(repair)
                && batch.iter().all(|(other, _)| !overlap(other.span, repair.span))
            {
                batch.push((repair, diagnostic));
            }
        }
        batch.sort_by_key(|(repair, _)| repair.span);

        let repairs = batch.iter().map(|&(repair, _)| repair);
        let (copy, places) = self.repaired(file, &original.tokens, repairs);
        original.tried_bytes += copy.text().len();

        let [old, found] = [&original.diagnostics, &self.check(&copy)];
        let verdicts = judge(&batch, &copy, &places, &errors_among(old), &errors_among(found));
        original.verdicts.extend(batch.iter().map(|it| it.0.clone()).zip(verdicts));
    }

    /// Makes `repairs`, which are in order, in a copy of the file. Also gives their places there.
    fn repaired<'r>(
        &self,
        file: &SourceFile,
        tokens: &[Lexeme],
        repairs: impl Iterator<Item = &'r Repair>,
    ) -> (SourceFile, Vec<Span>) {
        let base = file.span().start;
        let (mut text, mut places, mut copied) = (String::new(), Vec::new(), base);
        for repair in repairs {
            // Two repairs that touch must not run together.
            let is_touching = copied == repair.span.start && !places.is_empty();
            text +=
                if is_touching { " " } else { file.slice(Span::new(copied, repair.span.start)) };
            let start = base + text.len() as u32;
            text += &keep_tokens_apart(repair, file, tokens, self.frontend()).replacement;
            places.push(Span::new(start, base + text.len() as u32));
            copied = repair.span.end;
        }
        (file.edited(Span::new(base, copied), &text), places)
    }
}

/// Gives a verdict on each repair of the `batch`, which has been made at `places` in the `copy`.
/// The file had the `old` errors, and the copy has those that were `found`.
fn judge(
    batch: &[(&Repair, &Diagnostic)],
    copy: &SourceFile,
    places: &[Span],
    old: &[(Span, &Diagnostic)],
    found: &[(Span, &Diagnostic)],
) -> Vec<Verdict> {
    let statements = Vec::from_iter(places.iter().map(|&place| statement_around(copy, place)));
    // Only the first errors of a file are kept, so nothing is known past the last of those.
    let last_known = found.get(MAX_ERRORS - 1).map_or(u32::MAX, |it| it.0.start);
    let at_first = |it: &Span| if it.start <= last_known { Verdict::Right } else { Verdict::Wrong };
    let mut verdicts = Vec::from_iter(places.iter().map(at_first));
    for &(place, error) in found {
        let is_new = old.iter().all(|it| it.1.message != error.message);
        let mut is_blamed = false;
        for (index, (_, diagnostic)) in batch.iter().enumerate() {
            let is_same = diagnostic.message == error.message;
            let verdict = match repair_of(error) {
                _ if !overlap(statements[index], place) => continue,
                _ if is_new || is_same && overlap(places[index], place) => Verdict::Wrong,
                // That error is reported too, and its own repair is tried in another copy.
                Some(_) => Verdict::Right,
                None => Verdict::NotEnough,
            };
            verdicts[index] = verdicts[index].max(verdict);
            is_blamed = true;
        }
        // A wrong `begin` or `end` causes an error far below it.
        if is_new && !is_blamed && old.len() < MAX_ERRORS {
            let nearest = places.partition_point(|it| it.start <= place.start).saturating_sub(1);
            verdicts[nearest] = Verdict::Wrong;
        }
    }
    for (&(repair, diagnostic), verdict) in batch.iter().zip(&mut verdicts) {
        let count = |errors: &[(Span, &Diagnostic)]| {
            errors.iter().filter(|it| it.1.message == diagnostic.message).count()
        };
        // A misspelt name is reported only at its first use, so its error may move to the next.
        let is_name =
            !repair.replacement.is_empty() && repair.replacement.chars().all(is_name_like);
        if !is_name && old.len() < MAX_ERRORS && count(found) >= count(old).max(1) {
            *verdict = Verdict::Wrong;
        }
    }
    verdicts
}

fn repair_of(diagnostic: &Diagnostic) -> Option<&Repair> {
    diagnostic.help.as_ref()?.repair.as_ref()
}

fn errors_among(diagnostics: &[Diagnostic]) -> Vec<(Span, &Diagnostic)> {
    let errors = diagnostics.iter().filter(|it| it.severity == Severity::Error);
    errors.filter_map(|error| Some((error.span()?, error))).collect()
}

/// An empty span overlaps whatever it touches.
fn overlap(a: Span, b: Span) -> bool {
    a.start < b.end && b.start < a.end
        || (a.is_empty() || b.is_empty()) && a.start <= b.end && b.start <= a.end
}

/// Widens a span to the nearest `;` or line end on each side.
fn statement_around(file: &SourceFile, span: Span) -> Span {
    let Span { start, end } = file.span();
    let before = file.slice(Span::new(start, span.start)).rfind([';', '\n']).map_or(0, |at| at + 1);
    let is_ended = file.slice(span).trim_end().ends_with(';');
    let rest = if is_ended { "" } else { file.slice(Span::new(span.end, end)) };
    Span::new(start + before as u32, span.end + rest.find([';', '\n']).unwrap_or(rest.len()) as u32)
}

/// Makes a removal from between two spaces take one of them along.
fn close_gap(repair: &mut Repair, file: &SourceFile) {
    let before = file.slice(Span::new(file.span().start, repair.span.start));
    let after = file.slice(Span::new(repair.span.end, file.span().end));
    if repair.replacement.is_empty() && before.ends_with(' ') && after.starts_with(' ') {
        repair.span.end += 1;
    }
}

/// Adds a space at each end of a repair where it would join two tokens into one. `tokens` are those
/// of the file as it is.
fn keep_tokens_apart(
    repair: &Repair,
    file: &SourceFile,
    tokens: &[Lexeme],
    frontend: &dyn Frontend,
) -> Repair {
    let mut repair = repair.clone();
    let is_within = |tokens: &[Lexeme], offset: u32| {
        let next = tokens.partition_point(|token| token.span.end <= offset);
        tokens.get(next).is_some_and(|token| token.span.start < offset)
    };
    // Only the text from the token before the repair to the token after it is lexed again.
    let before = tokens[..tokens.partition_point(|it| it.span.start < repair.span.start)].last();
    let after = tokens[tokens.partition_point(|it| it.span.end <= repair.span.end)..].first();
    let [first, last] = [before, after].map(|token| token.map_or(file.span(), |it| it.span));
    let nearby = file.excerpt(first.to(last));
    let joins_at = |repair: &Repair, old_offset: u32, new_offset: u32| {
        let repaired = frontend.tokens(&nearby.edited(repair.span, &repair.replacement));
        is_within(&repaired, new_offset) && !is_within(tokens, old_offset)
    };
    let start = repair.span.start;
    let end = start + repair.replacement.len() as u32;
    if joins_at(&repair, repair.span.end, end) {
        repair.replacement.push(' ');
    }
    if joins_at(&repair, start, start) {
        repair.replacement.insert(0, ' ');
    }
    repair
}
