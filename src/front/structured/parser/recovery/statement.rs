//! These methods recover at the start of a statement, between statements, and after a condition.

use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Parsed, Reported};
use crate::front::structured::ast::{Block, Expr, ExprId, ExprKind, Statement, StatementKind};
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::parser::state::Parser;
use crate::front::structured::token::{Keyword, Kind};

const BETWEEN_STATEMENTS: [Keyword; 8] = {
    use Keyword::*;
    [Assign, Output, If, While, Else, Fi, Od, End]
};

impl<S: Sink> Parser<'_, S> {
    /// Gives the kind of the token that starts a statement, or `Error` if it is a keyword that is
    /// being assigned. It first skips Pascal's `begin`, and corrects a misspelt keyword.
    pub fn peek_statement(&mut self) -> Kind {
        if self.at_word().is_some_and(|word| word.eq_ignore_ascii_case("begin")) {
            let span = self.advance();
            self.report(|| errors::begin(span));
            self.state.recovery.open_begins += 1;
        }
        self.correct_keyword(&BETWEEN_STATEMENTS);
        let is_assigned = self.following.kind == Kind::Becomes && !self.at(Keyword::Assign);
        if is_assigned { Kind::Error } else { self.token.kind }
    }

    /// Reports text that starts no statement, and reads it as what it was probably meant to be.
    pub fn recover_statement(&mut self) -> Parsed<StatementKind> {
        if self.skip_habit() {
            return Ok(StatementKind::Error);
        }
        match (self.token.kind, self.following.kind) {
            (Kind::Name | Kind::Keyword(_), Kind::Becomes) | (Kind::Name, Kind::Equals) => {
                let symbol = self.following;
                // A keyword has an error of its own here.
                if self.at(Kind::Name) {
                    self.report_unexpected(|name, text| errors::missing_assign(name, text, symbol));
                }
                let target = self.expect_name("a variable", symbol.kind)?;
                self.advance();
                Ok(StatementKind::Assign(target, self.with_recovery(Self::expression)))
            }
            (Kind::Keyword(Keyword::Read), Kind::Name | Kind::Open) => self.recover_read(),
            (Kind::Keyword(Keyword::Then), _) => self.recover_opener(Keyword::Fi, Self::branches),
            (Kind::Keyword(Keyword::Do), _) => self.recover_opener(Keyword::Od, Self::body),
            _ if self.at(Kind::Semicolon) || self.at_closer() => self.expected("a statement"),
            _ => {
                self.report_unexpected(errors::expected_statement);
                self.advance();
                // In `int x := 1`, the missing `assign` is part of the same error.
                self.resume_here();
                Err(Reported)
            }
        }
    }

    /// Skips the rest of a statement with an error, and gives what stands for it.
    pub fn skip_statement(&mut self) -> StatementKind {
        self.skip_until(Self::at_boundary);
        StatementKind::Error
    }

    /// Takes the `;` after a statement, if there is one, and says whether another statement follows.
    pub fn take_separator(&mut self) -> bool {
        loop {
            self.correct_keyword(&BETWEEN_STATEMENTS);
            if self.ends_by_layout() {
                return false;
            }
            let semicolon = self.token.span;
            let is_separated = self.take(Kind::Semicolon);
            self.skip_extra_semicolons();
            self.correct_keyword(&BETWEEN_STATEMENTS);
            if self.at_closer() && (is_separated || !self.at_stray()) {
                if self.skip_stray_closer() {
                    continue;
                }
                if is_separated && self.lexer.strict {
                    self.report(|| errors::final_semicolon(semicolon));
                }
                return false;
            }
            if is_separated || self.recover_semicolon() {
                return true;
            }
        }
    }

    /// Takes the `then` or `do` that follows a condition.
    pub fn expect_after(&mut self, condition: ExprId, keyword: Keyword) -> Parsed<()> {
        self.correct_keyword(&[keyword]);
        if !self.at(keyword) || self.following.kind == Kind::Name {
            self.reject_foreign_block()?;
        }
        self.expect_or(keyword, |parser| parser.recover_then_or_do(condition, keyword))
    }

    /// Reads `elif` as `else if`, where the two statements share one `fi`.
    pub fn recover_else_if(&mut self, condition: ExprId, then: Block) -> StatementKind {
        let (word, text) = (self.token.span, self.token_text());
        self.report(|| errors::else_if(word, text));
        let kind = self.compound(Keyword::Fi, Self::conditional);
        let kind = kind.unwrap_or_else(|Reported| self.skip_statement());
        let inner = self.state.statements.alloc(Statement { kind, span: self.span_from(word) });
        StatementKind::If { condition, then, otherwise: Some([inner].into()) }
    }

    fn recover_then_or_do(&mut self, condition: ExprId, keyword: Keyword) -> Parsed<()> {
        let opener = self.opener();
        let mut is_doubtful = opener.follows_error || self.is_cascade();
        if is_doubtful {
            self.resume_here();
        }
        let substitutes = [Keyword::Then.into(), Keyword::Do.into(), Kind::Colon, Kind::Semicolon];
        if self.recover_token(keyword.text(), &substitutes).is_err() {
            self.skip_until(Self::at_boundary);
            let span = self.span_from(self.state.expressions[condition].span);
            self.state.expressions[condition] = Expr { kind: ExprKind::Error, span };
            is_doubtful = true;
        }
        let has_keyword = self.take(Keyword::Then) || self.take(Keyword::Do);
        // If the statement has none of its other keywords, its first word was itself the error.
        if !has_keyword && is_doubtful && self.balance().account_for_missing(opener.closer) {
            return Err(Reported);
        }
        Ok(())
    }

    /// Reads `read x` or `read(x)` as an assignment.
    fn recover_read(&mut self) -> Parsed<StatementKind> {
        let first = self.advance();
        let is_bracketed = self.take(Kind::Open);
        let target = self.expect_name("a variable", Kind::Semicolon)?;
        if is_bracketed {
            self.take(Kind::Close);
        }
        let (whole, file) = (self.span_from(first), self.file);
        self.report(|| errors::read_statement(whole, file.slice(target.span)));
        Ok(StatementKind::Assign(target, self.skip_expression(first)))
    }

    /// Reports a `then` or `do` that starts a statement. If the file has a spare `closer`, only
    /// the start of the statement is missing, and `rest` parses the rest of it.
    fn recover_opener(
        &mut self,
        closer: Keyword,
        rest: fn(&mut Self, ExprId) -> StatementKind,
    ) -> Parsed<StatementKind> {
        let _ = self.expected::<()>("a statement");
        let condition = self.skip_expression(self.token.span);
        if !self.balance().account_for_extra(closer) {
            self.advance();
            return Err(Reported);
        }
        self.compound(closer, |parser| {
            parser.advance();
            Ok(rest(parser, condition))
        })
    }

    /// Reports that no `;` follows a statement, and says whether another statement does.
    fn recover_semicolon(&mut self) -> bool {
        let last = self.previous.span;
        if self.at_statement() && !self.at_stray() {
            self.report_unexpected(|_, _| errors::missing_semicolon(last));
            return true;
        }
        // An error earlier on the line has hidden the `if` or `while` of this word.
        if (self.at(Keyword::Then) || self.at(Keyword::Do)) && self.has_damage_on_line() {
            self.resume_here();
        }
        let _ = self.expected::<()>("`;`");
        self.skip_until(Self::at_boundary);
        !self.at(Kind::Semicolon) && !self.at_closer()
    }

    fn skip_extra_semicolons(&mut self) {
        let first = self.token.span;
        let is_explained = self.has_resumed_at(self.previous.span);
        if self.take(Kind::Semicolon) {
            while self.take(Kind::Semicolon) {}
            let span = self.span_from(first);
            if !is_explained {
                self.report(|| errors::extra_semicolon(span));
            }
        }
    }
}
