//! Checks that a form has the right parts, and gives a syntax error if not. Recovery is
//! then simple: the parser skips the rest of the list, and goes on after it.

use super::{Form, Parsed, Parser};
use crate::base::source::Span;
use crate::front::common::names::Identifier;
use crate::front::common::parse_tree::Sink;
use crate::front::impcore::ast::{DefinitionKind, ExprKind};
use crate::front::impcore::habits;
use crate::front::impcore::lexer::Kind;
use crate::front::impcore::syntax_error::{Head, SyntaxError};

/// Stands for an expression with an error. Its top-level form is dropped, so it never runs.
const BROKEN: ExprKind = ExprKind::Literal(0);

impl<S: Sink> Parser<'_, S> {
    /// Runs the rule for a list. An error in the list is recorded, and spoils nothing around it.
    pub fn with_recovery(
        &mut self,
        rule: impl FnOnce(&mut Self) -> Parsed<ExprKind>,
    ) -> Parsed<ExprKind> {
        let head = self.following.span;
        let earlier = self.state.errors.len();
        match rule(self) {
            Ok(kind) if self.state.errors.len() == earlier => Ok(kind),
            parsed => self.recover_list(parsed.err(), head, earlier),
        }
    }

    /// `error` ended the list that starts with `head`, before which there were `earlier` errors.
    fn recover_list(
        &mut self,
        error: Option<Box<SyntaxError>>,
        head: Span,
        earlier: usize,
    ) -> Parsed<ExprKind> {
        let word = self.file.slice(head);
        let is_foreign = habits::form_advice(word).is_some()
            && !self.state.defined.contains(&self.names.intern(word));
        if let Some(error) = error {
            match *error {
                SyntaxError::TooDeep(_) => return Err(error),
                // A bracket is probably missing before the definition, so the lists mean nothing.
                SyntaxError::NestedDefinition { .. } if !is_foreign => return Err(error),
                _ => self.record(*error, earlier),
            }
            self.skip_items();
            self.advance();
        }
        if is_foreign {
            self.state.errors.truncate(earlier);
            self.state.errors.push(SyntaxError::ForeignForm(head));
        }
        Ok(BROKEN)
    }

    pub fn recover_literal(&mut self, literal: Span) -> ExprKind {
        self.state.errors.push(SyntaxError::OutOfRange(literal));
        BROKEN
    }

    /// Gives a top-level form, or else all its errors.
    pub fn finish_form(
        mut self,
        parsed: Result<DefinitionKind, SyntaxError>,
    ) -> Result<DefinitionKind, Vec<SyntaxError>> {
        match parsed {
            Ok(kind) if self.state.errors.is_empty() => return Ok(kind),
            Ok(_) => {}
            Err(error) => self.record(error, 0),
        }
        Err(self.state.errors)
    }

    /// Records an error of a list, unless one within it, after the `earlier` ones, explains it.
    fn record(&mut self, error: SyntaxError, earlier: usize) {
        if !self.state.errors[earlier..].last().is_some_and(|inner| error.may_follow_from(inner)) {
            self.state.errors.push(error);
        }
    }

    /// Checks that the form has another part, and counts it.
    pub fn expect_part(&self, form: &mut Form) -> Parsed<()> {
        if self.at_close() {
            let close = self.token.span;
            return Err(
                SyntaxError::MissingPart { form: form.head, part: form.parts, close }.into()
            );
        }
        form.parts += 1;
        form.last_part = self.token.span;
        Ok(())
    }

    /// Takes the bracket that ends a form.
    pub fn expect_close(&mut self, form: &Form) -> Parsed<()> {
        if self.at_close() {
            self.advance();
            return Ok(());
        }
        let next = self.token.span;
        // A definition here more likely means a missing bracket than a part too many.
        if let Some(form) = self.at_definition() {
            return Err(SyntaxError::nested_definition(next, form));
        }
        let last = self.span_from(form.last_part);
        self.skip_items();
        Err(SyntaxError::ExtraParts { form: form.head, last, extra: self.span_from(next) }.into())
    }

    pub fn expect_name(&mut self, form: &Form, nonterminal: &'static str) -> Parsed<Identifier> {
        if self.at(Kind::Name) {
            Ok(self.identifier(nonterminal))
        } else {
            Err(self.not_a_name(form))
        }
    }

    /// Checks that the next part is one word, since any word may name a file.
    pub fn expect_file_name(&mut self, form: &mut Form) -> Parsed<()> {
        self.expect_part(form)?;
        if matches!(self.token.kind, Kind::Open(_)) { Err(self.not_a_name(form)) } else { Ok(()) }
    }

    /// Takes the bracket that opens a function's formals.
    pub fn expect_formals(&mut self, form: &mut Form) -> Parsed<()> {
        self.expect_part(form)?;
        if !matches!(self.token.kind, Kind::Open(_)) {
            return Err(SyntaxError::NoFormals { form: form.head, found: self.token }.into());
        }
        self.advance();
        Ok(())
    }

    /// Brings a function's formals into scope, and checks that they are distinct.
    pub fn declare_formals(&mut self, formals: &[Identifier]) -> Parsed<()> {
        for (index, formal) in (0..).zip(formals) {
            if let Some(first) = self.state.formals.insert(formal.name, index) {
                let first = formals[first as usize].span;
                return Err(SyntaxError::RepeatedFormal { first, again: formal.span }.into());
            }
        }
        Ok(())
    }

    pub fn not_an_expression(&self) -> Box<SyntaxError> {
        let Kind::Keyword(keyword) = self.token.kind else {
            unreachable!("the reader and `expect_part` let no other token through");
        };
        SyntaxError::BareKeyword(Head { keyword, span: self.token.span }).into()
    }

    pub fn not_a_function(&mut self, open: Span) -> Box<SyntaxError> {
        let first = self.token;
        self.skip_items();
        SyntaxError::NotAFunction { list: open.to(self.token.span), first }.into()
    }

    fn not_a_name(&mut self, form: &Form) -> Box<SyntaxError> {
        let first = self.token;
        self.skip_item();
        SyntaxError::NotAName { form: form.head, first, found: self.span_from(first.span) }.into()
    }

    /// Skips to the bracket that closes the current list.
    fn skip_items(&mut self) {
        while !self.at_close() {
            self.skip_item();
        }
    }

    /// Skips one word, or one whole list.
    fn skip_item(&mut self) {
        let mut depth = 0_usize;
        loop {
            depth += usize::from(matches!(self.token.kind, Kind::Open(_)));
            depth -= usize::from(self.at_close());
            self.advance();
            if depth == 0 {
                return;
            }
        }
    }
}
