//! This recursive-descent parser has one function for each rule of the grammar. It stops at the
//! first token that does not fit, and leaves the rest to `recovery`.

mod declaration;
mod expression;
mod statement;

use super::ast::Program;
use super::token::{Kind, Token};
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::{Identifier, Names};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{self, Nesting};
use crate::front::common::splice::Splice;

/// The parser has met a token that does not fit.
#[derive(Clone, Copy)]
pub struct Stuck {
    /// This many tokens came before that one.
    pub position: usize,
    pub wanted: Wanted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Token(Kind),
    Expression,
    Constant,
    Type,
    /// The name after `end` repeats the one at this span.
    EndName(Span),
    LessNesting(Nesting),
}

/// Parses the tokens of all the parts, one part after another.
pub fn parse(
    file: &SourceFile,
    parts: [&[Token]; 3],
    names: &mut Names,
    sink: &mut impl Sink,
) -> Parsed<Program> {
    let tokens = Splice::new(parts, file);
    Parser::new(file, tokens, names, (), sink).program()
}

type Parser<'a, S> = parser::Parser<'a, Splice<'a, Kind>, (), S>;
type Parsed<T> = Result<T, Stuck>;

/// These methods are the notation in which the rules are written.
impl<S: Sink> Parser<'_, S> {
    fn stuck<T>(&self, wanted: Wanted) -> Parsed<T> {
        // The parser holds two tokens that it has not taken yet.
        Err(Stuck { position: self.lexer.given - 2, wanted })
    }

    fn expect(&mut self, kind: impl Into<Kind> + Copy) -> Parsed<()> {
        if self.take(kind) { Ok(()) } else { self.stuck(Wanted::Token(kind.into())) }
    }

    fn name_or(&mut self, wanted: Wanted) -> Parsed<Identifier> {
        if self.at(Kind::Name) { Ok(self.identifier("Name")) } else { self.stuck(wanted) }
    }

    fn name(&mut self) -> Parsed<Identifier> {
        self.name_or(Wanted::Token(Kind::Name))
    }

    /// Parses `body` as a nonterminal, and gives its result with its span.
    fn rule<T>(
        &mut self,
        nonterminal: &'static str,
        body: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, Span)> {
        let start = self.mark();
        let parsed = body(self)?;
        Ok((parsed, self.finish_rule(nonterminal, start)))
    }

    /// `item (separator item)*`
    fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>, separator: Kind) -> Parsed<Vec<T>> {
        let (mut items, mut first) = (vec![item(self)?], None);
        while self.take(separator) {
            self.after_separator(&mut first);
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `'(' inner ')'`
    fn parenthesized<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(Kind::Open)?;
        let parsed = inner(self)?;
        self.expect(Kind::Close)?;
        Ok(parsed)
    }

    /// `('(' (item (separator item)*)? ')')?`
    fn optional_list<T>(
        &mut self,
        item: fn(&mut Self) -> Parsed<T>,
        separator: Kind,
    ) -> Parsed<Vec<T>> {
        if !self.at(Kind::Open) {
            return Ok(Vec::new());
        }
        self.parenthesized(|p| if p.at(Kind::Close) { Ok(vec![]) } else { p.list(item, separator) })
    }

    /// Parses `inner` one level deeper, unless that is past the limit.
    fn deeper<T>(&mut self, nesting: Nesting, inner: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nested(nesting, inner).unwrap_or_else(|| self.stuck(Wanted::LessNesting(nesting)))
    }
}
