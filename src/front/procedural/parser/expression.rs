//! These rules parse expressions and constants.

use super::{Parsed, Parser, Wanted};
use crate::front::common::names::Identifier;
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::Nesting;
use crate::front::procedural::ast::{Constant, Expr, ExprKind, Operation, Operator, Place, Unary};
use crate::front::procedural::token::{Keyword, Kind, MINUS, PLUS, POWER};
use crate::middle::core_tree::Arithmetic;

impl<S: Sink> Parser<'_, S> {
    /// `Expr ::= Sum (('=' | '<>' | '<' | '<=' | '>' | '>=') Sum)?`
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        let start = self.mark();
        let left = self.sum()?;
        let comparison = self.operation(|it| matches!(it, Operator::Comparison(_)), Self::sum)?;
        self.finish_rule("Expr", start);
        Ok(chain(left, Vec::from_iter(comparison)))
    }

    /// `Sum ::= Product (('+' | '-' | 'or') Product)*`
    fn sum(&mut self) -> Parsed<Expr> {
        use {Arithmetic::*, Operator::Or};
        self.series("Sum", Self::product, |it| {
            matches!(it, Operator::Arithmetic(Add | Subtract) | Or)
        })
    }

    /// `Product ::= Unary (('*' | '/' | 'mod' | 'and') Unary)*`
    fn product(&mut self) -> Parsed<Expr> {
        use {Arithmetic::Multiply, Operator::And};
        self.series("Product", Self::unary, |it| {
            matches!(it, Operator::Arithmetic(Multiply) | Operator::Division(_) | And)
        })
    }

    /// `Unary ::= ('-' | '+' | 'not') Unary | Primary ('**' Unary)?`
    fn unary(&mut self) -> Parsed<Expr> {
        let (kind, span) = self.rule("Unary", |p| match p.token.kind {
            MINUS => p.prefixed(Unary::Minus, Self::inner_unary),
            PLUS => p.prefixed(Unary::Plus, Self::inner_unary),
            Kind::Keyword(Keyword::Not) => p.prefixed(Unary::Not, Self::inner_unary),
            _ => {
                let base = p.primary()?;
                let power = p.operation(|it| Kind::Operator(it) == POWER, Self::inner_unary)?;
                Ok(chain(base, Vec::from_iter(power)).kind)
            }
        })?;
        Ok(Expr { kind, span })
    }

    /// `Primary ::= Integer | Character | Place | Call | 'read' | 'eof' | '(' Expr ')'`
    /// `          | ('succ' | 'pred' | 'ord' | 'chr') '(' Expr ')'`
    fn primary(&mut self) -> Parsed<Expr> {
        let (kind, span) = self.rule("Primary", |p| match p.token.kind {
            Kind::Number | Kind::Character | Kind::Error => Ok(p.literal()),
            Kind::Keyword(Keyword::Read | Keyword::Eof) => Ok(p.literal()),
            Kind::Name if p.following.kind == Kind::Open => {
                p.call().map(|(name, arguments)| ExprKind::Call(name, arguments))
            }
            Kind::Name => p.place().map(ExprKind::Place),
            Kind::Open => Ok(ExprKind::Group(Box::new(p.group()?))),
            Kind::Keyword(Keyword::Succ) => p.prefixed(Unary::Succ, Self::group),
            Kind::Keyword(Keyword::Pred) => p.prefixed(Unary::Pred, Self::group),
            Kind::Keyword(Keyword::Ord) => p.prefixed(Unary::Ord, Self::group),
            Kind::Keyword(Keyword::Chr) => p.prefixed(Unary::Chr, Self::group),
            _ => p.stuck(Wanted::Expression),
        })?;
        Ok(Expr { kind, span })
    }

    /// `Constant ::= ('-' | '+')? (Integer | Name) | Character`
    pub(super) fn constant(&mut self) -> Parsed<Constant> {
        let (kind, span) = self.rule("Constant", |p| match p.token.kind {
            MINUS => p.prefixed(Unary::Minus, Self::unsigned_constant),
            PLUS => p.prefixed(Unary::Plus, Self::unsigned_constant),
            Kind::Character => Ok(p.literal()),
            _ => Ok(p.unsigned_constant()?.kind),
        })?;
        Ok(Expr { kind, span })
    }

    /// `Integer | Name`
    fn unsigned_constant(&mut self) -> Parsed<Constant> {
        let span = self.token.span;
        if self.at(Kind::Number) || self.at(Kind::Error) {
            return Ok(Expr { kind: self.literal(), span });
        }
        let name = self.name_or(Wanted::Constant)?;
        Ok(Expr { kind: ExprKind::Place(Place { name, indices: Vec::new(), span }), span })
    }

    /// `Place ::= Name ('[' Expr (',' Expr)* ']')*`
    pub(super) fn place(&mut self) -> Parsed<Place> {
        let start = self.mark();
        let name = self.name()?;
        let mut indices = Vec::new();
        while self.take(Kind::OpenBracket) {
            indices.extend(self.list(Self::inner_expression, Kind::Comma)?);
            self.expect(Kind::CloseBracket)?;
        }
        Ok(Place { name, indices, span: self.finish_rule("Place", start) })
    }

    /// `Call ::= Name ('(' (Expr (',' Expr)*)? ')')?`
    pub(super) fn call(&mut self) -> Parsed<(Identifier, Vec<Expr>)> {
        let call = self.rule("Call", |p| {
            Ok((p.name()?, p.optional_list(Self::inner_expression, Kind::Comma)?))
        });
        Ok(call?.0)
    }

    /// `'(' Expr ')'`
    fn group(&mut self) -> Parsed<Expr> {
        self.parenthesized(Self::inner_expression)
    }

    fn inner_expression(&mut self) -> Parsed<Expr> {
        self.deeper(Nesting::Expression, Self::expression)
    }

    fn inner_unary(&mut self) -> Parsed<Expr> {
        self.deeper(Nesting::Expression, Self::unary)
    }

    /// Takes an expression that is one token.
    fn literal(&mut self) -> ExprKind {
        let text = self.token_text();
        self.advance();
        match self.previous.kind {
            Kind::Number => ExprKind::Integer(text.parse().unwrap_or(u64::MAX)),
            Kind::Character => ExprKind::Character(text.as_bytes()[1]),
            Kind::Keyword(Keyword::Read) => ExprKind::Read,
            Kind::Keyword(Keyword::Eof) => ExprKind::Eof,
            _ => ExprKind::Error,
        }
    }

    /// Takes a prefix, and then its operand.
    fn prefixed(&mut self, prefix: Unary, operand: Rule<Self>) -> Parsed<ExprKind> {
        self.advance();
        Ok(ExprKind::Unary(prefix, Box::new(operand(self)?)))
    }

    /// `operand (operator operand)*`
    fn series(&mut self, name: &'static str, operand: Rule<Self>, joins: Joins) -> Parsed<Expr> {
        let start = self.mark();
        let first = operand(self)?;
        let mut operations = Vec::new();
        while let Some(operation) = self.operation(joins, operand)? {
            operations.push(operation);
        }
        self.finish_rule(name, start);
        Ok(chain(first, operations))
    }

    /// `(operator operand)?`
    fn operation(&mut self, joins: Joins, operand: Rule<Self>) -> Parsed<Option<Operation>> {
        let Some(operator) = self.token.kind.operator().filter(|&it| joins(it)) else {
            return Ok(None);
        };
        Ok(Some(Operation { operator, span: self.advance(), operand: operand(self)? }))
    }
}

type Rule<P> = fn(&mut P) -> Parsed<Expr>;
/// This says which operators belong to a rule.
type Joins = fn(Operator) -> bool;

fn chain(first: Expr, operations: Vec<Operation>) -> Expr {
    let Some(last) = operations.last() else { return first };
    let span = first.span.to(last.operand.span);
    Expr { kind: ExprKind::Chain(Box::new(first), operations), span }
}
