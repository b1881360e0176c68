//! These are the kinds of token. They include some that people wrongly expect, such as `-`, so that
//! the parser can say what to write instead.

use super::ast::Operator;

pub const KEYWORDS: &[&str] = &["input", "print"];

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
    /// The lexer has reported this text as an error.
    Error,
    /// The file ends here.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Known(Operator),
    Minus,
    /// Only other languages have this operator, such as `/`.
    Foreign,
}

impl Kind {
    pub fn starts_expression(self) -> bool {
        matches!(self, Kind::Number | Kind::Name | Kind::Input | Kind::Open)
    }
}
