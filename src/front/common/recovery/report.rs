//! Words the error that an edit stands for.
//!
//! A repair must not invent a meaning. So a blind edit is shown only if it touches nothing but
//! punctuation; for any other, the message says what was expected. `Reviewer` then checks each
//! repair that is left on a copy of the file.

use super::search::{Edit, Reason};
use super::tokens::is_word;
use super::trial::Step;
use super::{Recover, Recovery, Role, layout};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Span;
use crate::front::common::errors;
use crate::front::common::grammar::Wanted;
use crate::front::common::indentation::indentation;
use crate::front::common::parser::Nesting;

/// The kinds of error that a language may give its own code and words.
#[derive(Clone, Copy)]
pub enum Fault<K> {
    /// The parser wanted this, and no repair is known.
    Wanted(Wanted<K>),
    /// Only this token is missing.
    Missing(K),
    /// A bracket or a block does not pair up. This is its closer.
    Unpaired(K),
    KeywordAsName,
}

impl<K: Recover> Recovery<'_, K> {
    pub(super) fn describe(&self, edit: &Edit<K>) -> Diagnostic {
        let at = edit.removed.start;
        let (span, text) = (self.tokens[at].span, self.tokens.text(at));
        match edit.reason {
            Reason::Habit { ref diagnostic, .. } => (**diagnostic).clone(),
            Reason::Misspelt => {
                let keyword = spelling(edit.inserted[0].kind);
                let is_case = text.eq_ignore_ascii_case(keyword);
                let help =
                    if is_case { "keywords are in lower case" } else { "correct the spelling" };
                self.expected(&quote(keyword), span, at).repair(help, span, keyword)
            }
            Reason::KeywordAsName => {
                let message = format!("`{text}` is a keyword, so it cannot be a name");
                let diagnostic = Diagnostic::new(K::UNEXPECTED_TOKEN, message)
                    .label(span, "this word is reserved")
                    .help(format!("rename it wherever it is used, say to `{text}Value`"));
                K::reword(Fault::KeywordAsName, diagnostic)
            }
            Reason::Layout { partner } if partner < at => self.unclosed(partner, edit),
            Reason::Layout { partner } => self.unopened(partner, edit),
            Reason::AmbiguousSlip => {
                let wanted = format!("an operator or `{}`", spelling(edit.inserted[0].kind));
                self.expected(&wanted, span, at)
            }
            Reason::BeforeHabit | Reason::Slip | Reason::Skip => {
                self.slip(edit).unwrap_or_else(|| self.unexpected())
            }
        }
    }

    /// Describes what the parser wanted, as in "`;` or `end`".
    pub(super) fn wanted_text(&self) -> String {
        match self.stuck.wanted() {
            Wanted::Token(kind) => kind.spelling().map_or("the end of the file".into(), quote),
            Wanted::Phrase(text) | Wanted::Name(text) => text.into(),
            Wanted::EndName(_) | Wanted::LessNesting(_) => "the heading's name".into(),
        }
    }

    fn unexpected(&self) -> Diagnostic {
        let (at, wanted) = (self.stuck.at, self.stuck.wanted());
        let token = self.tokens[at];
        match wanted {
            Wanted::LessNesting(Nesting::Expression) => return errors::nested_too_deep(token.span),
            Wanted::LessNesting(_) => return errors::statements_nested_too_deep(token.span),
            _ if token.kind.role() == Role::Foreign => {
                return errors::stray_characters(token.span, self.tokens.text(at));
            }
            _ => {}
        }
        let options = self.stuck.steps.iter().take_while(|step| matches!(step, Step::Optional(_)));
        let separator =
            options.filter_map(|it| it.kind().spelling()).find(|it| matches!(*it, ";" | ","));
        let text =
            separator.map_or(String::new(), |it| format!("`{it}` or ")) + &self.wanted_text();
        // What is missing at the end of a line belongs there, not on the next line.
        let is_cut_short = matches!(wanted, Wanted::Phrase(phrase) if phrase != "a statement")
            && is_word(token.kind);
        let is_cut_short = is_cut_short && self.tokens.starts_line(at) || token.kind == K::END;
        let place = if is_cut_short { self.tokens.span(at..at) } else { token.span };
        K::reword(Fault::Wanted(wanted), self.expected(&text, place, at))
    }

    /// Describes a blind edit, if more can be said of it than what the parser wanted.
    fn slip(&self, edit: &Edit<K>) -> Option<Diagnostic> {
        let old = Vec::from_iter(edit.removed.clone().take(3).map(|at| self.tokens[at].kind));
        let new = Vec::from_iter(edit.inserted.iter().take(3).map(|token| token.kind));
        let at = edit.removed.start;
        let only_punctuation = old.iter().chain(&new).all(|it| it.role() == Role::Punctuation);
        let is_required = |kind| at == self.stuck.at && self.stuck.wanted() == Wanted::Token(kind);
        Some(match (&old[..], &new[..]) {
            ([], &[kind]) if kind == K::OPERATOR && at > 0 => {
                Diagnostic::new(K::UNEXPECTED_TOKEN, "an operator is missing between two operands")
                    .label(self.tokens[at].span, "expected an operator before this")
            }
            ([], &[first, ..]) if first == K::ERROR && at < self.stuck.at => {
                self.expected("an expression", self.place_before(at), at)
            }
            ([], &[kind])
                if kind == K::NAME
                    && at == self.stuck.at
                    && matches!(self.stuck.wanted(), Wanted::Token(_)) =>
            {
                self.expected("a name", self.tokens[at].span, at)
            }
            // A symbol that the grammar requires is no operator there: `const n = 1`.
            ([], &[kind]) if only_punctuation || is_required(kind) && !is_word(kind) => {
                self.missing(kind, edit)
            }
            _ if !only_punctuation => return None,
            (&[kind], []) => self.extra(kind, at),
            (&[old], &[new]) => self.mistaken(old, new, at),
            (&[first, second], &[left, right]) if (first, second) == (right, left) => {
                self.swapped(at)
            }
            _ => return None,
        })
    }

    fn missing(&self, kind: K, edit: &Edit<K>) -> Diagnostic {
        let at = edit.removed.start;
        if let Some(opener) = self.opener_of(kind, at) {
            return self.unclosed(opener, edit);
        }
        let (text, gap) = (spelling(kind), self.tokens.span(at..at));
        let diagnostic = self.expected(&quote(text), self.place_before(at), at);
        // A word that starts a line goes with the rest of that line.
        let starts_statement = matches!(text, "assign" | "var" | "program" | "(" | "[");
        let (place, typed) = match starts_statement && self.tokens[at].kind != K::END {
            true => (self.tokens[at].span.start_point(), text.to_owned()),
            false => (gap, self.spaced(kind, at)),
        };
        K::reword(Fault::Missing(kind), diagnostic.repair(format!("add `{text}`"), place, typed))
    }

    fn extra(&self, kind: K, at: usize) -> Diagnostic {
        let (span, text) = (self.tokens[at].span, spelling(kind));
        let diagnostic = match openers(kind).next() {
            Some(opener) if self.opener_of(kind, at).is_none() || at == self.stuck.at => {
                let diagnostic =
                    Diagnostic::new(K::UNEXPECTED_TOKEN, format!("this `{text}` closes nothing"))
                        .label(span, format!("no `{}` is open here", spelling(opener)));
                K::reword(Fault::Unpaired(kind), diagnostic)
            }
            _ => Diagnostic::new(K::UNEXPECTED_TOKEN, format!("`{text}` does not belong here"))
                .label(span, "the grammar has no place for this"),
        };
        diagnostic.repair("remove it", span, "")
    }

    fn mistaken(&self, old: K, new: K, at: usize) -> Diagnostic {
        let (span, wanted) = (self.tokens[at].span, spelling(new));
        let typed = if is_word(old) { wanted.into() } else { self.spaced(new, at) };
        let is_touching = self.tokens.span(at..at).end == span.start;
        let typed = if is_touching { typed.as_str() } else { wanted };
        let is_closer = openers(old).next().is_some() || spelling(old) == "end";
        let diagnostic = match self.opener_of(new, at).filter(|_| is_closer) {
            None => self.expected(&quote(wanted), span, at),
            Some(opener) => {
                let opening = spelling(self.tokens[opener].kind);
                let message =
                    format!("`{opening}` is closed by `{wanted}`, not `{}`", spelling(old));
                let diagnostic = Diagnostic::new(K::UNEXPECTED_TOKEN, message)
                    .label(span, format!("expected `{wanted}` here"))
                    .label(self.tokens[opener].span, format!("to close this `{opening}`"));
                K::reword(Fault::Unpaired(new), diagnostic)
            }
        };
        diagnostic.repair(format!("write `{wanted}`"), span, typed)
    }

    fn swapped(&self, at: usize) -> Diagnostic {
        let [first, second] = [at, at + 1].map(|at| self.tokens[at]);
        let [early, late] = [first, second].map(|token| spelling(token.kind));
        let gap = self.file.slice(Span::new(first.span.end, second.span.start));
        let both = first.span.to(second.span);
        let message = format!("`{early}` and `{late}` are in the wrong order");
        let diagnostic = Diagnostic::new(K::UNEXPECTED_TOKEN, message)
            .label(both, format!("`{late}` must come first"))
            .repair("swap them", both, format!("{late}{gap}{early}"));
        match layout::is_closer(first.kind) {
            true => K::reword(Fault::Unpaired(first.kind), diagnostic),
            false => diagnostic,
        }
    }

    /// `edit` inserts the closer for the token at `opener`.
    fn unclosed(&self, opener: usize, edit: &Edit<K>) -> Diagnostic {
        let (at, closer) = (edit.removed.start, edit.inserted[0].kind);
        let (open, gap) = (self.tokens[opener], self.tokens.span(at..at));
        let [opening, closing] = [open.kind, closer].map(spelling);
        let mut typed = self.spaced(closer, at);
        let diagnostic = if is_word(closer) {
            if self.file.line(open.span.start) != self.file.line(gap.start) {
                typed = format!("\n{}{closing}", indentation(self.file, open.span));
            }
            Diagnostic::new(K::UNEXPECTED_TOKEN, format!("this `{opening}` has no `{closing}`"))
                .label(open.span, "never closed")
                .label(gap, format!("its `{closing}` seems to belong here"))
        } else {
            let what = if opening == "(" { "parenthesis" } else { "bracket" };
            Diagnostic::new(K::UNEXPECTED_TOKEN, format!("a {what} is never closed"))
                .label(gap, format!("expected `{closing}` here"))
                .label(open.span, "to close this one")
        };
        typed.extend(edit.inserted[1..].iter().map(|token| spelling(token.kind)));
        K::reword(Fault::Unpaired(closer), diagnostic.repair("close it", gap, typed))
    }

    /// `edit` inserts the opener for the token at `closer`.
    fn unopened(&self, closer: usize, edit: &Edit<K>) -> Diagnostic {
        let (close, open) = (self.tokens[closer], edit.inserted[0]);
        let [opening, closing] = [open.kind, close.kind].map(spelling);
        let message = format!("this `{closing}` has no `{opening}`");
        let diagnostic = Diagnostic::new(K::UNEXPECTED_TOKEN, message)
            .label(close.span, "it closes nothing")
            .label(open.span, "the lines above it start here")
            .repair(format!("add `{opening}`"), open.span, format!(" {opening}"));
        K::reword(Fault::Unpaired(close.kind), diagnostic)
    }

    /// Finds the token that a `closer` at `at` would close.
    fn opener_of(&self, closer: K, at: usize) -> Option<usize> {
        let openers = Vec::from_iter(openers(closer));
        openers.first()?;
        let mut depth = 1;
        (0..at).rfind(|&at| {
            let kind = self.tokens[at].kind;
            depth += i64::from(kind == closer) - i64::from(openers.contains(&kind));
            depth == 0
        })
    }

    /// The text to type for a token that goes in before the one at `at`.
    fn spaced(&self, kind: K, at: usize) -> String {
        let text = spelling(kind);
        let is_spaced = K::SPACES_ALL_TOKENS || is_word(kind) || text.contains('=');
        if is_spaced && at > 0 { format!(" {text}") } else { text.into() }
    }

    /// Where to point for something that is missing before the token at `at`.
    fn place_before(&self, at: usize) -> Span {
        let ends_line = self.tokens.starts_line(at) || self.tokens[at].kind == K::END;
        if ends_line { self.tokens.span(at..at) } else { self.tokens[at].span }
    }

    fn expected(&self, wanted: &str, place: Span, found: usize) -> Diagnostic {
        let text = match self.tokens.text(found) {
            "" => self.tokens[found].kind.spelling().unwrap_or_default(),
            text => text,
        };
        errors::expected(K::UNEXPECTED_TOKEN, wanted, place, text)
    }
}

/// The kinds of token that `closer` can close. There are none if it is no closer.
fn openers<K: Recover>(closer: K) -> impl Iterator<Item = K> {
    let bracket = match closer.spelling() {
        Some(")") => K::spelt("("),
        Some("]") => K::spelt("["),
        _ => None,
    };
    let blocks = K::BLOCKS.iter().filter(move |block| block.closer == closer);
    blocks.map(|block| block.opener).chain(bracket)
}

fn spelling<K: Recover>(kind: K) -> &'static str {
    kind.spelling().expect("keywords and punctuation have a spelling")
}
