//! The lexer turns characters into tokens.

use super::ast::Operator;
use super::errors;
use crate::front::common::errors as common;
use crate::front::common::lexer::{self, TokenKind};
use crate::front::common::view::Class;

pub type Lexer<'a> = lexer::Lexer<'a, Kind>;

pub const KEYWORDS: &[&str] = &["input", "print"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Print,
    Input,
    Operator(Operator),
    Equals,
    Semicolon,
    Open,
    Close,
    Foreign,
    Error,
    End,
}

impl TokenKind for Kind {
    const END: Kind = Kind::End;
    const ERROR: Kind = Kind::Error;
    const NAME: Kind = Kind::Name;
    const FOREIGN: Kind = Kind::Foreign;

    /// Reads the token that starts with the byte `first`. A comment gives `None`.
    fn scan(lexer: &mut Lexer, first: u8) -> Option<Kind> {
        let kind = match first {
            b'a'..=b'z' | b'A'..=b'Z' => lexer.word(),
            b'0'..=b'9' => lexer.number(),
            // In UTF-8, a byte from 0x80 up is part of a character beyond ASCII.
            b'_' | 0x80.. => lexer.unusual_character()?,
            _ => {
                lexer.cursor.skip_byte();
                lexer.symbol(first.into())?
            }
        };
        if lexer.strict {
            lexer.check_strictly(kind);
        }
        Some(kind)
    }

    fn class(self) -> Class {
        match self {
            Kind::Number => Class::Number,
            Kind::Name => Class::Name,
            Kind::Print | Kind::Input => Class::Keyword,
            Kind::Operator(_) | Kind::Equals => Class::Operator,
            Kind::Semicolon | Kind::Open | Kind::Close => Class::Punctuation,
            Kind::Foreign | Kind::Error | Kind::End => Class::Invalid,
        }
    }
}

impl Lexer<'_> {
    fn word(&mut self) -> Kind {
        let word = self.cursor.take_while(|byte| byte.is_ascii_alphabetic());
        match word {
            _ if self.take_rest_of_bad_name() => Kind::Name,
            "print" => Kind::Print,
            "input" => Kind::Input,
            _ => Kind::Name,
        }
    }

    fn take_rest_of_bad_name(&mut self) -> bool {
        let file = self.file;
        self.take_bad_name(|span, name| errors::bad_name(file, span, name))
    }

    fn number(&mut self) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_digit());
        let is_number_like = |byte: u8| byte.is_ascii_alphanumeric() || b".,_".contains(&byte);
        if self.cursor.peek().is_some_and(is_number_like) {
            self.cursor.take_while(is_number_like);
            self.report(|span, text| common::bad_number(errors::BAD_NUMBER, span, text));
            return Kind::Error;
        }
        Kind::Number
    }

    /// Gives the token that starts with `symbol`, which has just been taken. A comment gives `None`.
    fn symbol(&mut self, symbol: char) -> Option<Kind> {
        Some(match symbol {
            '(' if self.at_pascal_comment() && self.cursor.take(b'*') => {
                return self.foreign_block_comment("*)");
            }
            '(' => Kind::Open,
            ')' => Kind::Close,
            ';' => Kind::Semicolon,
            '=' if self.cursor.take(b'=') => Kind::Foreign,
            '=' => Kind::Equals,
            '+' | '-' if self.at_signed_digits() => self.number(),
            '+' => Kind::Operator(Operator::Add),
            '*' => Kind::Operator(Operator::Multiply),
            '-' if self.at_statement_start() && self.cursor.take(b'-') => {
                return self.foreign_line_comment();
            }
            _ => return self.comment_or_error(symbol, "the handout's grammar has none"),
        })
    }

    /// A sign belongs to a number only where an operand may stand: `(a+1)` is a sum.
    fn at_signed_digits(&self) -> bool {
        self.cursor.peek().is_some_and(|byte| byte.is_ascii_digit())
            && !matches!(self.previous.kind, Kind::Number | Kind::Name | Kind::Input | Kind::Close)
    }

    /// No statement starts with `-`, so `--` in its place is the comment of Haskell and Ada.
    fn at_statement_start(&self) -> bool {
        matches!(self.previous.kind, Kind::Semicolon | Kind::End)
    }

    /// Tells Pascal's `(* a comment *)` from Lisp's `(* 2 3)`, once the `(` has been taken.
    fn at_pascal_comment(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.take(b'*') && ahead.take_while(|byte| !b"()".contains(&byte)).ends_with('*')
    }

    /// Reports `_` or a character beyond ASCII, and reads it as it was probably meant.
    fn unusual_character(&mut self) -> Option<Kind> {
        if self.take_rest_of_bad_name() {
            return Some(Kind::Name);
        }
        let found = self.cursor.take_character()?;
        match self.correct_look_alike(found) {
            None => Some(self.foreign_symbol(found)),
            // The sign is not an ASCII one, so the parser could not compute the number's value.
            Some('+' | '-') if self.at_signed_digits() => {
                self.number();
                Some(Kind::Error)
            }
            Some(meant) if "();=+*#".contains(meant) => self.symbol(meant),
            Some(_) => Some(Kind::Error),
        }
    }

    /// Reports the token just taken if the handout's own grammar does not allow it.
    fn check_strictly(&mut self, kind: Kind) {
        if let Kind::Operator(operator) = kind
            && let Some(what) = extension(operator)
        {
            let wanted = "the handout's grammar has only `+`";
            self.report(|span, _| common::not_strict(span, what, wanted));
        }
        if kind == Kind::Number && self.text().starts_with(['+', '-']) {
            let wanted = "in the handout's grammar a number is digits alone";
            self.report(|span, _| common::not_strict(span, "a number with a sign", wanted));
        }
        if ![self.previous.kind, kind].iter().any(|it| matches!(it, Kind::End | Kind::Foreign))
            && self.previous.span.end == self.span().start
        {
            let both = self.previous.span.to(self.span());
            self.report_once_per_line(|line, text| errors::missing_spaces(both, line, text));
        }
    }
}

/// Names an operator for a message, if the handout's grammar lacks it.
fn extension(operator: Operator) -> Option<&'static str> {
    match operator {
        Operator::Add => None,
        Operator::Multiply => Some("multiplication"),
    }
}
