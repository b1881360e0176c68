//! A recursive-descent parser. After a mistake it goes on as if the text had been repaired, or
//! failing that at the next statement.

mod expression;
mod pairing;
mod recovery;
mod spelling;
mod statement;
mod stray;

use la_arena::Arena;

use super::ast::{Expr, Identifier, Program, Statement};
use super::errors::syntax as errors;
use super::lexer::{Keyword, Kind, Lexer, Token};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::Names;
use crate::semantics::options::LanguageOptions;

pub fn parse(
    file: &SourceFile,
    options: &LanguageOptions,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Program {
    let mut lexer = Lexer::new(file, options.strict, diagnostics);
    let (token, following) = (lexer.next_token(), lexer.next_token());
    let parser = Parser {
        lexer,
        names,
        strict: options.strict,
        previous: file.span().start_point(),
        previous_kind: Kind::Colon,
        token,
        following,
        statements: Arena::new(),
        expressions: Arena::new(),
        open: pairing::Open::default(),
        expression_depth: 0,
        recovery: recovery::State::default(),
    };
    parser.program()
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    names: &'a mut Names,
    strict: bool,
    previous: Span,
    previous_kind: Kind,
    token: Token,
    following: Token,
    statements: Arena<Statement>,
    expressions: Arena<Expr>,
    open: pairing::Open,
    expression_depth: usize,
    recovery: recovery::State,
}

/// A mistake was found and reported; the rest of the expression or statement is skipped.
struct Reported;

type Parsed<T> = Result<T, Reported>;

impl<'a> Parser<'a> {
    /// `Tiny ::= 'program' Name ':' Statements 'end' Name '.'`
    fn program(mut self) -> Program {
        let first = self.token.span;
        self.respell(&[Keyword::Program]);
        let has_heading = self.take_keyword(Keyword::Program);
        let mut name = None;
        if has_heading {
            name = self.heading().map_err(|Reported| self.skip_heading()).ok();
        } else {
            self.blame_token(|| errors::missing_heading(first));
            self.resume_here();
        }
        let body = self.block(None);
        // Text without a heading is one mistake, whether or not it has an ending.
        let end_name = if has_heading { self.ending(name) } else { None };
        let span = self.span_from(first);
        let Parser { statements, expressions, .. } = self;
        Program { name, body, end_name, statements, expressions, span }
    }

    /// `Name ':'`
    fn heading(&mut self) -> Parsed<Identifier> {
        let name = self.name("the program's name", Kind::Colon)?;
        if !self.take(Kind::Colon) {
            self.supply(":", &[Kind::Semicolon, Kind::Dot, Kind::Equals])?;
        }
        Ok(name)
    }

    /// `'end' Name '.'`
    fn ending(&mut self, name: Option<Identifier>) -> Option<Identifier> {
        let (last, expected) = (self.previous, name.map_or("name", |name| self.text(name.span)));
        if !self.take_keyword(Keyword::End) {
            self.blame_token(|| errors::missing_ending(last, expected));
            return None;
        }
        if matches!(self.token.kind, Kind::Dot | Kind::Semicolon | Kind::End) {
            let (end, rest) = (self.previous, self.token);
            if name.is_some() {
                self.report(|| errors::missing_end_name(end, rest, expected));
            }
            return None;
        }
        let end_name = self.name("the program's name", Kind::Dot).ok()?;
        if !self.take(Kind::Dot) {
            self.supply(".", &[Kind::Semicolon, Kind::Colon]).ok()?;
        }
        if self.token.kind != Kind::End {
            let (extra, ending) = (self.token.span, end_name.span.to(self.previous));
            self.blame_token(|| errors::text_after_ending(extra, ending));
        }
        Some(end_name)
    }

    /// `Name`, before a token of the kind `next`.
    fn name(&mut self, wanted: &str, next: Kind) -> Parsed<Identifier> {
        match self.token.kind {
            Kind::Name => {}
            Kind::Keyword(keyword) if self.following.kind == next => self.demote(keyword),
            _ => return self.expected(wanted),
        }
        let span = self.advance().span;
        Ok(Identifier { name: self.names.intern(self.text(span)), span })
    }

    #[inline]
    fn at(&self, keyword: Keyword) -> bool {
        self.token.kind == Kind::Keyword(keyword)
    }

    #[inline]
    fn take(&mut self, kind: Kind) -> bool {
        let is_next = self.token.kind == kind;
        if is_next {
            self.advance();
        }
        is_next
    }

    #[inline]
    fn take_keyword(&mut self, keyword: Keyword) -> bool {
        self.take(Kind::Keyword(keyword))
    }

    #[inline]
    fn advance(&mut self) -> Token {
        let taken = self.token;
        (self.previous, self.previous_kind, self.token) = (taken.span, taken.kind, self.following);
        self.following = self.lexer.next_token();
        taken
    }

    /// From `first` to the last token taken; empty if `first` has not been taken.
    #[inline]
    fn span_from(&self, first: Span) -> Span {
        Span::new(first.start.min(self.previous.end), self.previous.end)
    }

    #[inline]
    fn text(&self, span: Span) -> &'a str {
        self.lexer.file.slice(span)
    }
}
