//! A recursive-descent parser, with one function for each rule of the grammar.
//!
//! The `reader` first cuts the file into forms whose brackets pair up, so a syntax error ends only
//! the list that it is in. The checks that find such errors are in `recovery`, and `cascade` picks
//! those to report.

mod cascade;
mod layout;
mod reader;
mod recovery;

use la_arena::Arena;
use rustc_hash::{FxHashMap, FxHashSet};

pub use reader::{complete_prefix, is_complete, read};

use super::ast::{
    Author, Definition, DefinitionKind, Expr, ExprId, ExprKind, Function, Scope, Syntax, Test,
    Variable,
};
use super::lexer::{Keyword, Kind, Lexer};
use super::syntax_error::{Head, SyntaxError};
use super::{Impcore, basis};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::encoding;
use crate::front::common::names::{Identifier, Name};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{self, Nesting};
use crate::front::common::view::{Label, View};

type Parser<'a, S> = parser::Parser<'a, Lexer<'a>, State<'a>, S>;

/// The error is boxed to keep the frames of a deep recursion small.
type Parsed<T> = Result<T, Box<SyntaxError>>;

struct State<'a> {
    strict: bool,
    expressions: &'a mut Arena<Expr>,
    functions: &'a mut Arena<Function>,
    defined: &'a mut FxHashSet<Name>,
    /// The index of each formal and local in scope.
    formals: FxHashMap<Name, u32>,
    /// The current top-level form has these errors so far.
    errors: Vec<SyntaxError>,
}

/// A list that starts with a keyword, and how much of it has been parsed.
struct Form {
    open: Span,
    head: Head,
    parts: usize,
    /// The latest part starts with this token.
    last_part: Span,
}

/// `program ::= def*`
pub fn parse(
    file: &SourceFile,
    strict: bool,
    syntax: &mut Syntax,
    sink: &mut impl Sink,
    diagnostics: &mut Diagnostics,
) -> Vec<Definition> {
    let tokens = || Impcore.tokens(file).iter().map(|token| token.span).collect();
    if encoding::check(file, tokens, diagnostics).is_none() {
        return vec![Definition { kind: DefinitionKind::Error, span: file.span() }];
    }
    let Syntax { names, expressions, functions, defined } = syntax;
    let mut definitions = Vec::new();
    let mut filter = cascade::Filter::new(file, strict, diagnostics);
    for reader::TopLevelForm { span, starts_paragraph, tokens } in reader::read(file) {
        let parsed = tokens.map_err(|error| vec![error]).and_then(|lexer| {
            let (formals, errors) = Default::default();
            let state = State { strict, expressions, functions, defined, formals, errors };
            let mut parser = Parser::new(file, lexer.clone(), names, state, sink);
            let parsed = parser.definition().map_err(|error| layout::explain(*error, file, lexer));
            parser.finish_form(parsed)
        });
        filter.start_form(span, starts_paragraph);
        let kind = parsed.unwrap_or_else(|errors| {
            filter.add(errors);
            DefinitionKind::Error
        });
        definitions.push(Definition { kind, span });
    }
    filter.end_paragraph();
    sink.rule(Label::Series("program"), 0, file.span());
    definitions
}

