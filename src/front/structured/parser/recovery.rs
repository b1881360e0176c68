//! Going on after a mistake, so that each one gives one error and hides no other.

use super::pairing::Census;
use super::stray::is_stray;
use super::{Parsed, Parser, Reported, spelling};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::lexer::{Keyword, Kind, Token};

#[derive(Default)]
pub struct State {
    /// The token at which parsing went on after the last mistake. If it does not fit either, that
    /// is the same mistake.
    resumed_at: Option<Span>,
    /// Keywords that the program uses as names.
    demoted: Vec<Keyword>,
    has_given_up: bool,
    /// How many `begin`s have been reported. Each explains a stray `end`.
    pub open_begins: usize,
    pub census: Option<Census>,
}

impl<'a> Parser<'a> {
    #[cold]
    pub(super) fn report(&mut self, build: impl FnOnce() -> Diagnostic) {
        if !self.recovery.has_given_up {
            self.lexer.diagnostics.error(build);
        }
    }

    pub(super) fn fail<T>(&mut self, build: impl FnOnce() -> Diagnostic) -> Parsed<T> {
        self.report(build);
        Err(Reported)
    }

    /// Reports that the next token does not fit, unless an earlier error explains that.
    pub(super) fn blame_token(&mut self, build: impl FnOnce() -> Diagnostic) {
        if !self.is_excused() {
            self.report(build);
        }
        self.resume_here();
    }

    /// Whether an earlier error explains why the next token does not fit.
    pub(super) fn is_excused(&self) -> bool {
        use Keyword::*;
        // If nothing fits after it, the word at which parsing went on was itself the mistake.
        let is_false_start = matches!(
            self.previous_kind,
            Kind::Keyword(Assign | Output | If | While) | Kind::Becomes
        ) && self.has_just_resumed();
        is_false_start
            || self.token.kind == Kind::Error
            || self.recovery.resumed_at == Some(self.token.span)
    }

    /// Whether parsing went on at the last token taken.
    pub(super) fn has_just_resumed(&self) -> bool {
        self.recovery.resumed_at == Some(self.previous)
    }

    pub(super) fn resume_here(&mut self) {
        self.recovery.resumed_at = Some(self.token.span);
    }

