//! A recursive-descent parser. The reader first cuts the file into forms whose brackets pair up,
//! and the first mistake in a form ends only that form.

mod definition;
mod expression;
mod layout;
mod reader;
pub mod syntax_error;

use rustc_hash::FxHashMap;

pub use reader::is_complete;

use super::ast::{Author, Definition, DefinitionKind, ExprId, Identifier, Syntax};
use super::errors;
use super::lexer::{Kind, Lexer, Token};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::names::Name;
use syntax_error::{Head, Mistake};

/// Boxed, to keep the frames of a deep recursion small.
type Parsed<T> = Result<T, Box<Mistake>>;

pub fn parse<'a>(
    file: &'a SourceFile,
    author: Author,
    syntax: &mut Syntax,
    diagnostics: &mut Diagnostics,
) -> Vec<Definition> {
    let mut definition = |lexer: Lexer<'a>| {
        let parsed = Parser::new(file, author, syntax, lexer.clone()).definition();
        parsed.map_err(|mistake| Box::new(layout::explain(*mistake, file, lexer)))
    };
    let definitions = reader::read(file).into_iter().map(|reader::Form { span, tokens }| {
        let parsed = tokens.map_err(Box::new).and_then(&mut definition);
        let kind = parsed.unwrap_or_else(|mistake| {
            diagnostics.error(|| errors::syntax_error(file, *mistake));
            DefinitionKind::Error
        });
        Definition { kind, span }
    });
    definitions.collect()
}

/// Parses one form, whose brackets are known to pair up.
struct Parser<'a> {
    file: &'a SourceFile,
    author: Author,
    syntax: &'a mut Syntax,
    lexer: Lexer<'a>,
    next: Token,
    previous: Span,
    /// The index of each formal and local in scope.
    formals: FxHashMap<Name, u32>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(
        file: &'a SourceFile,
        author: Author,
        syntax: &'a mut Syntax,
        mut lexer: Lexer<'a>,
    ) -> Parser<'a> {
        let (next, formals) = (lexer.next_token(), FxHashMap::default());
        Parser { file, author, syntax, lexer, next, previous: next.span, formals, depth: 0 }
    }

    /// The `N` expressions that end a form, the first of which is its part number `first`.
    fn last_parts<const N: usize>(&mut self, form: Head, first: usize) -> Parsed<[ExprId; N]> {
        let mut parts = [ExprId::from_raw(0.into()); N];
        for (number, part) in (first..).zip(&mut parts) {
            self.expect_part(form, number)?;
            *part = self.expression()?;
        }
        self.close(form, self.syntax.expressions[parts[N - 1]].span)?;
        Ok(parts)
    }

    fn rest_of_list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_close() {
            items.push(item(self)?);
        }
        self.advance();
        Ok(items)
    }

    fn name(&mut self, form: Head) -> Parsed<Identifier> {
        self.expect_part(form, 0)?;
        if self.next.kind != Kind::Name {
            return Err(self.not_a_name(form));
        }
        let span = self.advance().span;
        Ok(self.identifier(span))
    }

    fn not_a_name(&mut self, form: Head) -> Box<Mistake> {
        let first = self.next;
        self.skip_item();
        Mistake::NotAName { form, first, found: first.span.to(self.previous) }.into()
    }

    fn expect_part(&self, form: Head, part: usize) -> Parsed<()> {
        if self.at_close() {
            return Err(Mistake::MissingPart { form, part, close: self.next.span }.into());
        }
        Ok(())
    }

    /// Takes the bracket that ends a form, whose last part is `last`.
    fn close(&mut self, form: Head, last: Span) -> Parsed<()> {
        let next = self.next.span;
        if self.at_close() {
            self.advance();
            return Ok(());
        }
        // A definition here more likely means a missing bracket than a part too many.
        if let Some(form) = self.at_definition() {
            return Err(Mistake::NestedDefinition { open: next, form, gap: None }.into());
        }
        self.skip_items();
        Err(Mistake::ExtraParts { form, last, extra: next.to(self.previous) }.into())
    }

    fn skip_items(&mut self) {
        while !self.at_close() {
            self.skip_item();
        }
    }

    fn skip_item(&mut self) {
        if matches!(self.next.kind, Kind::Open(_)) {
            self.next.span = self.lexer.skip_list();
        }
        self.advance();
    }

    fn identifier(&mut self, span: Span) -> Identifier {
        Identifier { name: self.syntax.names.intern(self.file.slice(span)), span }
    }

    /// The keyword of the definition that starts here, if one does.
    fn at_definition(&self) -> Option<Head> {
        match (self.next.kind, self.lexer.peek()) {
            (Kind::Open(_), Token { kind: Kind::Keyword(keyword), span }) => {
                keyword.starts_definition().then_some(Head { keyword, span })
            }
            _ => None,
        }
    }

    fn at_close(&self) -> bool {
        matches!(self.next.kind, Kind::Close(_))
    }

    fn advance(&mut self) -> Token {
        self.previous = self.next.span;
        std::mem::replace(&mut self.next, self.lexer.next_token())
    }
}
