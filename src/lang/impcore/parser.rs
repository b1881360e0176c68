//! From the reader's forms to definitions. The first mistake in a form ends that form.

use rustc_hash::FxHashMap;

use super::ast::{
    Author, Definition, DefinitionKind, Expr, ExprId, ExprKind, Function, Identifier, Scope,
    Syntax, Test, Variable,
};
use super::lexer::{Keyword, Kind, Lexer, Token};
use super::mistake::{Head, Mistake};
use super::{layout, problem, reader};
use crate::diagnostic::Diagnostics;
use crate::lang::MAX_NESTING;
use crate::lang::names::Name;
use crate::source::{SourceFile, Span};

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
            diagnostics.error(|| problem::syntax_error(file, *mistake));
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

    /// definition = (val name exp) | (define …) | (use file-name) | (check-… exp…) | exp
    fn definition(&mut self) -> Parsed<DefinitionKind> {
        let form = match (self.next.kind, self.lexer.peek()) {
            (Kind::Open(_), Token { kind: Kind::Keyword(keyword), span })
                if keyword.starts_definition() =>
            {
                Head { keyword, span }
            }
            _ => return Ok(DefinitionKind::Expression(self.expression()?)),
        };
        let open = self.advance().span;
        self.advance();
        Ok(match form.keyword {
            Keyword::Val => {
                let name = self.defined_name(form)?;
                let [value] = self.last_parts(form, 1)?;
                DefinitionKind::Val(name, value)
            }
            Keyword::Define => self.define(form, open)?,
            Keyword::Use => self.use_file(form)?,
            Keyword::CheckExpect => {
                let [actual, expected] = self.last_parts(form, 0)?;
                DefinitionKind::Test(Test::Expect { actual, expected })
            }
            keyword => {
                let [tested] = self.last_parts(form, 0)?;
                let test = if keyword == Keyword::CheckAssert { Test::Assert } else { Test::Error };
                DefinitionKind::Test(test(tested))
            }
        })
    }

    /// (define name (formal…) [(locals name…)] exp)
    fn define(&mut self, form: Head, open: Span) -> Parsed<DefinitionKind> {
        let name = self.defined_name(form)?;
        self.expect_part(form, 1)?;
        let found = self.advance();
        if !matches!(found.kind, Kind::Open(_)) {
            return Err(Mistake::NoFormals { form, found }.into());
        }
        let mut variables = self.names(form)?;
        let arity = variables.len();
        for (index, formal) in (0..).zip(&variables) {
            if let Some(first) = self.formals.insert(formal.name, index) {
                let first = variables[first as usize].span;
                return Err(Mistake::RepeatedFormal { first, again: formal.span }.into());
            }
        }
        if self.at_locals() {
            self.advance();
            self.advance();
            variables.extend(self.names(form)?);
            self.formals.extend(variables.iter().map(|variable| variable.name).zip(0..));
        }
        let [body] = self.last_parts(form, 2)?;
        let (variables, author, span) = (variables.into(), self.author, open.to(self.previous));
        let function = Function { name, variables, arity, body, author, span };
        Ok(DefinitionKind::Define(self.syntax.functions.alloc(function)))
    }

    /// `locals` is not reserved: with no body after it, the list is a call.
    fn at_locals(&self) -> bool {
        let mut ahead = self.lexer.clone();
        matches!(self.next.kind, Kind::Open(_))
            && self.file.slice(ahead.next_token().span) == "locals"
            && {
                ahead.skip_list();
                !matches!(ahead.peek().kind, Kind::Close(_))
            }
    }

    /// (use file-name)
    fn use_file(&mut self, form: Head) -> Parsed<DefinitionKind> {
        self.expect_part(form, 0)?;
        if matches!(self.next.kind, Kind::Open(_)) {
            return Err(self.not_a_name(form));
        }
        let file_name = self.advance().span;
        self.close(form, file_name)?;
        Ok(DefinitionKind::Use { file_name, definitions: Vec::new() })
    }

    /// exp = literal | name | (keyword …) | (name exp…)
    fn expression(&mut self) -> Parsed<ExprId> {
        let Token { kind, span } = self.advance();
        let kind = match kind {
            Kind::Number => {
                let value = self.file.slice(span).parse();
                ExprKind::Literal(value.map_err(|_| Mistake::OutOfRange(span))?)
            }
            Kind::Keyword(keyword) => {
                return Err(Mistake::BareKeyword(Head { keyword, span }).into());
            }
            Kind::Open(_) if self.depth == MAX_NESTING => return Err(Mistake::TooDeep(span).into()),
            Kind::Open(_) => {
                self.depth += 1;
                let list = self.list(span)?;
                self.depth -= 1;
                list
            }
            _ => {
                let identifier = self.identifier(span);
                ExprKind::Variable(self.resolve(identifier))
            }
        };
        Ok(self.add(kind, span.to(self.previous)))
    }

    /// What follows the opening bracket of an expression.
    fn list(&mut self, open: Span) -> Parsed<ExprKind> {
        let first = self.next;
        match first.kind {
            Kind::Name => {
                self.advance();
                Ok(ExprKind::Apply(self.identifier(first.span), self.expressions()?))
            }
            Kind::Keyword(keyword) => {
                self.advance();
                self.special_form(open, Head { keyword, span: first.span })
            }
            _ => {
                self.skip_items();
                Err(Mistake::NotAFunction { list: open.to(self.next.span), first }.into())
            }
        }
    }

    fn special_form(&mut self, open: Span, form: Head) -> Parsed<ExprKind> {
        Ok(match form.keyword {
            Keyword::Set => {
                let name = self.name(form)?;
                let [value] = self.last_parts(form, 1)?;
                ExprKind::Set(self.resolve(name), value)
            }
            Keyword::If => ExprKind::If(self.last_parts(form, 0)?),
            Keyword::While => ExprKind::While(self.last_parts(form, 0)?),
            Keyword::Begin => ExprKind::Begin(self.expressions()?),
            Keyword::And => {
                let [first, second] = self.last_parts(form, 0)?;
                ExprKind::If([first, second, self.add(ExprKind::Literal(0), form.span)])
            }
            Keyword::Or => {
                let [first, second] = self.last_parts(form, 0)?;
                ExprKind::If([first, self.add(ExprKind::Literal(1), form.span), second])
            }
            _ => return Err(Mistake::NestedDefinition { open, form, gap: None }.into()),
        })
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

    /// Expressions, up to and with the closing bracket.
    fn expressions(&mut self) -> Parsed<Box<[ExprId]>> {
        self.rest_of_list(Parser::expression).map(Vec::into_boxed_slice)
    }

    /// Names, likewise.
    fn names(&mut self, form: Head) -> Parsed<Vec<Identifier>> {
        self.rest_of_list(|parser| parser.name(form))
    }

    fn rest_of_list<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.at_close() {
            items.push(item(self)?);
        }
        self.advance();
        Ok(items)
    }

    fn defined_name(&mut self, form: Head) -> Parsed<Identifier> {
        let identifier = self.name(form)?;
        self.syntax.defined.insert(identifier.name);
        Ok(identifier)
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
        if let (Kind::Open(_), Token { kind: Kind::Keyword(keyword), span }) =
            (self.next.kind, self.lexer.peek())
            && keyword.starts_definition()
        {
            let form = Head { keyword, span };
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

    fn resolve(&self, Identifier { name, span }: Identifier) -> Variable {
        let scope = self.formals.get(&name).map_or(Scope::Global, |&index| Scope::Formal(index));
        Variable { name, span, scope }
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.syntax.expressions.alloc(Expr { kind, span })
    }

    fn at_close(&self) -> bool {
        matches!(self.next.kind, Kind::Close(_))
    }

    fn advance(&mut self) -> Token {
        self.previous = self.next.span;
        std::mem::replace(&mut self.next, self.lexer.next_token())
    }
}
