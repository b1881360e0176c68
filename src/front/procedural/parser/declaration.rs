//! These rules parse the program, its routines and what they declare.

use super::{Parsed, Parser, Wanted};
use crate::front::common::names::Identifier;
use crate::front::common::parse_tree::Sink;
use crate::front::procedural::ast::{
    Constant, Program, Range, Routine, Sections, TypeDefinition, Variables,
};
use crate::front::procedural::token::{EQUALS, Keyword, Kind};

impl<S: Sink> Parser<'_, S> {
    /// `Program ::= 'program' Name ':' Sections Routine* Block Name '.'`
    pub(super) fn program(&mut self) -> Parsed<Program> {
        let start = self.mark();
        self.expect(Keyword::Program)?;
        let name = self.name()?;
        self.expect(Kind::Colon)?;
        let sections = self.sections()?;
        let (mut routines, mut first) = (Vec::new(), None);
        while self.at(Keyword::Function) || self.at(Keyword::Procedure) {
            routines.push(self.routine()?);
            self.after_separator(&mut first);
        }
        let body = self.block()?;
        let end_name = self.name_or(Wanted::EndName(name.span))?;
        self.expect(Kind::Dot)?;
        if !self.at(Kind::EndOfFile) {
            return self.stuck(Wanted::Token(Kind::EndOfFile));
        }
        let span = self.finish_rule("Program", start);
        Ok(Program { name, sections, routines, body, end_name, span })
    }

    /// `Routine ::= 'function' Name Params? ':' Name ';' Sections Block Name ';'`
    /// `          | 'procedure' Name Params? ';' Sections Block Name ';'`
    fn routine(&mut self) -> Parsed<Routine> {
        let start = self.mark();
        let is_function = self.at(Keyword::Function);
        self.advance();
        let name = self.name()?;
        let parameters = if self.at(Kind::Open) { self.parameters()? } else { Vec::new() };
        let result = is_function.then(|| self.annotation()).transpose()?;
        self.expect(Kind::Semicolon)?;
        let sections = self.sections()?;
        let body = self.block()?;
        let end_name = self.name_or(Wanted::EndName(name.span))?;
        self.expect(Kind::Semicolon)?;
        let span = self.finish_rule("Routine", start);
        Ok(Routine { name, parameters, result, sections, body, end_name, span })
    }

    /// `Params ::= '(' (Names ':' Name (';' Names ':' Name)*)? ')'`
    fn parameters(&mut self) -> Parsed<Vec<Variables>> {
        let group = |p: &mut Self| {
            Ok(Variables { names: p.names()?, dimensions: Vec::new(), ty: p.annotation()? })
        };
        Ok(self.rule("Params", |p| p.optional_list(group, Kind::Semicolon))?.0)
    }

    /// `':' Name`
    fn annotation(&mut self) -> Parsed<Identifier> {
        self.expect(Kind::Colon)?;
        self.name_or(Wanted::Type)
    }

    /// `Sections ::= ('const' ConstantDefinition*)? ('type' TypeDefinition*)? ('var' Variables*)?`
    fn sections(&mut self) -> Parsed<Sections> {
        let start = self.mark();
        let constants = self.section(Keyword::Const, Self::constant_definition)?;
        let types = self.section(Keyword::Type, Self::type_definition)?;
        let variables = self.section(Keyword::Var, Self::variables)?;
        self.finish_series("Sections", start);
        Ok(Sections { constants, types, variables })
    }

    /// `(keyword entry*)?`
    fn section<T>(
        &mut self,
        keyword: Keyword,
        entry: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (mut entries, mut first) = (Vec::new(), None);
        if self.take(keyword) {
            while self.at(Kind::Name) {
                entries.push(entry(self)?);
                self.after_separator(&mut first);
            }
        }
        Ok(entries)
    }

    /// `Name '=' Constant (';' | ',')`
    fn constant_definition(&mut self) -> Parsed<(Identifier, Constant)> {
        let name = self.name()?;
        self.expect(EQUALS)?;
        let value = self.constant()?;
        if !self.take(Kind::Comma) {
            self.expect(Kind::Semicolon)?;
        }
        Ok((name, value))
    }

    /// `Name '=' ('(' Names ')' | Name) ';'`
    fn type_definition(&mut self) -> Parsed<(Identifier, TypeDefinition)> {
        let name = self.name()?;
        self.expect(EQUALS)?;
        let definition = match self.token.kind {
            Kind::Open => TypeDefinition::Enumeration(self.parenthesized(Self::names)?),
            _ => TypeDefinition::Alias(self.name_or(Wanted::Type)?),
        };
        self.expect(Kind::Semicolon)?;
        Ok((name, definition))
    }

    /// `Names ':' Type ';'`, where `Type ::= Name | 'array' '[' Range (',' Range)* ']' 'of' Type`
    fn variables(&mut self) -> Parsed<Variables> {
        let names = self.names()?;
        self.expect(Kind::Colon)?;
        let mut dimensions = Vec::new();
        let mut starts = vec![self.mark()];
        // `array` is not reserved, so only the bracket tells it from the name of a type.
        while self.token_text() == "array" && self.following.kind == Kind::OpenBracket {
            self.advance();
            self.advance();
            dimensions.extend(self.list(Self::range, Kind::Comma)?);
            self.expect(Kind::CloseBracket)?;
            self.expect(Keyword::Of)?;
            starts.push(self.mark());
        }
        let ty = self.name_or(Wanted::Type)?;
        for start in starts.into_iter().rev() {
            self.finish_rule("Type", start);
        }
        self.expect(Kind::Semicolon)?;
        Ok(Variables { names, dimensions, ty })
    }

    /// `Names ::= Name (',' Name)*`
    fn names(&mut self) -> Parsed<Vec<Identifier>> {
        Ok(self.rule("Names", |p| p.list(Self::name, Kind::Comma))?.0)
    }

    /// `Range ::= Constant ('..' Constant)?`
    pub(super) fn range(&mut self) -> Parsed<Range> {
        let start = self.mark();
        let low = self.constant()?;
        let high = self.take(Kind::Dots).then(|| self.constant()).transpose()?;
        Ok(Range { low, high, span: self.finish_rule("Range", start) })
    }
}
