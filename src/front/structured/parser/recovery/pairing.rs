//! These methods pair each `if` with its `fi` and each `while` with its `od`.
//!
//! When they do not pair up, the grammar notices only at the end of the program. So the parser
//! counts them over the whole file to learn which is missing, and reads the indentation to learn
//! where. In a correct program none is missing, and indentation means nothing.

use super::balance::Balance;
use crate::base::source::Span;
use crate::front::common::errors as common;
use crate::front::common::habits::indentation;
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Nesting, Parsed};
use crate::front::structured::ast::StatementKind;
use crate::front::structured::errors::pairing as errors;
use crate::front::structured::parser::state::{Open, Opener, Parser};
use crate::front::structured::token::{Keyword, Kind};

impl<S: Sink> Parser<'_, S> {
    /// Parses a statement that holds others and ends with `closer`, unless it nests too deep.
    pub fn compound(
        &mut self,
        closer: Keyword,
        rule: impl FnOnce(&mut Self) -> Parsed<StatementKind>,
    ) -> Parsed<StatementKind> {
        let span = self.token.span;
        let is_if = closer == Keyword::Fi;
        let opener =
            Opener { span, closer, accepts_else: is_if, follows_error: self.has_resumed_at(span) };
        let outside = self.state.recovery.open;
        self.state.recovery.open = Open {
            innermost: Some(opener),
            has_if: outside.has_if || is_if,
            has_while: outside.has_while || !is_if,
        };
        let kind = self.nested(Nesting::Statement, rule);
        self.state.recovery.open = outside;
        kind.unwrap_or_else(|| self.give_up(common::statements_nested_too_deep(span)))
    }

    /// Takes the `else` of the innermost `if`, and says whether it has one.
    pub fn take_else(&mut self) -> bool {
        let opener = self.opener();
        let has_else = !self.ends_by_layout() && self.take(Keyword::Else);
        if !has_else && self.lexer.strict && self.at(Keyword::Fi) {
            let fi = self.token.span;
            self.report(|| errors::missing_else(fi, opener.span));
        }
        self.state.recovery.open.innermost = Some(Opener { accepts_else: false, ..opener });
        has_else
    }

    /// Takes the `fi` or `od` of the innermost statement, or goes on as if it were there.
    pub fn expect_closer(&mut self) {
        let Opener { span: opener, closer, .. } = self.opener();
        let is_dedented = self.ends_by_layout();
        if !is_dedented && self.take(closer) {
            return;
        }
        let file = self.file;
        if !is_dedented && self.accept_as_closer() {
            let span = self.take_closer();
            self.report(|| errors::wrong_closer(span, file.slice(span), opener, closer));
        } else {
            let last = self.previous.span;
            let is_on_one_line = file.line(opener.start) == file.line(last.end);
            let indentation = (!is_on_one_line).then(|| indentation(self.file, opener));
            self.report(|| errors::unclosed(opener, closer, last, indentation));
            self.resume_here();
        }
        *self.balance().missing(closer) -= 1;
    }

    /// Says whether the indentation shows that the innermost statement has ended, and the file
    /// lacks its closer.
    pub(super) fn ends_by_layout(&mut self) -> bool {
        let Some(opener) = self.state.recovery.open.innermost else { return false };
        let (last, next) = match self.token.kind {
            Kind::Semicolon => (self.token.span, self.following),
            _ => (self.previous.span, self.token),
        };
        if self.on_one_line(last, next.span) {
            return false;
        }
        let [outer, depth] =
            [opener.span, next.span].map(|span| indentation(self.file, span).len());
        let line = |span: Span| self.file.line(span.start);
        let was_indented =
            || indentation(self.file, last).len() > outer || line(last) == line(opener.span);
        let is_dedented = depth < outer
            || depth == outer
                && !next.kind.is_closer()
                && next.kind != Kind::Name
                && was_indented();
        is_dedented && *self.balance().missing(opener.closer) > 0
    }

    /// Reports and skips the next token, a closer, if nothing is open that it could end.
    pub(super) fn skip_stray_closer(&mut self) -> bool {
        let keyword = match self.token.kind {
            Kind::End => return false,
            Kind::Keyword(keyword) => keyword,
            // The token is a word such as `elif`.
            _ => Keyword::Else,
        };
        if let Some(Opener { closer, accepts_else, .. }) = self.state.recovery.open.innermost {
            let fits = keyword == closer || keyword == Keyword::Else && accepts_else;
            if fits || *self.balance().missing(closer) > 0 || self.swap_closers(closer) {
                return false;
            }
        }
        if keyword == Keyword::End && self.at_final_end() {
            return false;
        }
        let ends_begin = keyword == Keyword::End && self.state.recovery.open_begins > 0;
        self.state.recovery.open_begins -= usize::from(ends_begin);
        let follows_else =
            std::mem::replace(&mut self.balance().has_stray_else, keyword == Keyword::Else);
        let is_explained =
            ends_begin || self.is_cascade() || keyword == Keyword::Fi && follows_else;
        if matches!(keyword, Keyword::Fi | Keyword::Od) {
            *self.balance().missing(keyword) += 1;
        }
        let (span, file) = (self.take_closer(), self.file);
        if !is_explained {
            self.report(|| errors::stray_closer(span, file.slice(span), keyword));
        }
        self.resume_here();
        true
    }

    pub(super) fn opener(&self) -> Opener {
        self.state.recovery.open.innermost.expect("the rule runs within `compound`")
    }

    pub(super) fn balance(&mut self) -> &mut Balance {
        self.state.recovery.balance.get_or_insert_with(|| Balance::of(self.file))
    }

    /// Decides whether the next token is the wrong closer, written in place of the right one.
    fn accept_as_closer(&mut self) -> bool {
        let Open { has_if, has_while, .. } = self.state.recovery.open;
        let (other, has_opener) = match self.token.kind {
            Kind::Keyword(Keyword::End) => return !self.at_final_end(),
            Kind::Keyword(Keyword::Fi) => (Keyword::Fi, has_if),
            Kind::Keyword(Keyword::Od) => (Keyword::Od, has_while),
            _ => return false,
        };
        let missing = self.balance().missing(other);
        let is_spare = *missing < 0 || !has_opener;
        *missing += isize::from(is_spare);
        is_spare
    }

    /// Mends `od fi` where `fi od` was wanted, or the other way round.
    fn swap_closers(&mut self, wanted: Keyword) -> bool {
        let Kind::Keyword(found @ (Keyword::Fi | Keyword::Od)) = self.token.kind else {
            return false;
        };
        let is_swapped =
            self.following.kind == wanted.into() && *self.balance().missing(found) == 0;
        if is_swapped {
            let (file, spans) = (self.file, [self.token.span, self.following.span]);
            self.report(|| errors::swapped_closers(file, spans));
            std::mem::swap(&mut self.token.kind, &mut self.following.kind);
        }
        is_swapped
    }

    /// Takes a closer, which may be two words, as in `end if`.
    fn take_closer(&mut self) -> Span {
        let first = self.advance();
        if self.previous.kind == Keyword::End.into() && !self.at_new_line() {
            let _ = self.take(Keyword::If) || self.take(Keyword::While);
        }
        self.span_from(first)
    }

    /// Says whether the next token, an `end`, is the program's own.
    fn at_final_end(&mut self) -> bool {
        let end = self.token.span;
        self.following.kind == Kind::Name && self.on_one_line(end, self.following.span)
            || self.balance().last_end.is_none_or(|last| last.start <= end.start)
    }
}
