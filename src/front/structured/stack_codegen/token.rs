//! Each node of the tree holds a token, which has its place and its name or number.

use crate::base::source::Span;
use crate::front::common::names::Name;

pub struct Token {
    pub span: Span,
    pub lexeme: Lexeme,
}

pub enum Lexeme {
    None,
    Number(i64),
    Variable { name: Name, slot: u32 },
}

impl Token {
    pub fn number(&self) -> i64 {
        let Lexeme::Number(number) = self.lexeme else { unreachable!("the node is an integer") };
        number
    }

    /// Gives the variable's slot, as the notes' function `lookup` does.
    pub fn slot(&self) -> u32 {
        let Lexeme::Variable { slot, .. } = self.lexeme else {
            unreachable!("the node has a name")
        };
        slot
    }
}
