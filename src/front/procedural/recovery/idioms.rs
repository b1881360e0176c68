//! These edits mend mistakes that people are known to make, most of them habits from Pascal or C.

use std::ops::Range;

use super::{Edit, LOOK_BACK, Site};
use crate::base::diagnostic::closest;
use crate::front::procedural::errors::syntax::{self, foreign};
use crate::front::procedural::habits;
use crate::front::procedural::parser::Wanted;
use crate::front::procedural::token::{EQUALS, Keyword, Kind, MINUS, PLUS, Token};
use crate::front::procedural::typed::Operator;

/// The start of a phrase is looked for among this many tokens before the site, and so is its end.
const MAX_PHRASE: isize = 40;

impl Site<'_> {
    pub(super) fn idioms(&self) -> Vec<Edit> {
        let words = (0..MAX_PHRASE.min(self.at as isize + 1)).filter_map(|back| self.word(-back));
        let phrases = [self.declaration(), self.statement(), self.expression()];
        words.chain(phrases.into_iter().flatten()).chain(self.reserved_words()).collect()
    }

    /// Reads a name as the keyword that it stands for in another language, or is a slip for.
    fn word(&self, offset: isize) -> Option<Edit> {
        let text = Some(self.text(offset)).filter(|_| self.kind(offset) == Kind::Name)?;
        let span = self.span(offset);
        let (ours, reason) = match habits::word(text) {
            Some(habit) => (habit.ours()?, habit.diagnostic(span)),
            None => {
                let keyword = closest(text, Keyword::SPELLINGS.iter().copied())?;
                (keyword, syntax::misspelt(span, text, keyword))
            }
        };
        let kinds: Vec<Kind> = ours.split(' ').map(Kind::spelt).collect::<Option<_>>()?;
        Some(self.replace(offset..offset + 1, &kinds).because(reason).sure())
    }

    pub(super) fn reserved_words(&self) -> impl Iterator<Item = Edit> {
        // Only a word that has been declared is taken to be meant as a name.
        let is_declared = |kind| {
            let end = self.tokens.len().min(self.at + 2);
            let follows = [Kind::Colon, Kind::Comma, Kind::Becomes, EQUALS];
            self.tokens[self.horizon..end].windows(2).any(|pair| {
                self.file.slice(pair[0].span) == kind
                    && (pair[0].kind == Kind::Name || follows.contains(&pair[1].kind))
            })
        };
        let offsets = (-(LOOK_BACK as isize)..=0).rev();
        let words = offsets.filter(move |&offset| {
            self.reserved.contains(&self.kind(offset))
                || matches!(self.kind(offset), Kind::Keyword(_)) && is_declared(self.text(offset))
        });
        words.map(|offset| {
            let reason = syntax::reserved(self.span(offset), self.text(offset));
            self.replace(offset..offset + 1, &[Kind::Name]).because(reason)
        })
    }

    fn declaration(&self) -> Option<Edit> {
        use Keyword::*;
        let span = self.span(0);
        Some(match (self.wanted, self.kind(-1), self.kind(0)) {
            (Wanted::Token(Kind::Colon), _, Kind::Semicolon | Kind::Open) if self.at == 2 => {
                let end = self.find(Kind::Semicolon)?;
                let reason =
                    foreign("Pascal", "a heading that ends in `;`", span.to(self.span(end)), ":");
                self.replace(0..end + 1, &[Kind::Colon]).because(reason).sure()
            }
            (Wanted::EndName(span), _, Kind::Dot | Kind::Semicolon) => {
                let reason = syntax::nameless_end(self.span(-1), self.file.slice(span));
                let inserted = vec![Token { kind: Kind::Name, span }];
                Edit { inserted, ..self.replace(0..0, &[]) }.because(reason).sure()
            }
            (_, Kind::Open | Kind::Semicolon, Kind::Keyword(Var))
                if self.wanted == Wanted::Token(Kind::Name) =>
            {
                self.replace(0..1, &[]).because(syntax::var_parameter(span)).sure()
            }
            (Wanted::Token(Kind::Keyword(Begin)), _, Kind::Keyword(Const | Type | Var)) => {
                let end = (1..MAX_PHRASE).find(|&offset| {
                    matches!(self.kind(offset), Kind::Keyword(Begin | Function | Procedure))
                })?;
                self.replace(0..end, &[]).because(syntax::misplaced_section(span, self.text(0)))
            }
            (Wanted::Token(_), _, Kind::OpenBracket | Kind::Keyword(Of))
                if self.text(-1) == "array" =>
            {
                let reason = syntax::misplaced_array(self.span(-1));
                self.replace(-1..self.find(Of.into())? + 1, &[]).because(reason)
            }
            (Wanted::Type, _, _) if self.kind(1) == Kind::Dots => {
                let reason = foreign("Pascal", "a subrange type", span.to(self.span(2)), "integer");
                self.replace(0..3, &[Kind::Name]).because(reason)
            }
            (_, Kind::Name, Kind::Name) if ["int", "bool", "char"].contains(&self.text(-1)) => {
                let reason = syntax::c_declaration(self.span(-1).to(span));
                match self.kind(-2) {
                    Kind::Open | Kind::Comma => self.replace(0..0, &[Kind::Colon]),
                    _ => self.replace(-1..self.find(Kind::Semicolon)? + 1, &[]),
                }
                .because(reason)
            }
            _ => return None,
        })
    }

    fn statement(&self) -> Option<Edit> {
        let span = self.span(0);
        // Only among the arms of a `case` can `else` stand where one of these is wanted.
        let is_among_arms =
            matches!(self.wanted, Wanted::Constant | Wanted::Token(Kind::Semicolon));
        let is_after_place = matches!(self.kind(-1), Kind::Name | Kind::CloseBracket);
        Some(match (self.kind(0), self.kind(1)) {
            (Kind::Keyword(Keyword::Else), _) if is_among_arms => {
                let reason = foreign("Pascal", "`else` in a `case`", span, "otherwise");
                self.replace(0..1, &[Keyword::Otherwise.into()]).because(reason).sure()
            }
            (Kind::Keyword(Keyword::Else), _) if self.kind(-1) == Kind::Semicolon => self
                .replace(-1..0, &[])
                .because(syntax::semicolon_before_else(self.span(-1)))
                .sure(),
            (EQUALS, _) if is_after_place => {
                let reason = foreign("C", "assigning with `=`", span, ":=");
                self.replace(0..1, &[Kind::Becomes]).because(reason).sure()
            }
            (PLUS, PLUS) | (MINUS, MINUS) | (Kind::Operator(_), EQUALS) if is_after_place => {
                let reason = syntax::update(span.to(self.span(1)), self.kind(0), self.kind(1));
                let value = [Kind::Becomes, Kind::Error];
                let length = if self.kind(1) == EQUALS { 1 } else { 2 };
                self.replace(0..2, &value[..length]).because(reason).sure()
            }
            _ => return None,
        })
    }

    fn expression(&self) -> Option<Edit> {
        let span = self.span(0);
        Some(match (self.kind(-1), self.kind(0), self.kind(1)) {
            (_, Kind::String, _)
                if matches!(self.wanted, Wanted::Expression | Wanted::Constant) =>
            {
                let reason = syntax::misplaced_string(span, self.text(0));
                self.replace(0..1, &[Kind::Error]).because(reason).sure()
            }
            (_, Kind::Operator(Operator::Comparison(_)), _) if self.follows_comparison() => {
                self.replace(0..1, &[PLUS]).because(syntax::chained_comparison(span))
            }
            (_, Kind::Colon, Kind::Number) if self.wanted == Wanted::Token(Kind::Close) => {
                let reason = foreign("Pascal", "a field width", span.to(self.span(1)), "");
                self.replace(0..2, &[]).because(reason).sure()
            }
            (Kind::Keyword(Keyword::Eof | Keyword::Read), Kind::Open, Kind::Close) => {
                let both = span.to(self.span(1));
                self.replace(0..2, &[]).because(syntax::superfluous(both, "()")).sure()
            }
            _ => return None,
        })
    }

    fn follows_comparison(&self) -> bool {
        let before = (1..MAX_PHRASE).map(|back| self.kind(-back));
        let mut operands = before.take_while(|&kind| {
            kind.starts_expression()
                || kind.operator().is_some()
                || matches!(kind, Kind::Close | Kind::OpenBracket | Kind::CloseBracket)
        });
        self.wanted != Wanted::Expression
            && operands.any(|kind| matches!(kind, Kind::Operator(Operator::Comparison(_))))
    }

    /// Gives the offset of the next token of a kind, if it is near.
    fn find(&self, kind: Kind) -> Option<isize> {
        (0..MAX_PHRASE).find(|&offset| self.kind(offset) == kind)
    }

    /// Makes an edit of the tokens at these offsets. It never removes the end of the file.
    fn replace(&self, offsets: Range<isize>, kinds: &[Kind]) -> Edit {
        let position = |offset| self.at.saturating_add_signed(offset).min(self.tokens.len() - 1);
        self.edit(position(offsets.start)..position(offsets.end), kinds)
    }
}
