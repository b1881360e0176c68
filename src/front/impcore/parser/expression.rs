//! The rules for expressions.

use super::syntax_error::{Head, Mistake};
use super::{Parsed, Parser};
use crate::base::source::Span;
use crate::front::MAX_NESTING;
use crate::front::impcore::ast::{Expr, ExprId, ExprKind, Identifier, Scope, Variable};
use crate::front::impcore::lexer::{Keyword, Kind, Token};

impl Parser<'_> {
    /// `exp ::= literal | name | (keyword …) | (name exp…)`
    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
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

    /// Expressions, up to and with the closing bracket.
    fn expressions(&mut self) -> Parsed<Box<[ExprId]>> {
        self.rest_of_list(Parser::expression).map(Vec::into_boxed_slice)
    }

    fn resolve(&self, Identifier { name, span }: Identifier) -> Variable {
        let scope = self.formals.get(&name).map_or(Scope::Global, |&index| Scope::Formal(index));
        Variable { name, span, scope }
    }

    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.syntax.expressions.alloc(Expr { kind, span })
    }
}
