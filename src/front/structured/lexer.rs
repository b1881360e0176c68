//! The lexer turns characters into tokens.

use super::ast::Operator;
use super::errors;
use crate::front::common::errors::bad_number;
use crate::front::common::lexer::{self, TokenKind, keywords};
use crate::front::common::view::Class;

pub type Lexer<'a> = lexer::Lexer<'a, Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Keyword(Keyword),
    Operator(Operator),
    Equals,
    /// `:=`
    Becomes,
    Colon,
    Semicolon,
    Dot,
    Open,
    Close,
    Foreign,
    Error,
    End,
}

keywords! {
    Program = "program",
    End = "end",
    Assign = "assign",
    Output = "output",
    If = "if",
    Then = "then",
    Else = "else",
    Fi = "fi",
    While = "while",
    Do = "do",
    Od = "od",
    Not = "not",
    Read = "read",
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Kind {
        Kind::Keyword(keyword)
    }
}

impl TokenKind for Kind {
    const END: Kind = Kind::End;
    const ERROR: Kind = Kind::Error;
    const NAME: Kind = Kind::Name;
    const FOREIGN: Kind = Kind::Foreign;

    fn scan(lexer: &mut Lexer, first: u8) -> Option<Kind> {
        match first {
            b'a'..=b'z' | b'A'..=b'Z' => Some(lexer.word()),
            b'0'..=b'9' => Some(lexer.number()),
            b'_' | 0x80.. => lexer.unusual_character(),
            _ => {
                lexer.cursor.skip_byte();
                lexer.symbol(first.into())
            }
        }
    }

    fn class(self) -> Class {
        match self {
            Kind::Number => Class::Number,
            Kind::Name => Class::Name,
            Kind::Keyword(_) => Class::Keyword,
            Kind::Operator(_) | Kind::Equals | Kind::Becomes => Class::Operator,
            Kind::Colon | Kind::Semicolon | Kind::Dot | Kind::Open | Kind::Close => {
                Class::Punctuation
            }
            Kind::Foreign | Kind::Error | Kind::End => Class::Invalid,
        }
    }
}

impl Lexer<'_> {
    fn word(&mut self) -> Kind {
        let word = self.cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if self.take_bad_name(errors::bad_name) {
            return Kind::Name;
        }
        Keyword::named(word).map_or(Kind::Name, Kind::Keyword)
    }

    fn number(&mut self) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_digit());
        let is_number_like = |byte: u8| byte.is_ascii_alphanumeric() || b"._".contains(&byte);
        // A keyword may touch the digits, as in `1od`.
        let touching = self.cursor.clone().take_while(is_number_like);
        if touching.is_empty() || Keyword::named(touching).is_some() {
            return Kind::Number;
        }
        self.cursor.take_while(is_number_like);
        self.report(|span, text| bad_number(errors::BAD_NUMBER, span, text));
        Kind::Error
    }

    /// Gives the token that starts with `symbol`, which has just been taken. A comment gives
    /// `None`.
    fn symbol(&mut self, symbol: char) -> Option<Kind> {
        Some(match symbol {
            ';' => Kind::Semicolon,
            '+' => Kind::Operator(Operator::Add),
            // No statement starts with `-`, so `--` in its place is the comment of Haskell and Ada.
            '-' if matches!(self.previous.kind, Kind::Semicolon | Kind::Colon | Kind::End)
                && self.cursor.take(b'-') =>
            {
                return self.foreign_line_comment();
            }
            '-' => Kind::Operator(Operator::Subtract),
            ':' if self.cursor.take(b'=') => Kind::Becomes,
            ':' => Kind::Colon,
            '=' => Kind::Equals,
            '(' if self.cursor.take(b'*') => return self.foreign_block_comment("*)"),
            '(' => Kind::Open,
            ')' => Kind::Close,
            '.' => Kind::Dot,
            _ => return self.comment_or_error(symbol, "the notes' grammar has none"),
        })
    }

    /// Reports `_` or a character beyond ASCII, and reads it as it was probably meant.
    fn unusual_character(&mut self) -> Option<Kind> {
        if self.take_bad_name(errors::bad_name) {
            return Some(Kind::Name);
        }
        let found = self.cursor.take_character()?;
        match self.correct_look_alike(found) {
            None => Some(self.foreign_symbol(found)),
            Some(meant) if ";+-:=().#".contains(meant) => self.symbol(meant),
            Some(_) => Some(self.rest_of_error()),
        }
    }
}
