//! A recursive-descent parser. After a mistake it goes on at the next statement.

use la_arena::Arena;

use super::ast::{Action, Expr, ExprId, ExprKind, Program, Statement, Variable};
use super::errors;
use super::lexer::{Infix, Kind, Lexer, Token};
use super::repair::Chain;
use crate::base::diagnostic::{Diagnostic, Diagnostics, closest};
use crate::base::source::{SourceFile, Span};
use crate::front::MAX_NESTING;
use crate::front::common::errors as common;
use crate::front::common::names::Names;
use crate::semantics::options::LanguageOptions;

/// `P ::= S*`
pub fn parse(
    file: &SourceFile,
    options: &LanguageOptions,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) -> Program {
    let mut lexer = Lexer::new(file, options.strict, diagnostics);
    let (token, following) = (lexer.next_token(), lexer.next_token());
    let previous = file.span().start_point();
    let expressions = Arena::new();
    let mut parser = Parser { lexer, names, previous, token, following, expressions, depth: 0 };
    let mut statements = Vec::new();
    while parser.token.kind != Kind::End {
        statements.push(parser.statement());
    }
    Program { statements, expressions: parser.expressions, span: file.span() }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    names: &'a mut Names,
    previous: Span,
    token: Token,
    following: Token,
    expressions: Arena<Expr>,
    depth: usize,
}

/// A mistake was found and reported; the rest of the statement is skipped.
struct Reported;

type Parsed<T> = Result<T, Reported>;

impl<'a> Parser<'a> {
    /// `S ::= V '=' E ';' | 'print' E ';'`
    fn statement(&mut self) -> Statement {
        let first = self.token.span;
        self.depth = 0;
        // A broken assignment still defines its variable, so that the uses are not blamed too.
        let mut action = Action::Print;
        let value =
            self.action(&mut action).and_then(|()| self.value()).unwrap_or_else(|Reported| {
                self.excuse_last_name();
                self.skip_statement();
                self.add(ExprKind::Error, first.to(self.previous))
            });
        Statement { action, value, span: first.to(self.previous) }
    }

    /// `V '=' | 'print'`
    fn action(&mut self, action: &mut Action) -> Parsed<()> {
        let Token { kind, span } = self.advance();
        let text = self.text(span);
        match (kind, self.token.kind) {
            (Kind::Print | Kind::Input, Kind::Equals) => {
                self.fail(|| errors::keyword_as_name(span, text))
            }
            (Kind::Print, _) => Ok(()),
            (Kind::Input, Kind::Name) if !self.at_statement() => {
                let target = self.advance().span;
                let name = self.text(target);
                *action = Action::Assign(Variable { name: self.names.intern(name), span: target });
                self.fail(|| errors::input_statement(span.to(target), name))
            }
            (Kind::Name, Kind::Equals) => {
                *action = Action::Assign(Variable { name: self.names.intern(text), span });
                self.advance();
                Ok(())
            }
            (Kind::Name, _) if closest(text, ["print"]).is_some() => {
                self.fail(|| errors::misspelt_print(span, text))
            }
            (Kind::Name, Kind::Name) if self.at_statement() && !self.at_name_on_new_line() => {
                let name = self.token.span;
                self.fail(|| errors::declaration(span, text, name))
            }
            (Kind::Name, _) => {
                *action = Action::Assign(Variable { name: self.names.intern(text), span });
                let (found, found_text) = (self.token, self.text(self.token.span));
                self.fail_at_token(|| errors::missing_equals(span, found, found_text))
            }
            (Kind::Error, _) => Err(Reported),
            _ => self.fail(|| errors::expected_statement(Token { kind, span }, text)),
        }
    }

    /// `E ';'`
    fn value(&mut self) -> Parsed<ExprId> {
        let value = self.expression()?;
        if let Kind::Infix(_) = self.token.kind {
            let chain = self.rest_of_chain(Chain::bare(self.expressions[value].span))?;
            return self.fail_with_chain(chain);
        }
        let (last, found) = (self.previous, self.token);
        match found.kind {
            Kind::Semicolon => drop(self.advance()),
            Kind::Close => return self.fail(|| errors::unopened_parenthesis(found.span)),
            _ if self.at_statement() || self.at_name_on_new_line() => {
                self.lexer.diagnostics.error(|| errors::missing_semicolon(last));
            }
            _ => return self.expected("`;`"),
        }
        Ok(value)
    }

    /// `E ::= N | V | 'input' | '(' E '+' E ')' | '(' E '*' E ')' | '(' E ')'`
    fn expression(&mut self) -> Parsed<ExprId> {
        let span = self.token.span;
        let kind = match self.token.kind {
            Kind::Open => return self.parenthesized(),
            Kind::Input if self.following.kind == Kind::Open => {
                let open = self.following.span;
                return self.fail(|| errors::input_with_parentheses(open));
            }
            Kind::Input => ExprKind::Input,
            Kind::Name if !self.at_statement() => {
                ExprKind::Variable(self.names.intern(self.text(span)))
            }
            Kind::Number => match self.text(span).parse() {
                Ok(number) => ExprKind::Number(number),
                Err(_) => return self.fail(|| common::literal_out_of_range(span, 64)),
            },
            Kind::Infix(Infix::Minus) => return self.negation(),
            _ => return self.expected("an expression"),
        };
        self.advance();
        Ok(self.add(kind, span))
    }

