//! The kinds of token, with their spellings.

use super::ast::Operator;
use crate::front::common::lexer::keywords;
use crate::front::common::recovery::Recover;
use crate::middle::core_tree::{Arithmetic, Comparison, Division};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Character,
    String,
    Name,
    Keyword(Keyword),
    /// An operator that is not a word.
    Operator(Operator),
    /// `:=`
    Becomes,
    /// `:=:`
    Swap,
    Colon,
    Semicolon,
    Comma,
    Dot,
    Dots,
    Open,
    Close,
    OpenBracket,
    CloseBracket,
    Foreign,
    Error,
    EndOfFile,
}

keywords! {
    Program = "program", Const = "const", Type = "type", Var = "var",
    Function = "function", Procedure = "procedure", Return = "return",
    Begin = "begin", End = "end", Output = "output", Read = "read", Eof = "eof",
    If = "if", Then = "then", Else = "else", Case = "case", Of = "of", Otherwise = "otherwise",
    While = "while", Do = "do", Repeat = "repeat", Until = "until",
    Loop = "loop", Pool = "pool", Exit = "exit", For = "for", To = "to", Downto = "downto",
    And = "and", Or = "or", Not = "not", Mod = "mod",
    Succ = "succ", Pred = "pred", Ord = "ord", Chr = "chr",
}

pub const PLUS: Kind = Kind::Operator(Operator::Arithmetic(Arithmetic::Add));
pub const MINUS: Kind = Kind::Operator(Operator::Arithmetic(Arithmetic::Subtract));
pub const POWER: Kind = Kind::Operator(Operator::Power);
pub const EQUALS: Kind = comparison(Comparison::Equal);

/// A symbol comes before the shorter ones that it starts with, so the first match is the longest.
pub const SYMBOLS: [(&str, Kind); 22] = [
    (";", Kind::Semicolon),
    (",", Kind::Comma),
    ("(", Kind::Open),
    (")", Kind::Close),
    (":=:", Kind::Swap),
    (":=", Kind::Becomes),
    (":", Kind::Colon),
    ("[", Kind::OpenBracket),
    ("]", Kind::CloseBracket),
    ("..", Kind::Dots),
    (".", Kind::Dot),
    ("+", PLUS),
    ("-", MINUS),
    ("**", POWER),
    ("*", Kind::Operator(Operator::Arithmetic(Arithmetic::Multiply))),
    ("/", Kind::Operator(Operator::Division(Division::Quotient))),
    ("=", EQUALS),
    ("<>", comparison(Comparison::NotEqual)),
    ("<=", comparison(Comparison::LessOrEqual)),
    ("<", comparison(Comparison::Less)),
    (">=", comparison(Comparison::GreaterOrEqual)),
    (">", comparison(Comparison::Greater)),
];

const fn comparison(comparison: Comparison) -> Kind {
    Kind::Operator(Operator::Comparison(comparison))
}

impl From<Keyword> for Kind {
    fn from(keyword: Keyword) -> Kind {
        Kind::Keyword(keyword)
    }
}

impl Kind {
    pub fn operator(self) -> Option<Operator> {
        match self {
            Kind::Operator(operator) => Some(operator),
            Kind::Keyword(Keyword::Mod) => Some(Operator::Division(Division::Remainder)),
            Kind::Keyword(Keyword::And) => Some(Operator::And),
            Kind::Keyword(Keyword::Or) => Some(Operator::Or),
            _ => None,
        }
    }

    pub fn starts_expression(self) -> bool {
        use Keyword::*;
        matches!(self, Kind::Number | Kind::Character | Kind::Name | Kind::Error)
            || matches!(self, Kind::Open | PLUS | MINUS)
            || matches!(self, Kind::Keyword(Not | Read | Eof | Succ | Pred | Ord | Chr))
    }
}

impl Operator {
    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Division(Division::Remainder) => "mod",
            Operator::And => "and",
            Operator::Or => "or",
            _ => Kind::Operator(self).spelling().expect("every other operator is a symbol"),
        }
    }
}
