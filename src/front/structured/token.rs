//! These are the kinds of token. They include some that people wrongly expect, such as `<`, so that
//! the parser can say what to write instead.

use super::ast::Operator;
use crate::front::common::lexer::keywords;
use crate::front::common::scan;

pub type Token = scan::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Keyword(Keyword),
    Operator(Operator),
    Equals,
    /// This is the assignment sign, `:=`.
    Becomes,
    Colon,
    Semicolon,
    Dot,
    Open,
    Close,
    /// Other languages write inequality as `<>` or `!=`.
    Unequal,
    /// Only other languages have this operator, such as `*`.
    Foreign,
    /// The lexer has reported this text as an error.
    Error,
    /// The file ends here.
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

impl Kind {
    /// Says whether a token of this kind ends a list of statements.
    pub fn is_closer(self) -> bool {
        use Keyword::*;
        matches!(self, Kind::Keyword(Else | Fi | Od | End) | Kind::End)
    }

    /// Says whether the grammar lets a name follow this kind of token.
    pub fn precedes_name(self) -> bool {
        use Keyword::*;
        matches!(self, Kind::Keyword(Program | End | Assign | Output | If | While | Not))
            || matches!(self, Kind::Operator(_) | Kind::Equals | Kind::Becomes | Kind::Open)
    }
}
