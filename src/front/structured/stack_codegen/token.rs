//! Each node of the tree holds a token, which is all that the axioms know of it but its attributes.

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

    /// The notes' `lookup`.
    pub fn slot(&self) -> u32 {
        let Lexeme::Variable { slot, .. } = self.lexeme else {
            unreachable!("the node has a name")
        };
        slot
    }
}
