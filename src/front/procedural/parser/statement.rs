//! These rules parse statements.

use super::{Parsed, Parser};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::Nesting;
use crate::front::procedural::ast::{
    Arm, CountingFor, Direction, Expr, ExprKind, GeneralFor, Statement, StatementKind,
};
use crate::front::procedural::lexer::unescape;
use crate::front::procedural::token::{Keyword, Kind};

impl<S: Sink> Parser<'_, S> {
    /// `Block ::= 'begin' Statements 'end'`
    pub(super) fn block(&mut self) -> Parsed<Statement> {
        let (body, span) = self.rule("Block", |p| p.between(Keyword::Begin, Keyword::End))?;
        Ok(Statement { kind: StatementKind::Block(body), span })
    }

    /// `opener Statements closer`, where `Statements ::= Statement (';' Statement)*`
    fn between(&mut self, opener: Keyword, closer: Keyword) -> Parsed<Vec<Statement>> {
        self.expect(opener)?;
        let start = self.mark();
        let statements = self.list(Self::statement, Kind::Semicolon)?;
        self.finish_series("Statements", start);
        self.expect(closer)?;
        Ok(statements)
    }

    /// `Statement ::= Simple | Block | 'exit' | 'return' Expr? | ε | …`
    fn statement(&mut self) -> Parsed<Statement> {
        let (kind, span) = self.rule("Statement", |p| match p.token.kind {
            Kind::Keyword(Keyword::Output) => p.output(),
            Kind::Keyword(Keyword::Read) => p.read(),
            Kind::Keyword(Keyword::Exit) => p.exit(),
            Kind::Keyword(Keyword::Return) => p.return_statement(),
            Kind::Keyword(Keyword::Begin) => Ok(p.deeper(Nesting::Statement, Self::block)?.kind),
            Kind::Keyword(Keyword::If) => p.deeper(Nesting::Statement, Self::conditional),
            Kind::Keyword(Keyword::Case) => p.deeper(Nesting::Statement, Self::case),
            Kind::Keyword(Keyword::While) => p.deeper(Nesting::Statement, Self::while_loop),
            Kind::Keyword(Keyword::Repeat) => p.deeper(Nesting::Statement, Self::repeat_loop),
            Kind::Keyword(Keyword::Loop) => p.deeper(Nesting::Statement, Self::plain_loop),
            Kind::Keyword(Keyword::For) if p.following.kind == Kind::Open => {
                p.deeper(Nesting::Statement, Self::general_for)
            }
            Kind::Keyword(Keyword::For) => p.deeper(Nesting::Statement, Self::counting_for),
            _ => Ok(p.optional_simple()?.kind),
        })?;
        Ok(Statement { kind, span })
    }

    /// `Simple?`, where `Simple ::= Place ':=' Expr | Place ':=:' Place | Call`
    fn optional_simple(&mut self) -> Parsed<Statement> {
        if !self.at(Kind::Name) {
            return Ok(Statement {
                kind: StatementKind::Empty,
                span: self.token.span.start_point(),
            });
        }
        let (kind, span) = self.rule("Simple", |p| {
            if !matches!(p.following.kind, Kind::Becomes | Kind::Swap | Kind::OpenBracket) {
                return p.call().map(|(name, arguments)| StatementKind::Call(name, arguments));
            }
            let place = p.place()?;
            if p.take(Kind::Swap) {
                return Ok(StatementKind::Swap(place, p.place()?));
            }
            p.expect(Kind::Becomes)?;
            Ok(StatementKind::Assign(place, p.expression()?))
        })?;
        Ok(Statement { kind, span })
    }

    /// `'output' '(' Item (',' Item)* ')'`
    fn output(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.parenthesized(|p| p.list(Self::item, Kind::Comma)).map(StatementKind::Output)
    }

    /// `Item ::= Expr | String`
    fn item(&mut self) -> Parsed<Expr> {
        let item = self.rule("Item", |p| {
            if !p.at(Kind::String) {
                return p.expression();
            }
            let kind = ExprKind::String(unescape(p.token_text()));
            Ok(Expr { kind, span: p.advance() })
        });
        Ok(item?.0)
    }

    /// `'read' '(' Place (',' Place)* ')'`
    fn read(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.parenthesized(|p| p.list(Self::place, Kind::Comma)).map(StatementKind::Read)
    }

    /// `'exit'`
    fn exit(&mut self) -> Parsed<StatementKind> {
        self.advance();
        Ok(StatementKind::Exit)
    }

    /// `'return' Expr?`
    fn return_statement(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.optional_expression().map(StatementKind::Return)
    }

    /// `'if' Expr 'then' Statement ('else' Statement)?`
    fn conditional(&mut self) -> Parsed<StatementKind> {
        let condition = self.expression_between(Keyword::If, Keyword::Then)?;
        let then = Box::new(self.statement()?);
        Ok(StatementKind::If(condition, then, self.optional_branch(Keyword::Else)?))
    }

    /// `'case' Expr 'of' (Arm ';')* ('otherwise' Statement ';'?)? 'end'`. The last arm may leave
    /// out its `;`.
    fn case(&mut self) -> Parsed<StatementKind> {
        let selector = self.expression_between(Keyword::Case, Keyword::Of)?;
        let is_past_arms = |p: &Self| p.at(Keyword::Otherwise) || p.at(Keyword::End);
        let (mut arms, mut first) = (Vec::new(), None);
        while !is_past_arms(self) {
            arms.push(self.arm()?);
            if !is_past_arms(self) {
                self.expect(Kind::Semicolon)?;
                self.after_separator(&mut first);
            }
        }
        let otherwise = self.optional_branch(Keyword::Otherwise)?;
        self.take(Kind::Semicolon);
        self.expect(Keyword::End)?;
        Ok(StatementKind::Case(selector, arms, otherwise))
    }

    /// `Range (',' Range)* ':' Statement`
    fn arm(&mut self) -> Parsed<Arm> {
        let labels = self.list(Self::range, Kind::Comma)?;
        self.expect(Kind::Colon)?;
        Ok(Arm { labels, body: self.statement()? })
    }

    /// `'while' Expr 'do' Statement`
    fn while_loop(&mut self) -> Parsed<StatementKind> {
        let condition = self.expression_between(Keyword::While, Keyword::Do)?;
        Ok(StatementKind::While(condition, Box::new(self.statement()?)))
    }

    /// `'repeat' Statements 'until' Expr`
    fn repeat_loop(&mut self) -> Parsed<StatementKind> {
        let body = self.between(Keyword::Repeat, Keyword::Until)?;
        Ok(StatementKind::Repeat(body, self.expression()?))
    }

    /// `'loop' Statements 'pool'`
    fn plain_loop(&mut self) -> Parsed<StatementKind> {
        self.between(Keyword::Loop, Keyword::Pool).map(StatementKind::Loop)
    }

    /// `'for' Name ':=' Expr ('to' | 'downto') Expr 'do' Statement`
    fn counting_for(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let variable = self.name()?;
        self.expect(Kind::Becomes)?;
        let first = self.expression()?;
        let (direction, word) = match self.token.kind {
            Kind::Keyword(Keyword::Downto) => (Direction::Down, Keyword::Downto),
            _ => (Direction::Up, Keyword::To),
        };
        let last = self.expression_between(word, Keyword::Do)?;
        let body = self.statement()?;
        let counting = CountingFor { variable, first, direction, last, body };
        Ok(StatementKind::CountingFor(Box::new(counting)))
    }

    /// `'for' '(' Simple? ';' Expr? ';' Simple? ')' Statement`
    fn general_for(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.expect(Kind::Open)?;
        let start = self.optional_simple()?;
        self.expect(Kind::Semicolon)?;
        let condition = self.optional_expression()?;
        self.expect(Kind::Semicolon)?;
        let step = self.optional_simple()?;
        self.expect(Kind::Close)?;
        let body = self.statement()?;
        Ok(StatementKind::GeneralFor(Box::new(GeneralFor { start, condition, step, body })))
    }

    /// `before Expr after`
    fn expression_between(&mut self, before: Keyword, after: Keyword) -> Parsed<Expr> {
        self.expect(before)?;
        let expression = self.expression()?;
        self.expect(after)?;
        Ok(expression)
    }

    /// `Expr?`
    fn optional_expression(&mut self) -> Parsed<Option<Expr>> {
        self.token.kind.starts_expression().then(|| self.expression()).transpose()
    }

    /// `(keyword Statement)?`
    fn optional_branch(&mut self, keyword: Keyword) -> Parsed<Option<Box<Statement>>> {
        self.take(keyword).then(|| self.statement().map(Box::new)).transpose()
    }
}