impl<S: Sink> Parser<'_, S> {
    /// `def ::= '(' definition-form ')' | exp`
    fn definition(&mut self) -> Parsed<DefinitionKind> {
        let start = self.mark();
        let kind = if let Some(head) = self.at_definition() {
            let open = self.advance();
            self.definition_form(&mut Form { open, head, parts: 0, last_part: head.span })?
        } else {
            DefinitionKind::Expression(self.expression()?)
        };
        self.finish_rule("def", start);
        Ok(kind)
    }

    /// ```text
    /// definition-form ::= 'val' variable-name exp | 'define' function | 'use' filename
    ///                   | 'check-expect' exp exp | 'check-assert' exp | 'check-error' exp
    /// ```
    fn definition_form(&mut self, form: &mut Form) -> Parsed<DefinitionKind> {
        self.advance();
        let kind = match form.head.keyword {
            Keyword::Val => {
                DefinitionKind::Val(self.defined_name(form, "variable-name")?, self.part(form)?)
            }
            Keyword::Define => return self.function(form),
            Keyword::Use => {
                self.expect_file_name(form)?;
                let file_name = self.token_as("filename");
                DefinitionKind::Use { file_name, definitions: Vec::new() }
            }
            Keyword::CheckExpect => DefinitionKind::Test(Test::Expect {
                actual: self.part(form)?,
                expected: self.part(form)?,
            }),
            Keyword::CheckAssert => DefinitionKind::Test(Test::Assert(self.part(form)?)),
            Keyword::CheckError => DefinitionKind::Test(Test::Error(self.part(form)?)),
            _ => unreachable!("no other keyword starts a definition"),
        };
        self.expect_close(form)?;
        Ok(kind)
    }

    /// `function ::= function-name '(' formals ')' ('(' 'locals' variable-name* ')')? exp`
    fn function(&mut self, form: &mut Form) -> Parsed<DefinitionKind> {
        let name = self.defined_name(form, "function-name")?;
        self.expect_formals(form)?;
        let start = self.mark();
        let mut variables = self.variable_names(form)?;
        self.finish_rule("formals", start);
        self.advance();
        self.declare_formals(&variables)?;
        let arity = variables.len();
        if self.at_locals() {
            self.advance();
            let keyword = self.advance();
            self.state.errors.extend(self.state.strict.then_some(SyntaxError::Locals(keyword)));
            variables.extend(self.variable_names(form)?);
            self.advance();
            self.state.formals.extend(variables.iter().map(|variable| variable.name).zip(0..));
        }
        let body = self.part(form)?;
        self.expect_close(form)?;
        let author = Author::Program;
        let span = self.span_from(form.open);
        let function = Function { name, variables: variables.into(), arity, body, author, span };
        Ok(DefinitionKind::Define(self.state.functions.alloc(function)))
    }

    /// `exp ::= integer-literal | variable-name | '(' application ')' | '(' special-form ')'`
    fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.mark();
        let kind = match self.token.kind {
            Kind::Number => {
                let span = self.token_as("integer-literal");
                let value = self.file.slice(span).parse();
                value.map_or_else(|_| self.recover_literal(span), ExprKind::Literal)
            }
            Kind::Name => {
                let name = self.identifier("variable-name");
                ExprKind::Variable(self.resolve(name))
            }
            Kind::Open(_) => self
                .nested(Nesting::Expression, |parser| parser.with_recovery(Self::list))
                .ok_or(SyntaxError::TooDeep(start.span))??,
            _ => return Err(self.not_an_expression()),
        };
        let span = self.finish_rule("exp", start);
        Ok(self.add(kind, span))
    }

    /// `'(' application ')' | '(' special-form ')'`
    fn list(&mut self) -> Parsed<ExprKind> {
        let open = self.advance();
        match self.token.kind {
            Kind::Name => self.application(),
            Kind::Keyword(keyword) => {
                let head = Head { keyword, span: self.advance() };
                self.special_form(&mut Form { open, head, parts: 0, last_part: head.span })
            }
            _ => Err(self.not_a_function(open)),
        }
    }

    /// `application ::= op exp*`, where `op ::= function-name | primitive-name`
    fn application(&mut self) -> Parsed<ExprKind> {
        let start = self.mark();
        let is_primitive = basis::is_primitive(self.token_text());
        let function =
            self.identifier(if is_primitive { "primitive-name" } else { "function-name" });
        self.finish_rule("op", start);
        let arguments = self.expressions()?;
        self.advance();
        Ok(ExprKind::Apply(function, arguments))
    }

    /// ```text
    /// special-form ::= 'set' variable-name exp | 'if' exp exp exp | 'while' exp exp
    ///                | 'begin' exp* | '&&' exp exp | '||' exp exp
    /// ```
    fn special_form(&mut self, form: &mut Form) -> Parsed<ExprKind> {
        let keyword_span = form.head.span;
        let kind = match form.head.keyword {
            Keyword::Set => {
                let target = self.name(form, "variable-name")?;
                ExprKind::Set(self.resolve(target), self.part(form)?)
            }
            Keyword::If => ExprKind::If([self.part(form)?, self.part(form)?, self.part(form)?]),
            Keyword::While => ExprKind::While([self.part(form)?, self.part(form)?]),
            Keyword::Begin => ExprKind::Begin(self.expressions()?),
            Keyword::And => {
                let zero = self.add(ExprKind::Literal(0), keyword_span);
                ExprKind::If([self.part(form)?, self.part(form)?, zero])
            }
            Keyword::Or => {
                let one = self.add(ExprKind::Literal(1), keyword_span);
                ExprKind::If([self.part(form)?, one, self.part(form)?])
            }
            _ => return Err(SyntaxError::nested_definition(form.open, form.head)),
        };
        self.expect_close(form)?;
        Ok(kind)
    }

    /// Parses an `exp` as the next part of a form.
    fn part(&mut self, form: &mut Form) -> Parsed<ExprId> {
        self.expect_part(form)?;
        self.expression()
    }

    /// `exp*`
    fn expressions(&mut self) -> Parsed<Box<[ExprId]>> {
        let mut expressions = Vec::new();
        while !self.at_close() {
            expressions.push(self.expression()?);
        }
        Ok(expressions.into())
    }

    /// `variable-name*`
    fn variable_names(&mut self, form: &Form) -> Parsed<Vec<Identifier>> {
        let mut names = Vec::new();
        while !self.at_close() {
            names.push(self.expect_name(form, "variable-name")?);
        }
        Ok(names)
    }

    /// Parses a name as the next part of a form.
    fn name(&mut self, form: &mut Form, nonterminal: &'static str) -> Parsed<Identifier> {
        self.expect_part(form)?;
        self.expect_name(form, nonterminal)
    }

    fn defined_name(&mut self, form: &mut Form, nonterminal: &'static str) -> Parsed<Identifier> {
        let identifier = self.name(form, nonterminal)?;
        self.state.defined.insert(identifier.name);
        Ok(identifier)
    }

    /// Gives the keyword of the definition that starts here, if one does.
    fn at_definition(&self) -> Option<Head> {
        match (self.token.kind, self.following.kind) {
            (Kind::Open(_), Kind::Keyword(keyword)) if keyword.starts_definition() => {
                Some(Head { keyword, span: self.following.span })
            }
            _ => None,
        }
    }

    /// Says whether a list of locals is next. The word `locals` is not reserved, so a list that
    /// starts with it is a call unless a body follows.
    fn at_locals(&self) -> bool {
        if !matches!(self.token.kind, Kind::Open(_))
            || self.file.slice(self.following.span) != "locals"
        {
            return false;
        }
        let mut ahead = self.lexer.clone();
        ahead.skip_list();
        !matches!(ahead.peek().kind, Kind::Close(_))
    }

    fn at_close(&self) -> bool {
        matches!(self.token.kind, Kind::Close(_))
    }

    fn resolve(&self, Identifier { name, span }: Identifier) -> Variable {
        let scope =
            self.state.formals.get(&name).map_or(Scope::Global, |&index| Scope::Formal(index));
        Variable { name, span, scope }
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.state.expressions.alloc(Expr { kind, span })
    }
}
