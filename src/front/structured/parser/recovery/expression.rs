//! These methods recover from errors within expressions.

use super::spelling;
use crate::base::source::Span;
use crate::front::common::errors as common;
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Nesting, Parsed, Reported};
use crate::front::structured::ast::{ExprId, ExprKind};
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::parser::state::Parser;
use crate::front::structured::token::{Keyword, Kind};

impl<S: Sink> Parser<'_, S> {
    /// Parses an expression that is not part of another, so that an error spoils nothing around it.
    pub fn with_recovery(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<ExprId>) -> ExprId {
        let first = self.token.span;
        match rule(self) {
            Ok(_) if self.at(Kind::Close) => {
                let close = self.token.span;
                self.report(|| errors::unopened_parenthesis(close));
                self.skip_expression(first)
            }
            Ok(expression) => expression,
            Err(Reported) => self.skip_expression(first),
        }
    }

    /// Skips the rest of an expression with an error, and gives a node to stand for it.
    pub(super) fn skip_expression(&mut self, first: Span) -> ExprId {
        self.skip_until(Self::at_boundary);
        self.add(ExprKind::Error, first)
    }

    /// Runs a rule within the level of nesting that `opener` adds, unless that is too deep.
    pub fn with_nesting_limit(
        &mut self,
        opener: Span,
        rule: fn(&mut Self) -> Parsed<ExprId>,
    ) -> Parsed<ExprId> {
        let parsed = self.nested(Nesting::Expression, rule);
        parsed.unwrap_or_else(|| self.give_up(common::nested_too_deep(opener)))
    }

    /// Gives the kind of the token that starts a factor, or `Error` if its neighbours rule that
    /// out.
    pub fn peek_factor(&mut self) -> Kind {
        if self.following.kind == Kind::Open {
            self.correct_keyword(&[Keyword::Not]);
        }
        match (self.token.kind, self.following.kind) {
            _ if self.at_keyword_as_name() => Kind::Error,
            (Kind::Name, Kind::Becomes) if self.at_new_line() => Kind::Error,
            (Kind::Keyword(Keyword::Read), Kind::Open) => Kind::Error,
            (kind, _) => kind,
        }
    }

    pub fn recover_factor(&mut self) -> Parsed<ExprKind> {
        if self.at_keyword_as_name() {
            self.advance();
            Ok(ExprKind::Error)
        } else if self.at(Keyword::Read) {
            let open = self.following.span;
            self.fail(|| errors::read_with_parentheses(open))
        } else if self.previous.kind == Kind::Open
            && matches!(self.token.kind, Kind::Operator(_) | Kind::Equals)
        {
            let operator = self.token.span;
            self.fail(|| errors::prefix_operator(operator))
        } else {
            self.expected("an expression")
        }
    }

    /// Reports that no `)` closes `open`.
    pub fn recover_close(&mut self, open: Span) -> Parsed<()> {
        if !self.at_boundary() {
            return self.expected("an operator or `)`");
        }
        let last = self.previous.span;
        self.fail(|| errors::unclosed_parenthesis(open, last))
    }

    pub fn number_out_of_range(&mut self, digits: Span) -> ExprKind {
        self.report(|| common::literal_out_of_range(digits, 64));
        ExprKind::Error
    }

    /// Checks that no operator follows a whole expression. `after_term` is the token after the
    /// expression's first term, so it is the `=` if the expression is a comparison.
    pub fn expect_no_operator(&mut self, expression: ExprId, after_term: Span) -> Parsed<ExprId> {
        let next = self.token.span;
        let has_compared = next != after_term;
        match self.token.kind {
            Kind::Equals | Kind::Unequal if has_compared => {
                self.fail(|| errors::chained_equals(after_term, next))
            }
            Kind::Unequal | Kind::Becomes if !has_compared => self.recover_comparison(expression),
            _ => self.reject_foreign_operator().map(|()| expression),
        }
    }

    /// Reads the rest of `a <> b` or `a := b`. Its type is unknown, so it causes no type error.
    fn recover_comparison(&mut self, left: ExprId) -> Parsed<ExprId> {
        let is_becomes = self.at(Kind::Becomes);
        if is_becomes {
            self.report_unexpected(|span, _| errors::becomes_in_comparison(span));
        }
        let operator = self.advance();
        let right = self.term()?;
        let operands = [left, right].map(|id| self.state.expressions[id].span);
        if is_becomes {
            self.expect_no_operator(right, operator)?;
        } else {
            self.reject_foreign_operator()?;
            let file = self.file;
            self.report(|| errors::inequality(file, operator, operands));
        }
        Ok(self.add(ExprKind::Error, operands[0]))
    }

    fn reject_foreign_operator(&mut self) -> Parsed<()> {
        if self.at(Kind::Foreign)
            || self.at(Kind::Name) && spelling::is_foreign_operator(self.token_text())
        {
            let (operator, text) = (self.token.span, self.token_text());
            return self.fail(|| errors::foreign_operator(operator, text));
        }
        Ok(())
    }

    /// Says whether the next token is a keyword that has already been reported for use as a name.
    fn at_keyword_as_name(&self) -> bool {
        self.state.recovery.keywords_as_names.iter().any(|&keyword| self.at(keyword))
    }
}
