//! A recursive-descent parser, with one function for each rule of the grammar.
//!
//! `rule` names a nonterminal for the parse tree, and gives the span of its text. Mistakes are not
//! handled here: see `common::recovery`, and this language's table in `habits.rs`.

use la_arena::Arena;

use super::ast::{Action, Expr, ExprId, ExprKind, Program, Statement};
use super::lexer::Kind;
use crate::front::common::errors::literal_out_of_range;
use crate::front::common::grammar::{self, Grammar, Listener};
use crate::front::common::parser::Nesting;

type Parser<'a, S> = grammar::Parser<'a, Kind, S>;

impl Grammar for Kind {
    type Tree = Program;
    type State = Arena<Expr>;

    /// `P ::= S*`
    fn program(parser: &mut Parser<impl Listener<Kind>>) -> Program {
        let start = parser.mark();
        let statements = parser.many(|_| true, Parser::statement);
        parser.finish_series("P", start);
        let expressions = std::mem::take(&mut parser.state);
        Program { statements, expressions, span: parser.file.span() }
    }
}

impl<S: Listener<Kind>> Parser<'_, S> {
    /// `S ::= V '=' E ';' | 'print' E ';'`
    fn statement(&mut self) -> Statement {
        let ((action, value), span) = self.rule("S", |p| {
            let action = if p.at(Kind::Name) {
                let target = p.identifier("V");
                p.expect(Kind::Equals);
                Action::Assign(target)
            } else if p.take(Kind::Print) {
                Action::Print
            } else {
                p.error_token("a statement");
                let error = Expr { kind: ExprKind::Error, span: p.previous.span };
                return (Action::Print, p.state.alloc(error));
            };
            let value = p.expression();
            p.expect(Kind::Semicolon);
            (action, value)
        });
        Statement { action, value, span }
    }

    /// `E ::= N | V | 'input' | '(' E ')' | '(' E operator E ')'`
    fn expression(&mut self) -> ExprId {
        let (kind, span) = self.rule("E", |p| match p.token.kind {
            Kind::Number => p.number(),
            Kind::Name => ExprKind::Variable(p.identifier("V").name),
            Kind::Input => {
                p.advance();
                ExprKind::Input
            }
            Kind::Open => p.deeper(Nesting::Expression, Self::parenthesized),
            _ => {
                p.error_token("an expression");
                ExprKind::Error
            }
        });
        self.state.alloc(Expr { kind, span })
    }

    /// `'(' E ')' | '(' E operator E ')'`
    fn parenthesized(&mut self) -> ExprKind {
        self.expect(Kind::Open);
        let left = self.expression();
        let kind = if let Kind::Operator(operator) = self.token.kind {
            self.advance();
            ExprKind::Binary(operator, left, self.expression())
        } else {
            ExprKind::Group(left)
        };
        self.expect(Kind::Close);
        kind
    }

    /// `N ::= ('+' | '-')? digit+`
    fn number(&mut self) -> ExprKind {
        let span = self.token_as("N");
        self.file.slice(span).parse().map(ExprKind::Number).unwrap_or_else(|_| {
            self.lexer.diagnostics.error(|| literal_out_of_range(span, 64));
            ExprKind::Error
        })
    }
}
