//! The rules for statements.

use super::pairing::{Opener, Part};
use super::{Parsed, Parser, Reported};
use crate::base::source::Span;
use crate::front::MAX_NESTING;
use crate::front::common::errors as common;
use crate::front::structured::ast::{Block, ExprId, Statement, StatementId, StatementKind};
use crate::front::structured::errors::syntax as errors;
use crate::front::structured::lexer::{Keyword, Kind, Token};

impl Parser<'_> {
    /// `Statements ::= Statement (';' Statement)* ';'?`
    pub(super) fn block(&mut self, within: Option<Opener>) -> Block {
        let mut statements = vec![self.statement()];
        while self.separator(within) {
            statements.push(self.statement());
        }
        statements.into()
    }

    /// Takes what lies between two statements, and says whether another follows.
    fn separator(&mut self, within: Option<Opener>) -> bool {
        loop {
            self.respell_between_statements();
            if within.is_some_and(|opener| self.ends_by_layout(opener)) {
                return false;
            }
            let semicolon = self.token.span;
            let is_separated = self.take(Kind::Semicolon);
            self.skip_extra_semicolons();
            self.respell_between_statements();
            if self.at_closer() && (is_separated || !self.at_stray()) {
                if self.skip_stray_closer(within) {
                    continue;
                }
                if is_separated && self.strict {
                    self.report(|| errors::final_semicolon(semicolon));
                }
                return false;
            }
            if is_separated || self.supply_semicolon() {
                return true;
            }
        }
    }

    /// `Statement ::= Assignment | 'output' Expression | Conditional | Loop`
    fn statement(&mut self) -> StatementId {
        self.skip_begin();
        self.respell_between_statements();
        let first = self.token.span;
        let kind = match self.token.kind {
            Kind::Keyword(_)
                if self.following.kind == Kind::Becomes && !self.at(Keyword::Assign) =>
            {
                self.assignment_without_assign()
            }
            Kind::Keyword(Keyword::Assign) => self.assignment(),
            Kind::Keyword(Keyword::Output) => {
                self.advance();
                Ok(StatementKind::Output(self.whole_expression()))
            }
            Kind::Keyword(Keyword::If) => self.nested(Part::Then, Self::conditional),
            Kind::Keyword(Keyword::While) => self.nested(Part::Loop, Self::repetition),
            _ => self.mistaken_statement(),
        };
        self.add_statement(kind, first)
    }

    /// `Assignment ::= 'assign' Name ':=' Expression`
    fn assignment(&mut self) -> Parsed<StatementKind> {
        self.advance();
        let target = self.name("a variable", Kind::Becomes)?;
        if !self.take(Kind::Becomes) && self.supply_becomes().is_err() {
            // It still assigns its variable, so that the uses are not blamed too.
            return Ok(StatementKind::Assign(target, self.skip_expression(self.token.span)));
        }
        Ok(StatementKind::Assign(target, self.whole_expression()))
    }

    /// `Conditional ::= 'if' Expression 'then' Statements ('else' Statements)? 'fi'`
    fn conditional(&mut self) -> Parsed<StatementKind> {
        let span = self.advance().span;
        let condition = self.condition(Keyword::Then, Keyword::Fi)?;
        Ok(self.branches(span, condition))
    }

    fn branches(&mut self, span: Span, condition: ExprId) -> StatementKind {
        let mut opener = Opener { part: Part::Then, span };
        let then = self.block(Some(opener));
        let mut otherwise = None;
        if self.at_else_if() {
            let (word, text) = (self.token.span, self.text(self.token.span));
            self.report(|| errors::else_if(word, text));
            let inner = self.nested(Part::Then, Self::conditional);
            otherwise = Some([self.add_statement(inner, word)].into());
            return StatementKind::If { condition, then, otherwise };
        }
        if !self.ends_by_layout(opener) && self.take_keyword(Keyword::Else) {
            opener.part = Part::Else;
            otherwise = Some(self.block(Some(opener)));
        } else if self.strict && self.at(Keyword::Fi) {
            let fi = self.token.span;
            self.report(|| errors::missing_else(fi, span));
        }
        self.close(opener);
        StatementKind::If { condition, then, otherwise }
    }

    /// `Loop ::= 'while' Expression 'do' Statements 'od'`
    fn repetition(&mut self) -> Parsed<StatementKind> {
        let span = self.advance().span;
        let condition = self.condition(Keyword::Do, Keyword::Od)?;
        Ok(self.loop_body(span, condition))
    }

    fn loop_body(&mut self, span: Span, condition: ExprId) -> StatementKind {
        let opener = Opener { part: Part::Loop, span };
        let body = self.block(Some(opener));
        self.close(opener);
        StatementKind::While { condition, body }
    }

    /// `Expression 'then'` or `Expression 'do'`
    fn condition(&mut self, keyword: Keyword, closer: Keyword) -> Parsed<ExprId> {
        let (first, is_suspect) = (self.token.span, self.has_just_resumed());
        let mut condition = self.whole_expression();
        self.respell(&[keyword]);
        if !self.take_keyword(keyword) {
            let twins = [Kind::Keyword(Keyword::Then), Kind::Keyword(Keyword::Do)];
            let slips = [twins[0], twins[1], Kind::Colon, Kind::Semicolon];
            let mut is_broken = is_suspect || self.is_excused();
            if is_broken {
                self.resume_here();
            }
            if self.supply(keyword.text(), &slips).is_err() {
                (condition, is_broken) = (self.skip_expression(first), true);
            }
            if twins.contains(&self.token.kind) {
                self.advance();
            } else if is_broken && self.forgo(closer) {
                // With none of the statement's other parts, its first word is the mistake.
                return Err(Reported);
            }
        }
        Ok(condition)
    }

    /// Parses a statement that holds others.
    fn nested(
        &mut self,
        part: Part,
        rule: impl FnOnce(&mut Self) -> Parsed<StatementKind>,
    ) -> Parsed<StatementKind> {
        let outside = self.open;
        if outside.ifs + outside.whiles == MAX_NESTING {
            let span = self.token.span;
            let advice = "put statements one after another, and let a variable say which to run";
            return self.give_up(common::nested_too_deep(span).help(advice));
        }
        match part {
            Part::Loop => self.open.whiles += 1,
            Part::Then | Part::Else => self.open.ifs += 1,
        }
        let kind = rule(self);
        self.open = outside;
        kind
    }

    fn add_statement(&mut self, kind: Parsed<StatementKind>, first: Span) -> StatementId {
        let kind = kind.unwrap_or_else(|Reported| {
            self.skip_to_boundary();
            StatementKind::Error
        });
        self.statements.alloc(Statement { kind, span: self.span_from(first) })
    }

    /// Reports text that starts no statement, and reads it as what it was probably meant to be.
    #[cold]
    fn mistaken_statement(&mut self) -> Parsed<StatementKind> {
        let Token { kind, span } = self.token;
        let text = self.text(span);
        match (kind, self.following.kind) {
            (Kind::Name, Kind::Becomes | Kind::Equals) => self.assignment_without_assign(),
            (Kind::Name, Kind::Name) if text == "for" => {
                self.advance();
                self.report(|| errors::for_loop(span));
                let counter = self.name("a variable", Kind::Becomes)?;
                Ok(StatementKind::Assign(counter, self.skip_expression(span)))
            }
            (Kind::Keyword(Keyword::Read), Kind::Name | Kind::Open) => {
                self.advance();
                let is_bracketed = self.take(Kind::Open);
                let target = self.name("a variable", Kind::Semicolon)?;
                let _ = is_bracketed && self.take(Kind::Close);
                let name = self.text(target.span);
                let whole = self.span_from(span);
                self.report(|| errors::read_statement(whole, name));
                Ok(StatementKind::Assign(target, self.skip_expression(span)))
            }
            (Kind::Keyword(keyword @ (Keyword::Then | Keyword::Do)), _) => {
                let _ = self.expected::<()>("a statement");
                let condition = self.skip_expression(span);
                self.advance();
                // If its closer is there, only the start of the statement is wrong.
                match keyword {
                    Keyword::Then if self.take_spare(Keyword::Fi) => {
                        self.nested(Part::Then, |parser| Ok(parser.branches(span, condition)))
                    }
                    Keyword::Do if self.take_spare(Keyword::Od) => {
                        self.nested(Part::Loop, |parser| Ok(parser.loop_body(span, condition)))
                    }
                    _ => Err(Reported),
                }
            }
            _ if kind == Kind::Semicolon || self.at_closer() => self.expected("a statement"),
            _ => {
                self.blame_token(|| errors::expected_statement(span, text));
                self.advance();
                // In `int x := 1` the assignment is part of the same mistake.
                self.resume_here();
                Err(Reported)
            }
        }
    }

    /// `Name ':=' Expression` or `Name '=' Expression`
    #[cold]
    fn assignment_without_assign(&mut self) -> Parsed<StatementKind> {
        let (name, symbol) = (self.token.span, self.following);
        let text = self.text(name);
        self.blame_token(|| errors::missing_assign(name, text, symbol));
        let target = self.name("a variable", symbol.kind)?;
        self.advance();
        Ok(StatementKind::Assign(target, self.whole_expression()))
    }
}
