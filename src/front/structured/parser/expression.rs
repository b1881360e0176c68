//! The rules for expressions.

use super::{Parsed, Parser, Reported, spelling};
use crate::base::source::Span;
use crate::front::MAX_NESTING;
use crate::front::common::errors as common;
use crate::front::structured::ast::{Addend, Expr, ExprId, ExprKind, Operator};
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::lexer::{Keyword, Kind, Token};

impl Parser<'_> {
    /// An expression that is not part of another. A mistake in it spoils no more than itself.
    pub(super) fn whole_expression(&mut self) -> ExprId {
        let first = self.token.span;
        self.expression_depth = 0;
        match self.expression() {
            Ok(_) if self.token.kind == Kind::Close => {
                let close = self.token.span;
                self.report(|| errors::unopened_parenthesis(close));
                self.skip_expression(first)
            }
            Ok(expression) => expression,
            Err(Reported) => self.skip_expression(first),
        }
    }

    /// Skips what is left of a faulty expression, and gives a node to stand for it.
    pub(super) fn skip_expression(&mut self, first: Span) -> ExprId {
        self.skip_to_boundary();
        self.add(ExprKind::Error, first)
    }

    /// `Expression ::= Term ('=' Term)?`
    fn expression(&mut self) -> Parsed<ExprId> {
        let first = self.token.span;
        let left = self.term()?;
        let Token { kind: symbol, span: equals } = self.token;
        match symbol {
            Kind::Equals => {}
            Kind::Becomes => self.blame_token(|| errors::becomes_in_comparison(equals)),
            Kind::Unequal => return self.inequality(left),
            _ => return Ok(left),
        }
        self.advance();
        let right = self.term()?;
        if matches!(self.token.kind, Kind::Equals | Kind::Unequal) {
            let second = self.token.span;
            return self.fail(|| errors::chained_equals(equals, second));
        }
        // Nobody can tell whether a misplaced `:=` was meant to give a boolean.
        let kind =
            if symbol == Kind::Equals { ExprKind::Equal(left, right) } else { ExprKind::Error };
        Ok(self.add(kind, first))
    }

    /// `Term ::= Factor (('+' | '-') Factor)*`
    fn term(&mut self) -> Parsed<ExprId> {
        let span = self.token.span;
        let first = self.factor()?;
        let mut addends = Vec::new();
        while let Kind::Operator(operator) = self.token.kind {
            let operator_span = self.advance().span;
            addends.push(Addend { operator, operator_span, operand: self.factor()? });
        }
        if self.at_foreign_operator() {
            let (operator, text) = (self.token.span, self.text(self.token.span));
            return self.fail(|| errors::foreign_operator(operator, text));
        }
        Ok(if addends.is_empty() {
            first
        } else {
            self.add(ExprKind::Sum(first, addends.into()), span)
        })
    }

    /// `Factor ::= '-' Factor | 'not' Factor | Name | 'read' | Integer | '(' Expression ')'`
    fn factor(&mut self) -> Parsed<ExprId> {
        if self.token.kind == Kind::Name && self.following.kind == Kind::Open {
            self.respell(&[Keyword::Not]);
        }
        let span = self.token.span;
        let kind = match self.token.kind {
            Kind::Keyword(keyword) if self.is_demoted(keyword) => ExprKind::Error,
            Kind::Operator(Operator::Subtract) if self.at_least_integer() => {
                self.advance();
                ExprKind::Number(i64::MIN)
            }
            Kind::Operator(Operator::Subtract) => return self.prefixed(ExprKind::Negate),
            Kind::Keyword(Keyword::Not) => return self.prefixed(ExprKind::Not),
            Kind::Name if !self.at_assignment_on_new_line() => {
                ExprKind::Variable(self.names.intern(self.text(span)))
            }
            Kind::Keyword(Keyword::Read) if self.following.kind == Kind::Open => {
                let open = self.following.span;
                return self.fail(|| errors::read_with_parentheses(open));
            }
            Kind::Keyword(Keyword::Read) => ExprKind::Read,
            Kind::Number => self.text(span).parse().map_or_else(
                |_| {
                    self.report(|| common::literal_out_of_range(span, 64));
                    ExprKind::Error
                },
                ExprKind::Number,
            ),
            Kind::Open => return self.parenthesized(),
            _ => return self.expected("an expression"),
        };
        self.advance();
        Ok(self.add(kind, span))
    }

    /// `'-' Factor | 'not' Factor`
    fn prefixed(&mut self, build: fn(ExprId) -> ExprKind) -> Parsed<ExprId> {
        let span = self.advance().span;
        // `not (…)` is one level of nesting, not two.
        let operand = match self.token.kind {
            Kind::Open => self.parenthesized()?,
            _ => self.deeper(span, Self::factor)?,
        };
        Ok(self.add(build(operand), span))
    }

    /// `'(' Expression ')'`
    fn parenthesized(&mut self) -> Parsed<ExprId> {
        let open = self.advance().span;
        let inner = self.deeper(open, Self::expression)?;
        if self.take(Kind::Close) {
            Ok(self.add(ExprKind::Group(inner), open))
        } else if self.at_boundary() {
            let last = self.previous;
            self.fail(|| errors::unclosed_parenthesis(open, last))
        } else {
            self.expected("an operator or `)`")
        }
    }

    fn deeper(&mut self, span: Span, rule: fn(&mut Self) -> Parsed<ExprId>) -> Parsed<ExprId> {
        if self.expression_depth == MAX_NESTING {
            return self.give_up(common::nested_too_deep(span));
        }
        self.expression_depth += 1;
        let inner = rule(self)?;
        self.expression_depth -= 1;
        Ok(inner)
    }

    /// `'<>' Term`, which the language lacks. It is read only to be repaired.
    #[cold]
    fn inequality(&mut self, left: ExprId) -> Parsed<ExprId> {
        let operator = self.advance().span;
        let right = self.term()?;
        let (file, operands) = (self.lexer.file, [left, right].map(|id| self.expressions[id].span));
        self.report(|| errors::inequality(file, operator, operands));
        Ok(self.add(ExprKind::Error, operands[0]))
    }

    fn at_least_integer(&self) -> bool {
        self.following.kind == Kind::Number
            && self.text(self.following.span).parse() == Ok(i64::MIN.unsigned_abs())
    }

    #[inline]
    fn at_foreign_operator(&self) -> bool {
        match self.token.kind {
            Kind::Foreign => true,
            Kind::Name => spelling::is_foreign_operator(self.text(self.token.span)),
            _ => false,
        }
    }

    /// Adds an expression that runs from `first` to the last token taken.
    #[inline]
    fn add(&mut self, kind: ExprKind, first: Span) -> ExprId {
        self.expressions.alloc(Expr { kind, span: self.span_from(first) })
    }
}
