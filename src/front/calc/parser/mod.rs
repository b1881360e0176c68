//! This recursive-descent parser has one function for each rule of the grammar. Text that does not
//! fit a rule is left to `recovery`.
//!
//! A rule takes a `mark` where it starts, and calls `finish_rule` where it ends. That gives the span
//! of its text, and tells the `Sink`, which builds the parse tree if someone has asked to see it. A
//! rule that fails gives `Reported`, since its error has been shown and the caller need only go on.

mod habits;
mod recovery;

use la_arena::Arena;

use super::ast::{Action, Expr, ExprId, ExprKind, Program, Statement};
use super::lexer::Lexer;
use super::token::{Infix, KEYWORDS, Kind};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::common::names::{Identifier, Names};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{self, Parsed, Reported};

type Parser<'a, S> = parser::Parser<'a, Lexer<'a>, State, S>;

#[derive(Default)]
struct State {
    expressions: Arena<Expr>,
    broken_uses: Arena<Vec<Identifier>>,
    /// The current statement has read these variables. They are kept in case it has a syntax error.
    uses: Vec<Identifier>,
}

/// `P ::= S*`
pub fn parse(
    file: &SourceFile,
    strict: bool,
    names: &mut Names,
    sink: &mut impl Sink,
    diagnostics: &mut Diagnostics,
) -> Option<Program> {
    Lexer::check_encoding(file, diagnostics)?;
    let lexer = Lexer::new(file, strict, diagnostics);
    let mut parser = Parser::new(file, lexer, names, State::default(), sink);
    let start = parser.mark();
    let mut statements = Vec::new();
    while !parser.at(Kind::End) {
        parser.state.uses.clear();
        statements.push(parser.statement());
    }
    parser.finish_series("P", start);
    let damage = parser.damage("=", KEYWORDS);
    let State { expressions, broken_uses, .. } = parser.state;
    Some(Program { statements, expressions, broken_uses, damage, span: file.span() })
}

impl<S: Sink> Parser<'_, S> {
    /// `S ::= V '=' E ';' | 'print' E ';'`
    fn statement(&mut self) -> Statement {
        let start = self.mark();
        let action = match self.token.kind {
            Kind::Name if self.following.kind == Kind::Equals => {
                let target = self.identifier("V");
                self.advance();
                Action::Assign(target)
            }
            Kind::Print if self.following.kind != Kind::Equals => {
                self.advance();
                Action::Print
            }
            _ => return self.recover_statement(),
        };
        let value = self.value().unwrap_or_else(|Reported| self.skip_statement(start.span));
        Statement { action, value, span: self.finish_rule("S", start) }
    }

    /// `E ';'`
    fn value(&mut self) -> Parsed<ExprId> {
        let value = self.expression()?;
        self.expect_or(Kind::Semicolon, |parser| parser.recover_semicolon(value))?;
        Ok(value)
    }

    /// `E ::= N | V | 'input' | '(' E ')' | '(' E operator E ')'`
    fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.mark();
        let kind = match self.token.kind {
            Kind::Number => self.number()?,
            Kind::Name if !self.at_statement() => {
                let variable = self.identifier("V");
                self.state.uses.push(variable);
                ExprKind::Variable(variable.name)
            }
            Kind::Input if self.following.kind != Kind::Open => {
                self.advance();
                ExprKind::Input
            }
            Kind::Open => self.with_nesting_limit(Self::parenthesized)?,
            _ => return self.recover_expression(),
        };
        let span = self.finish_rule("E", start);
        Ok(self.state.expressions.alloc(Expr { kind, span }))
    }

    /// `'(' E ')' | '(' E operator E ')'`
    fn parenthesized(&mut self) -> Parsed<ExprKind> {
        let open = self.advance();
        let left = self.expression()?;
        let kind = if let Kind::Infix(Infix::Known(operator)) = self.token.kind {
            self.advance();
            ExprKind::Binary(operator, left, self.expression()?)
        } else {
            ExprKind::Group(left)
        };
        self.expect_or(Kind::Close, |parser| parser.recover_close(open, kind))?;
        Ok(kind)
    }

    /// `N ::= ('+' | '-')? digit+`
    fn number(&mut self) -> Parsed<ExprKind> {
        let Ok(number) = self.token_text().parse() else { return self.number_out_of_range() };
        self.token_as("N");
        Ok(ExprKind::Number(number))
    }
}
