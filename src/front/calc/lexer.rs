//! From characters to tokens. It also knows the tokens that people wrongly expect, such as `-`,
//! so that the parser can say what to write instead.

use rustc_hash::FxHashSet;

use super::ast::Operator;
use super::errors;
use crate::base::diagnostic::Diagnostics;
use crate::base::runtime::is_space;
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::common::scan::{self, Cursor, LookAlike, is_name_like};

pub type Token = scan::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Print,
    Input,
    Infix(Infix),
    Equals,
    Semicolon,
    Open,
    Close,
    /// Text whose mistake has been reported.
    Error,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Known(Operator),
    Minus,
    /// An operator of other languages, such as `/`.
    Foreign,
}

pub struct Lexer<'a> {
    pub file: &'a SourceFile,
    pub diagnostics: &'a mut Diagnostics,
    cursor: Cursor<'a>,
    strict: bool,
    previous: Token,
    /// The end of the last line that `--strict` found to lack spaces.
    cramped_until: u32,
    reported_names: FxHashSet<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a SourceFile, strict: bool, diagnostics: &'a mut Diagnostics) -> Lexer<'a> {
        let previous = Token { kind: Kind::End, span: file.span().start_point() };
        let (cursor, reported_names) = (Cursor::new(file), FxHashSet::default());
        Lexer { file, diagnostics, cursor, strict, previous, cramped_until: 0, reported_names }
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        let token = loop {
            self.cursor.skip_space();
            let start = self.cursor.offset();
            if let Some(kind) = self.token_or_comment(start) {
                break Token { kind, span: self.cursor.span_from(start) };
            }
        };
        if self.strict {
            self.check_strictly(token);
        }
        self.previous = token;
        token
    }

    #[inline]
    fn token_or_comment(&mut self, start: u32) -> Option<Kind> {
        let Some(byte) = self.cursor.peek() else { return Some(Kind::End) };
        Some(match byte {
            b'a'..=b'z' | b'A'..=b'Z' => self.word(start),
            b'0'..=b'9' => self.number(start),
            b'(' | b')' | b';' | b'=' | b'+' | b'-' | b'*' => {
                self.cursor.skip_byte();
                self.symbol(byte.into(), start)?
            }
            _ => self.unusual(start)?,
        })
    }

    /// What `symbol`, which has just been taken, begins.
    #[inline]
    fn symbol(&mut self, symbol: char, start: u32) -> Option<Kind> {
        Some(match symbol {
            '(' => Kind::Open,
            ')' => Kind::Close,
            ';' => Kind::Semicolon,
            '=' => Kind::Equals,
            '+' | '-' if self.at_signed_digits() => self.number(start),
            '+' => Kind::Infix(Infix::Known(Operator::Add)),
            '*' => Kind::Infix(Infix::Known(Operator::Multiply)),
            '-' => Kind::Infix(Infix::Minus),
            '/' | '%' | '^' | '<' | '>' => Kind::Infix(Infix::Foreign),
            _ => return None,
        })
    }

    /// A sign belongs to a number only where an operand may stand: `(a+1)` is a sum.
    fn at_signed_digits(&self) -> bool {
        self.cursor.peek().is_some_and(|byte| byte.is_ascii_digit())
            && !matches!(self.previous.kind, Kind::Number | Kind::Name | Kind::Input | Kind::Close)
    }

    #[inline]
    fn word(&mut self, start: u32) -> Kind {
        let word = self.cursor.take_while(|byte| byte.is_ascii_alphabetic());
        if matches!(self.cursor.peek(), Some(b'0'..=b'9' | b'_' | 0x80..)) && self.bad_name(start) {
            return Kind::Name;
        }
        match word {
            "print" => Kind::Print,
            "input" => Kind::Input,
            _ => Kind::Name,
        }
    }

    /// Takes the rest of a name that has more than letters, if it is one. However often that name
    /// occurs, it is one mistake.
    #[cold]
    fn bad_name(&mut self, start: u32) -> bool {
        if self.cursor.take_characters_while(is_name_like).is_empty() {
            return false;
        }
        let span = self.cursor.span_from(start);
        let name = self.file.slice(span);
        if self.reported_names.insert(name) {
            self.diagnostics.error(|| errors::bad_name(span, name));
        }
        true
    }

    #[inline]
    fn number(&mut self, start: u32) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_digit());
        match self.cursor.peek() {
            Some(b'.' | b',' | b'_' | b'a'..=b'z' | b'A'..=b'Z') => self.bad_number(start),
            _ if !self.file.slice(self.cursor.span_from(start)).is_ascii() => Kind::Error,
            _ => Kind::Number,
        }
    }

    #[cold]
    fn bad_number(&mut self, start: u32) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b".,_".contains(&byte));
        let span = self.cursor.span_from(start);
        self.diagnostics.error(|| errors::bad_number(span, self.file.slice(span)));
        Kind::Error
    }

    /// A comment, which gives `None`, or a mistake.
    #[cold]
    fn unusual(&mut self, start: u32) -> Option<Kind> {
        let two = Span::new(start, start + 2);
        if self.cursor.rest().starts_with("//") {
            self.diagnostics.error(|| common::foreign_comment(two, '#'));
            self.cursor.skip_line();
            return None;
        }
        if self.cursor.rest().starts_with(":=") {
            self.diagnostics.error(|| errors::pascal_assignment(two));
            self.cursor.skip_byte();
            self.cursor.skip_byte();
            return Some(Kind::Equals);
        }
        if self.bad_name(start) {
            return Some(Kind::Name);
        }

        let found = self.cursor.take_character()?;
        let look_alike = LookAlike::of(found);
        if let Some(look_alike) = look_alike {
            self.diagnostics.error(|| common::look_alike(self.cursor.span_from(start), look_alike));
        }
        let meant = look_alike.map_or(found, |look_alike| look_alike.meant);
        if meant == '#' {
            self.comment(start);
            return None;
        }
        Some(self.symbol(meant, start).unwrap_or_else(|| {
            self.cursor.take_characters_while(|next| !is_space(next) && !"();".contains(next));
            let span = self.cursor.span_from(start);
            if look_alike.is_none() {
                self.diagnostics.error(|| common::stray_characters(span, self.file.slice(span)));
            }
            Kind::Error
        }))
    }

    fn comment(&mut self, start: u32) {
        self.cursor.skip_line();
        if self.strict {
            let (span, wanted) = (self.cursor.span_from(start), "the handout's grammar has none");
            self.diagnostics.error(|| common::not_strict(span, "comments", wanted));
        }
    }

    #[cold]
    fn check_strictly(&mut self, token: Token) {
        let Token { kind, span } = token;
        if let Kind::Infix(Infix::Known(operator)) = kind
            && let Some(what) = extension(operator)
        {
            let wanted = "the handout's grammar has only `+`";
            self.diagnostics.error(|| common::not_strict(span, what, wanted));
        }
        if kind == Kind::Number && self.file.slice(span).starts_with(['+', '-']) {
            let wanted = "in the handout's grammar a number is digits alone";
            self.diagnostics.error(|| common::not_strict(span, "a number with a sign", wanted));
        }
        let touches = self.previous.span.end == span.start && span.start >= self.cramped_until;
        if touches && ![self.previous.kind, kind].contains(&Kind::End) {
            let line = self.file.line_span(self.file.line(span.start)).unwrap_or(span);
            self.cramped_until = line.end;
            let both = self.previous.span.to(span);
            self.diagnostics.error(|| errors::missing_spaces(both, line, self.file.slice(line)));
        }
    }
}

/// What an operator does, if the handout's grammar lacks it.
fn extension(operator: Operator) -> Option<&'static str> {
    match operator {
        Operator::Add => None,
        Operator::Multiply => Some("multiplication"),
    }
}
