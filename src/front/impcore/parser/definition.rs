//! The rules for definitions.

use super::syntax_error::{Head, Mistake};
use super::{Parsed, Parser};
use crate::base::source::Span;
use crate::front::impcore::ast::{DefinitionKind, Function, Identifier, Test};
use crate::front::impcore::lexer::{Keyword, Kind};

impl Parser<'_> {
    /// `def ::= (val name exp) | (define …) | (use file-name) | (check-… exp…) | exp`
    pub(super) fn definition(&mut self) -> Parsed<DefinitionKind> {
        let Some(form) = self.at_definition() else {
            return Ok(DefinitionKind::Expression(self.expression()?));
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

    /// `(define name (formal…) [(locals name…)] exp)`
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

    /// `(use file-name)`
    fn use_file(&mut self, form: Head) -> Parsed<DefinitionKind> {
        self.expect_part(form, 0)?;
        if matches!(self.next.kind, Kind::Open(_)) {
            return Err(self.not_a_name(form));
        }
        let file_name = self.advance().span;
        self.close(form, file_name)?;
        Ok(DefinitionKind::Use { file_name, definitions: Vec::new() })
    }

    fn defined_name(&mut self, form: Head) -> Parsed<Identifier> {
        let identifier = self.name(form)?;
        self.syntax.defined.insert(identifier.name);
        Ok(identifier)
    }

    /// Names, up to and with the closing bracket.
    fn names(&mut self, form: Head) -> Parsed<Vec<Identifier>> {
        self.rest_of_list(|parser| parser.name(form))
    }
}