    /// `'(' E '+' E ')' | '(' E '*' E ')' | '(' E ')'`
    fn parenthesized(&mut self) -> Parsed<ExprId> {
        let open = self.enter()?;
        let left = self.expression()?;
        let mut kind = ExprKind::Group(left);
        if let Kind::Infix(Infix::Known(operator)) = self.token.kind {
            let infix = self.advance();
            let right = self.expression()?;
            kind = ExprKind::Binary(operator, left, right);
            if let Kind::Infix(_) = self.token.kind {
                let chain = Chain::within(open, self.expressions[left].span);
                let chain = self.rest_of_chain(chain.then(infix, self.expressions[right].span))?;
                return self.fail_with_chain(chain);
            }
        }
        if self.token.kind != Kind::Close {
            return self.unclosed(open, kind);
        }
        self.depth -= 1;
        let close = self.advance().span;
        Ok(self.add(kind, open.to(close)))
    }

    #[cold]
    fn unclosed<T>(&mut self, open: Span, inside: ExprKind) -> Parsed<T> {
        let last = self.previous;
        match (self.token.kind, inside) {
            (Kind::Infix(_), ExprKind::Group(first)) => {
                let chain =
                    self.rest_of_chain(Chain::within(open, self.expressions[first].span))?;
                self.fail_with_chain(chain)
            }
            _ if self.token.kind == Kind::Semicolon || self.at_statement() => {
                self.fail(|| errors::unclosed_parenthesis(open, last))
            }
            (_, ExprKind::Group(_)) => self.expected("`+`, `*` or `)`"),
            _ => self.expected("`)`"),
        }
    }

    /// `'-' E`, which the language lacks.
    #[cold]
    fn negation<T>(&mut self) -> Parsed<T> {
        let minus = self.enter()?;
        let operand = self.expression()?;
        let operand = self.expressions[operand].span;
        let text = self.text(operand);
        self.fail(|| errors::negation(minus, operand, text))
    }

    /// `(operator E)*`, as other languages have it. It is read only to be repaired.
    #[cold]
    fn rest_of_chain(&mut self, mut chain: Chain) -> Parsed<Chain> {
        while let Kind::Infix(_) = self.token.kind {
            let infix = self.advance();
            let operand = self.expression()?;
            chain = chain.then(infix, self.expressions[operand].span);
        }
        Ok(if self.token.kind == Kind::Close { chain.closed_by(self.token.span) } else { chain })
    }

    fn fail_with_chain<T>(&mut self, chain: Chain) -> Parsed<T> {
        let file = self.lexer.file;
        self.fail(|| errors::bad_chain(file, &chain))
    }

    /// Takes a token that opens one more level of nesting.
    fn enter(&mut self) -> Parsed<Span> {
        let span = self.advance().span;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            self.fail(|| common::nested_too_deep(span))
        } else {
            Ok(span)
        }
    }

    /// A name with an operand right after it, as in `sqrt(2)`, was not meant as a variable.
    #[cold]
    fn excuse_last_name(&mut self) {
        let is_followed = matches!(
            self.token.kind,
            Kind::Open | Kind::Name | Kind::Number | Kind::Input | Kind::Error
        );
        let last = self.expressions.values_mut().next_back();
        if let Some(last) = last.filter(|last| is_followed && last.span == self.previous) {
            last.kind = ExprKind::Error;
        }
    }

    fn skip_statement(&mut self) {
        // A stray `;` is the whole of its statement.
        if self.text(self.previous) == ";" {
            return;
        }
        while !self.at_statement() && self.advance().kind != Kind::Semicolon {}
    }

    /// Whether a new statement starts here, or the file ends.
    #[inline]
    fn at_statement(&self) -> bool {
        match self.token.kind {
            Kind::End => true,
            Kind::Print => {
                !matches!(self.following.kind, Kind::Semicolon | Kind::Close | Kind::Infix(_))
            }
            Kind::Name => self.following.kind == Kind::Equals,
            _ => false,
        }
    }

    fn at_name_on_new_line(&self) -> bool {
        let gap = Span::new(self.previous.end, self.token.span.start);
        self.token.kind == Kind::Name && self.text(gap).contains('\n')
    }

    #[inline]
    fn advance(&mut self) -> Token {
        let taken = self.token;
        (self.previous, self.token) = (taken.span, self.following);
        self.following = self.lexer.next_token();
        taken
    }

    #[inline]
    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.expressions.alloc(Expr { kind, span })
    }

    #[inline]
    fn text(&self, span: Span) -> &'a str {
        self.lexer.file.slice(span)
    }

    #[cold]
    fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let (found, text) = (self.token, self.text(self.token.span));
        // What is missing before the next statement belongs at the end of this one.
        let place = if self.at_statement() { self.previous.end_point() } else { found.span };
        self.fail_at_token(|| errors::expected(wanted, place, found, text))
    }

    /// Like `fail`, but says nothing if the lexer has already blamed the next token.
    fn fail_at_token<T>(&mut self, build: impl FnOnce() -> Diagnostic) -> Parsed<T> {
        if self.token.kind == Kind::Error { Err(Reported) } else { self.fail(build) }
    }

    fn fail<T>(&mut self, build: impl FnOnce() -> Diagnostic) -> Parsed<T> {
        self.lexer.diagnostics.error(build);
        Err(Reported)
    }
}
