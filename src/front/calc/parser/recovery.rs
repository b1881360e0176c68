//! Recovery takes over when the text does not fit the grammar. It works out what was probably
//! meant, reports one error, and resumes at the next statement.

use super::Parser;
use crate::base::diagnostic::closest;
use crate::base::source::Span;
use crate::front::calc::ast::{Action, Expr, ExprId, ExprKind, Statement};
use crate::front::calc::errors;
use crate::front::calc::repair::{Chain, Link};
use crate::front::calc::token::{Infix, Kind};
use crate::front::common::errors as common;
use crate::front::common::names::Identifier;
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Nesting, Parsed, Reported};

impl<S: Sink> Parser<'_, S> {
    /// Reports text that starts no statement, and skips it. If it was meant to assign a variable,
    /// it still does, so that the uses of the variable are not errors too.
    pub(super) fn recover_statement(&mut self) -> Statement {
        let (kind, text) = (self.token.kind, self.token_text());
        let first = self.advance();
        let next = self.token;
        let mut action = Action::Print;
        if kind == Kind::Name && self.skip_habit(first) {
            return Statement {
                action,
                value: self.broken_value(first),
                span: self.span_from(first),
            };
        }
        match (kind, next.kind) {
            (Kind::Print | Kind::Input, Kind::Equals) => {
                self.report(|| errors::keyword_as_name(first, text));
            }
            (Kind::Input, Kind::Name) if !self.at_statement() => {
                let name = self.token_text();
                action = Action::Assign(self.identifier("V"));
                self.report(|| errors::input_statement(first.to(next.span), name));
            }
            (Kind::Name, _) if closest(text, ["print"]).is_some() => {
                self.report(|| errors::misspelt_print(first, text));
            }
            (Kind::Name, Kind::Name) if self.at_statement() && !self.at_new_line() => {
                self.report(|| errors::declaration(first, text, next.span));
            }
            (Kind::Name, _) => {
                action = Action::Assign(Identifier { name: self.names.intern(text), span: first });
                self.report_unexpected(|_, found| errors::missing_equals(first, next.kind, found));
            }
            (Kind::Error, _) => {}
            _ => self.report(|| errors::expected_statement(kind, first, text)),
        }
        Statement { action, value: self.skip_statement(first), span: self.span_from(first) }
    }

    /// Skips the rest of a statement with an error, and gives a node to stand for its value.
    pub(super) fn skip_statement(&mut self, first: Span) -> ExprId {
        self.skip_to_next_statement();
        self.broken_value(first)
    }

    /// A stray `;` or `print` may lie within a statement, so it takes two signs to trust that a new
    /// one starts.
    pub(super) fn skip_to_next_statement(&mut self) {
        self.skip_until(|parser| match parser.previous.kind {
            Kind::Semicolon => parser.at_statement() || parser.at_new_line(),
            _ => parser.at_statement() && parser.at_new_line(),
        });
    }

    fn broken_value(&mut self, first: Span) -> ExprId {
        let uses = std::mem::take(&mut self.state.uses);
        let kind = ExprKind::Error(self.state.broken_uses.alloc(uses));
        self.state.expressions.alloc(Expr { kind, span: self.span_from(first) })
    }

    /// Reports that no `;` follows `value`. The statement stands if the `;` was only left out.
    pub(super) fn recover_semicolon(&mut self, value: ExprId) -> Parsed<()> {
        let (last, next) = (self.previous.span, self.token.span);
        match self.token.kind {
            Kind::Infix(_) => self.reject_chain(Chain::new(None, self.span_of(value))),
            Kind::Close => self.fail(|| errors::unopened_parenthesis(next)),
            _ if self.at_statement() || self.at(Kind::Name) && self.at_new_line() => {
                self.report(|| errors::missing_semicolon(last));
                Ok(())
            }
            kind if kind.starts_expression() && !self.at_new_line() => self.missing_operator(),
            _ => self.expected("`;`"),
        }
    }

    /// Reports text that starts no expression.
    pub(super) fn recover_expression(&mut self) -> Parsed<ExprId> {
        let following = self.following.span;
        match self.token.kind {
            Kind::Input => self.fail(|| errors::input_with_parentheses(following)),
            Kind::Infix(Infix::Minus) => self.with_nesting_limit(Self::reject_negation),
            Kind::Infix(_) if self.previous.kind == Kind::Open => {
                let operator = self.token.span;
                self.fail(|| errors::prefix_operator(operator))
            }
            _ => self.expected("an expression"),
        }
    }

    /// Reports that no `)` closes `open`. `inside` is what the parentheses hold so far.
    pub(super) fn recover_close(&mut self, open: Span, inside: ExprKind) -> Parsed<()> {
        let last = self.previous.span;
        match (self.token.kind, inside) {
            (Kind::Infix(_), ExprKind::Group(first)) => {
                self.reject_chain(Chain::new(Some(open), self.span_of(first)))
            }
            (Kind::Infix(_), ExprKind::Binary(operator, left, right)) => {
                let [left, operand] = [left, right].map(|id| self.span_of(id));
                let span = Span::new(left.end, operand.start);
                let mut chain = Chain::new(Some(open), left);
                chain.links.push(Link { infix: Infix::Known(operator), span, operand });
                self.reject_chain(chain)
            }
            _ if self.at(Kind::Semicolon) || self.at_statement() => {
                self.fail(|| errors::unclosed_parenthesis(open, last))
            }
            (kind, _) if kind.starts_expression() => self.missing_operator(),
            (_, ExprKind::Group(_)) => self.expected("`+`, `*` or `)`"),
            _ => self.expected("`)`"),
        }
    }

    pub(super) fn number_out_of_range<T>(&mut self) -> Parsed<T> {
        let number = self.token.span;
        self.fail(|| common::literal_out_of_range(number, 64))
    }

    /// Runs a rule whose first token opens one more level of nesting, unless that is too deep.
    pub(super) fn with_nesting_limit<T>(
        &mut self,
        rule: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.nested(Nesting::Expression, rule).unwrap_or_else(|| {
            let open = self.advance();
            self.fail(|| common::nested_too_deep(open))
        })
    }

    /// Says whether a new statement starts here, or the file ends.
    pub(super) fn at_statement(&self) -> bool {
        match self.token.kind {
            Kind::End => true,
            Kind::Print => {
                !matches!(self.following.kind, Kind::Semicolon | Kind::Close | Kind::Infix(_))
            }
            Kind::Name => self.following.kind == Kind::Equals,
            _ => false,
        }
    }

    /// Reads `'-' E`, which the language lacks, so that the error can show a repair.
    fn reject_negation(&mut self) -> Parsed<ExprId> {
        let minus = self.advance();
        let operand = self.expression().map(|id| self.span_of(id))?;
        let text = self.file.slice(operand);
        self.fail(|| errors::negation(minus, operand, text))
    }

    /// Reads `(operator E)*`, which the language lacks, so that the error can show a repair.
    fn reject_chain(&mut self, mut chain: Chain) -> Parsed<()> {
        while let Kind::Infix(infix) = self.token.kind {
            let span = self.advance();
            let operand = self.expression().map(|id| self.span_of(id))?;
            chain.links.push(Link { infix, span, operand });
        }
        chain.close = self.at(Kind::Close).then_some(self.token.span);
        let file = self.file;
        self.fail(|| errors::bad_chain(file, &chain))
    }

    /// Reports an operand that comes right after another.
    fn missing_operator<T>(&mut self) -> Parsed<T> {
        let (last, next) = (self.previous, self.token);
        if last.kind == Kind::Name && next.kind == Kind::Open && last.span.end == next.span.start {
            return self.fail(|| errors::call(last.span));
        }
        self.fail(|| errors::missing_operator(last.span, next.span))
    }

    fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        // What is missing before the next statement belongs at the end of this one.
        let place =
            if self.at_statement() { self.previous.span.end_point() } else { self.token.span };
        self.report_unexpected(|_, found| errors::expected(wanted, place, found));
        Err(Reported)
    }

    fn span_of(&self, id: ExprId) -> Span {
        self.state.expressions[id].span
    }
}
