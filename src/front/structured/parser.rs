//! A recursive-descent parser, with one function for each rule of the grammar. Mistakes are not
//! handled here: see `common::recovery`, and this language's table in `habits.rs`.

use la_arena::Arena;

use super::ast::{
    Addend, Block, Expr, ExprId, ExprKind, Operator, Program, Statement, StatementId, StatementKind,
};
use super::errors;
use super::lexer::{Keyword, Kind};
use crate::base::source::Span;
use crate::front::common::errors::literal_out_of_range;
use crate::front::common::grammar::{self, Grammar, Listener, Wanted};
use crate::front::common::parser::Nesting;

type Parser<'a, S> = grammar::Parser<'a, Kind, S>;

#[derive(Default)]
pub struct Arenas {
    statements: Arena<Statement>,
    expressions: Arena<Expr>,
}

impl Grammar for Kind {
    type Tree = Program;
    type State = Arenas;

    /// `Tiny ::= 'program' Name ':' Statements 'end' Name '.'`
    fn program(p: &mut Parser<impl Listener<Kind>>) -> Program {
        let start = p.mark();
        p.expect(Keyword::Program);
        let name = p.name(Wanted::Name("the program's name"));
        p.expect(Kind::Colon);
        let body = p.statements();
        p.expect(Keyword::End);
        let end_name = p.name(Wanted::EndName(name.span));
        p.expect(Kind::Dot);
        p.expect_end_of_file();
        let span = p.finish_rule("Tiny", start);
        let Arenas { statements, expressions } = std::mem::take(&mut p.state);
        let names = std::mem::take(p.names);
        Program { name, body, end_name, names, statements, expressions, span }
    }
}

impl<S: Listener<Kind>> Parser<'_, S> {
    /// `Statements ::= Statement (';' Statement)* ';'?`
    fn statements(&mut self) -> Block {
        use Keyword::*;
        let start = self.mark();
        let mut statements = vec![self.statement()];
        let mut second = None;
        while self.take(Kind::Semicolon) {
            self.repeat_from(*second.get_or_insert(self.mark()));
            if let Kind::Keyword(Else | Fi | Od | End) | Kind::End = self.token.kind {
                self.refuse_if_strict(self.previous.span, errors::final_semicolon);
                break;
            }
            statements.push(self.statement());
        }
        if statements.len() > 1 {
            self.finish_series("Statement", start);
        }
        statements.into()
    }

    /// `Statement ::= Assignment | 'output' Expression | Conditional | Loop`
    fn statement(&mut self) -> StatementId {
        let (kind, span) = self.rule("Statement", |p| match p.token.kind {
            Kind::Keyword(Keyword::Assign) => p.assignment(),
            Kind::Keyword(Keyword::Output) => {
                p.advance();
                StatementKind::Output(p.expression())
            }
            Kind::Keyword(Keyword::If) => p.deeper(Nesting::Statement, Self::conditional),
            Kind::Keyword(Keyword::While) => p.deeper(Nesting::Statement, Self::repetition),
            _ => {
                p.error_token("a statement");
                StatementKind::Error
            }
        });
        self.state.statements.alloc(Statement { kind, span })
    }

    /// `Assignment ::= 'assign' Name ':=' Expression`
    fn assignment(&mut self) -> StatementKind {
        self.expect(Keyword::Assign);
        let target = self.name(Wanted::Name("a variable"));
        self.expect(Kind::Becomes);
        StatementKind::Assign(target, self.expression())
    }

    /// `Conditional ::= 'if' Expression 'then' Statements ('else' Statements)? 'fi'`
    fn conditional(&mut self) -> StatementKind {
        let opener = self.advance();
        let condition = self.expression();
        self.expect(Keyword::Then);
        let then = self.statements();
        let otherwise = self.take(Keyword::Else).then(|| self.statements());
        if otherwise.is_none() && self.at(Keyword::Fi) {
            self.refuse_if_strict(self.token.span, |fi| errors::missing_else(fi, opener));
        }
        self.expect(Keyword::Fi);
        StatementKind::If { condition, then, otherwise }
    }

    /// `Loop ::= 'while' Expression 'do' Statements 'od'`
    fn repetition(&mut self) -> StatementKind {
        self.expect(Keyword::While);
        let condition = self.expression();
        self.expect(Keyword::Do);
        let body = self.statements();
        self.expect(Keyword::Od);
        StatementKind::While { condition, body }
    }

    /// `Expression ::= Term ('=' Term)?`
    fn expression(&mut self) -> ExprId {
        let start = self.mark();
        let mut expression = self.term();
        if self.take(Kind::Equals) {
            let right = self.term();
            expression = self.add(ExprKind::Equal(expression, right), self.span_from(start.span));
        }
        self.finish_rule("Expression", start);
        expression
    }

    /// `Term ::= Factor (('+' | '-') Factor)*`
    fn term(&mut self) -> ExprId {
        let start = self.mark();
        let first = self.factor();
        let mut span = self.finish_rule("Term", start);
        let mut addends = Vec::new();
        while let Kind::Operator(operator) = self.token.kind {
            let operator_span = self.advance();
            addends.push(Addend { operator, operator_span, operand: self.factor() });
            span = self.finish_rule("Term", start);
        }
        if addends.is_empty() {
            first
        } else {
            self.add(ExprKind::Sum(first, addends.into()), span)
        }
    }

    /// `Factor ::= '-' Factor | 'not' Factor | Name | 'read' | Integer | '(' Expression ')'`
    fn factor(&mut self) -> ExprId {
        let (kind, span) = self.rule("Factor", |p| match p.token.kind {
            Kind::Operator(Operator::Subtract) if p.at_least_integer() => p.least_integer(),
            Kind::Operator(Operator::Subtract) => ExprKind::Negate(p.prefixed()),
            Kind::Keyword(Keyword::Not) => ExprKind::Not(p.prefixed()),
            Kind::Name => ExprKind::Variable(p.identifier("Name").name),
            Kind::Keyword(Keyword::Read) => {
                p.advance();
                ExprKind::Read
            }
            Kind::Number => p.integer(),
            Kind::Open => ExprKind::Group(p.deeper(Nesting::Expression, Self::parenthesized)),
            _ => {
                p.error_token("an expression");
                ExprKind::Error
            }
        });
        self.add(kind, span)
    }

    /// `('-' | 'not') Factor`
    fn prefixed(&mut self) -> ExprId {
        self.advance();
        // `not (…)` is one level of nesting, not two.
        if self.at(Kind::Open) {
            self.factor()
        } else {
            self.deeper(Nesting::Expression, Self::factor)
        }
    }

    /// `'(' Expression ')'`
    fn parenthesized(&mut self) -> ExprId {
        self.expect(Kind::Open);
        let inner = self.expression();
        self.expect(Kind::Close);
        inner
    }

    /// `Integer ::= digit+`
    fn integer(&mut self) -> ExprKind {
        let digits = self.advance();
        self.file.slice(digits).parse().map(ExprKind::Number).unwrap_or_else(|_| {
            self.lexer.diagnostics.error(|| literal_out_of_range(digits, 64));
            ExprKind::Error
        })
    }

    /// `'-' '9223372036854775808'`, whose digits would be out of range without the sign.
    fn least_integer(&mut self) -> ExprKind {
        self.advance();
        self.token_as("Factor");
        ExprKind::Number(i64::MIN)
    }

    fn at_least_integer(&self) -> bool {
        self.following.kind == Kind::Number
            && self.file.slice(self.following.span).parse() == Ok(i64::MIN.unsigned_abs())
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.state.expressions.alloc(Expr { kind, span })
    }
}