    #[cold]
    pub(super) fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let (found, text) = (self.token, self.text(self.token.span));
        // What is missing at the end of a line belongs there, not on the next.
        let is_cut_short = found.kind == Kind::End || self.at_boundary() && self.at_new_line();
        let place = if is_cut_short { self.previous.end_point() } else { found.span };
        self.blame_token(|| errors::expected(wanted, place, found, text));
        Err(Reported)
    }

    /// Reports an error past which nothing can be read, and ends the parse.
    #[cold]
    pub(super) fn give_up<T>(&mut self, diagnostic: Diagnostic) -> Parsed<T> {
        self.report(|| diagnostic);
        self.recovery.has_given_up = true;
        self.lexer.skip_rest();
        self.following = self.lexer.next_token();
        self.token = self.following;
        Err(Reported)
    }

    /// Reports that `wanted` is not next. Parsing can go on if it was left out, or if one of
    /// `slips` stands in its place.
    #[cold]
    pub(super) fn supply(&mut self, wanted: &str, slips: &[Kind]) -> Parsed<()> {
        let (last, found, text) = (self.previous, self.token, self.text(self.token.span));
        if slips.contains(&found.kind) && !self.at_stray() {
            let is_extra = self.text(self.following.span) == wanted;
            let replacement = if is_extra { "" } else { wanted };
            self.blame_token(|| errors::wrong_token(wanted, found, text, replacement));
            self.advance();
        } else if self.at_boundary() || self.at_new_line() {
            self.blame_token(|| errors::missing_token(wanted, last, found, text));
        } else {
            return self.expected(&format!("`{wanted}`"));
        }
        Ok(())
    }

    #[cold]
    pub(super) fn supply_becomes(&mut self) -> Parsed<()> {
        let (last, found, text) = (self.previous, self.token, self.text(self.token.span));
        match found.kind {
            Kind::Equals | Kind::Colon => {
                self.advance();
                // As in `: =` and `=:`.
                let _ = self.take(Kind::Equals) || self.take(Kind::Colon);
                let (span, file) = (self.span_from(found.span), self.lexer.file);
                self.report(|| errors::equals_in_assignment(span, file.slice(span)));
                self.resume_here();
            }
            Kind::Number | Kind::Open | Kind::Name | Kind::Keyword(Keyword::Read)
                if self.following.kind != Kind::Becomes =>
            {
                self.report(|| errors::missing_token(":=", last, found, text));
            }
            _ => return self.expected("`:=`"),
        }
        Ok(())
    }

    /// Reports that no `;` follows a statement, and says whether another statement does.
    #[cold]
    pub(super) fn supply_semicolon(&mut self) -> bool {
        let last = self.previous;
        if self.at_statement() && !self.at_stray() {
            self.blame_token(|| errors::missing_semicolon(last));
            return true;
        }
        let _ = self.expected::<()>("`;`");
        self.skip_to_boundary();
        self.token.kind != Kind::Semicolon && !self.at_closer()
    }

    pub(super) fn skip_extra_semicolons(&mut self) {
        let first = self.token.span;
        if self.take(Kind::Semicolon) {
            while self.take(Kind::Semicolon) {}
            let span = self.span_from(first);
            self.report(|| errors::extra_semicolon(span));
        }
    }

    /// Skips Pascal's `begin`.
    #[inline]
    pub(super) fn skip_begin(&mut self) {
        if self.at_word().is_some_and(|word| word.eq_ignore_ascii_case("begin")) {
            let span = self.advance().span;
            self.report(|| errors::begin(span));
            self.recovery.open_begins += 1;
        }
    }

    pub(super) fn skip_heading(&mut self) {
        while !self.at_boundary() && self.advance().kind != Kind::Colon {}
        self.take(Kind::Semicolon);
    }

    pub(super) fn skip_to_boundary(&mut self) {
        while !self.at_boundary() {
            self.advance();
        }
        self.resume_here();
    }

    /// Where no name can stand, takes a name for the one of `candidates` that it resembles. A
    /// variable such as `odd` is no slip for `od`.
    #[inline]
    pub(super) fn respell(&mut self, candidates: &[Keyword]) {
        if let Some(word) = self.at_word()
            && !spelling::is_else_if(word)
            && (spelling::translated(word).is_some() || !self.names.contains(word))
            && let Some(keyword) = spelling::intended(word, candidates)
        {
            let span = self.token.span;
            self.report(|| errors::misspelt(span, word, keyword.text()));
            self.token.kind = Kind::Keyword(keyword);
        }
    }

    #[inline]
    pub(super) fn respell_between_statements(&mut self) {
        use Keyword::*;
        self.respell(&[Assign, Output, If, While, Else, Fi, Od, End]);
    }

    /// Lets the next token, a keyword, be a name. However often it is one, that is one mistake.
    #[cold]
    pub(super) fn demote(&mut self, keyword: Keyword) {
        if !self.is_demoted(keyword) {
            self.recovery.demoted.push(keyword);
            let span = self.token.span;
            self.report(|| errors::keyword_as_name(span, keyword));
        }
    }

    pub(super) fn is_demoted(&self, keyword: Keyword) -> bool {
        self.recovery.demoted.contains(&keyword)
    }

    /// Whether the next token cannot be part of an expression, so parsing can go on from it.
    pub(super) fn at_boundary(&self) -> bool {
        let ends_a_part =
            matches!(self.token.kind, Kind::Semicolon | Kind::Keyword(Keyword::Then | Keyword::Do));
        (ends_a_part || self.at_statement() || self.at_closer()) && !self.at_stray()
    }

    pub(super) fn at_stray(&self) -> bool {
        let previous = Token { kind: self.previous_kind, span: self.previous };
        is_stray(self.lexer.file, previous, self.token, self.following)
    }

    fn at_statement(&self) -> bool {
        use Keyword::*;
        match self.token.kind {
            Kind::Keyword(Assign | Output | If | While) => true,
            Kind::Name => self.following.kind == Kind::Becomes,
            _ => false,
        }
    }

    /// Whether the next token ends a block.
    #[inline]
    pub(super) fn at_closer(&self) -> bool {
        is_closer(self.token) && self.following.kind != Kind::Becomes || self.at_else_if()
    }

    #[inline]
    pub(super) fn at_else_if(&self) -> bool {
        self.at_word().is_some_and(spelling::is_else_if)
    }

    #[inline]
    pub(super) fn at_assignment_on_new_line(&self) -> bool {
        self.following.kind == Kind::Becomes && self.at_new_line()
    }

    pub(super) fn at_new_line(&self) -> bool {
        self.has_line_break(self.previous, self.token.span)
    }

    pub(super) fn has_line_break(&self, before: Span, after: Span) -> bool {
        const SHORT_GAP: usize = 256;
        let (file, gap) = (self.lexer.file, Span::new(before.end.min(after.start), after.start));
        // Each open statement asks about the same gap, so a long one is not searched.
        match file.slice(gap) {
            text if text.len() <= SHORT_GAP => text.contains('\n'),
            _ => file.line(gap.start) != file.line(gap.end),
        }
    }

    /// The next token, if it is a name that is not being assigned.
    #[inline]
    fn at_word(&self) -> Option<&'a str> {
        let is_assigned = matches!(self.following.kind, Kind::Becomes | Kind::Equals);
        (self.token.kind == Kind::Name && !is_assigned).then(|| self.text(self.token.span))
    }
}

pub fn is_closer(token: Token) -> bool {
    use Keyword::*;
    matches!(token.kind, Kind::Keyword(Else | Fi | Od | End) | Kind::End)
}
