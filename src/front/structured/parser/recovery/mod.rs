//! Recovery takes over when the text does not fit the grammar. The parser goes on as if the text
//! had been repaired, or else at the next statement. Each slip should give one error, and hide no
//! other.
//!
//! This file deals with single tokens and with the program's heading and ending.

pub mod balance;
mod expression;
mod habits;
mod pairing;
mod spelling;
mod statement;
mod stray;

use crate::front::common::habits::Habit;
use crate::front::common::names::Identifier;
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Parsed, Reported};
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::parser::state::Parser;
use crate::front::structured::token::{Keyword, Kind};

impl<'a, S: Sink> Parser<'a, S> {
    /// Takes a token that the grammar requires, or reports the error and tries to go on without.
    pub fn expect(&mut self, kind: impl Into<Kind>) -> Parsed<()> {
        let kind = kind.into();
        self.expect_or(kind, |parser| match kind {
            Kind::Keyword(Keyword::Program) => parser.recover_program(),
            Kind::Colon => {
                parser.reject_pascal()?;
                parser.recover_token(":", &[Kind::Semicolon, Kind::Dot, Kind::Equals])
            }
            Kind::Dot => parser.recover_token(".", &[Kind::Semicolon, Kind::Colon]),
            Kind::Becomes => parser.recover_becomes(),
            _ => unreachable!("no rule expects {kind:?} in this way"),
        })
    }

    /// Takes a name. A keyword will do, with an error, if a token of the kind `next` follows it.
    pub fn expect_name(&mut self, wanted: &str, next: Kind) -> Parsed<Identifier> {
        let span = self.token.span;
        match self.token.kind {
            Kind::Name => {}
            Kind::Keyword(keyword) if self.following.kind == next => {
                if !self.state.recovery.keywords_as_names.contains(&keyword) {
                    self.state.recovery.keywords_as_names.push(keyword);
                    self.report(|| errors::keyword_as_name(span, keyword));
                }
            }
            _ => return self.expected(wanted),
        }
        Ok(self.identifier("Name"))
    }

    /// Takes the `end` of the program called `name`, and checks that a name may follow it.
    pub fn expect_end(&mut self, name: Option<Identifier>) -> Parsed<()> {
        // Text without a heading gets one error, whether or not it has an ending.
        if self.state.recovery.lacks_heading {
            return Err(Reported);
        }
        let last = self.previous.span;
        let text = name.map_or("name", |name| self.file.slice(name.span));
        if !self.take(Keyword::End) {
            self.report_unexpected(|_, _| errors::missing_ending(last, text));
            return Err(Reported);
        }
        let (end, next) = (self.previous.span, self.token);
        match next.kind {
            Kind::Dot | Kind::Semicolon | Kind::End if name.is_none() => Err(Reported),
            Kind::Dot | Kind::Semicolon | Kind::End => {
                self.fail(|| errors::missing_end_name(end, next, text))
            }
            _ => Ok(()),
        }
    }

    pub fn expect_end_of_file(&mut self, end_name: Identifier) {
        if !self.at(Kind::End) {
            let ending = self.span_from(end_name.span);
            self.report_unexpected(|extra, _| errors::text_after_ending(extra, ending));
        }
    }

    /// Skips the rest of a heading that has an error.
    pub fn skip_heading(&mut self) {
        if !self.state.recovery.lacks_heading {
            while !self.at_boundary() && !self.take(Kind::Colon) {
                self.advance();
            }
            self.take(Kind::Semicolon);
        }
    }

    fn recover_program(&mut self) -> Parsed<()> {
        self.correct_keyword(&[Keyword::Program]);
        self.expect_or(Keyword::Program, |parser| {
            parser.report_unexpected(|first, _| errors::missing_heading(first));
            parser.state.recovery.lacks_heading = true;
            Err(Reported)
        })
    }

    /// Reports that `wanted` is not next. Parsing can go on if it was left out, or if one of
    /// `substitutes` stands in its place.
    fn recover_token(&mut self, wanted: &str, substitutes: &[Kind]) -> Parsed<()> {
        let last = self.previous.span;
        if substitutes.contains(&self.token.kind) && !self.at_stray() {
            let is_extra = self.file.slice(self.following.span) == wanted;
            let replacement = if is_extra { "" } else { wanted };
            self.report_unexpected(|span, found| {
                errors::wrong_token(wanted, span, found, replacement)
            });
            self.advance();
        } else if self.at_boundary() || self.at_new_line() {
            self.report_unexpected(|_, found| errors::missing_token(wanted, last, found));
        } else {
            return self.expected(&format!("`{wanted}`"));
        }
        Ok(())
    }

    fn recover_becomes(&mut self) -> Parsed<()> {
        self.reject_update()?;
        match self.token.kind {
            Kind::Equals | Kind::Colon => {
                let first = self.advance();
                // The sign may be two tokens, as `: =` and `=:` are.
                let _ = self.take(Kind::Equals) || self.take(Kind::Colon);
                let (span, file) = (self.span_from(first), self.file);
                self.report(|| errors::equals_in_assignment(span, file.slice(span)));
                self.resume_here();
            }
            Kind::Number | Kind::Open | Kind::Name | Kind::Keyword(Keyword::Read)
                if self.following.kind != Kind::Becomes =>
            {
                let (last, found) = (self.previous.span, self.token_text());
                self.report(|| errors::missing_token(":=", last, found));
            }
            _ => return self.expected("`:=`"),
        }
        Ok(())
    }

    fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        // What is missing at the end of a line belongs there, not on the next.
        let is_cut_short = self.at(Kind::End) || self.at_boundary() && self.at_new_line();
        let place = if is_cut_short { self.previous.span.end_point() } else { self.token.span };
        self.report_unexpected(|_, found| errors::expected(wanted, place, found));
        Err(Reported)
    }

    /// Where no name can stand, reports a name that resembles one of `candidates`, and turns it
    /// into that keyword. A known variable such as `odd` is not taken for a misspelt `od`.
    fn correct_keyword(&mut self, candidates: &[Keyword]) {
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

    /// Says whether the next token cannot be part of an expression, so parsing can resume at it.
    fn at_boundary(&self) -> bool {
        let ends_a_part =
            self.at(Kind::Semicolon) || self.at(Keyword::Then) || self.at(Keyword::Do);
        (ends_a_part || self.at_statement() || self.at_closer()) && !self.at_stray()
    }

    fn at_stray(&self) -> bool {
        stray::is_stray(self.file, self.previous, self.token, self.following)
    }

    fn at_statement(&self) -> bool {
        use Keyword::*;
        match self.token.kind {
            Kind::Keyword(Assign | Output | If | While) => true,
            Kind::Name => {
                self.following.kind == Kind::Becomes
                    || self.at_new_line() && Habit::at(self.file, self.token.span).is_some()
            }
            _ => false,
        }
    }

    /// Says whether the next token ends a list of statements.
    fn at_closer(&self) -> bool {
        self.token.kind.is_closer() && self.following.kind != Kind::Becomes || self.at_else_if()
    }

    /// Says whether the next token is a word such as `elif`, which the language lacks.
    pub fn at_else_if(&self) -> bool {
        self.at_word().is_some_and(spelling::is_else_if)
    }

    /// Gives the text of the next token, if it is a name that is not being assigned.
    fn at_word(&self) -> Option<&'a str> {
        let is_assigned = matches!(self.following.kind, Kind::Becomes | Kind::Equals);
        (self.at(Kind::Name) && !is_assigned).then(|| self.token_text())
    }
}
