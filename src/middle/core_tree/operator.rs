//! This module defines the operators that tell apart the variants of one operation.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// The result is the second operand if the first is true, and otherwise the first.
    And,
    /// The result is the first operand if it is true, and otherwise the second.
    Or,
    /// These two work bit by bit. On 0 and 1 they give what the others do, and need no choice.
    BitAnd,
    BitOr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The value is written in decimal, with a line end.
    Line,
    /// The value is written in decimal, with nothing after it.
    Bare,
    /// The value is a code point, written in UTF-8. It must lie between 0 and 0x1FFFFF.
    Character,
    /// The value is written as one byte. It must lie between 0 and 255.
    Byte,
}

/// Each way of reading first skips white space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// All up to the next white space is read, and must be an integer.
    Word,
    /// An integer is read, and whatever follows its digits stays in the input.
    Integer,
    Byte,
    /// Nothing more is read. The result is 1 at the end of the input, and otherwise 0.
    AtEnd,
}

impl Comparison {
    pub fn holds(self, left: i64, right: i64) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::NotEqual => left != right,
            Comparison::Less => left < right,
            Comparison::LessOrEqual => left <= right,
            Comparison::Greater => left > right,
            Comparison::GreaterOrEqual => left >= right,
        }
    }

    /// Gives the comparison that holds just when this one does not.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::GreaterOrEqual,
            Comparison::LessOrEqual => Comparison::Greater,
            Comparison::Greater => Comparison::LessOrEqual,
            Comparison::GreaterOrEqual => Comparison::Less,
        }
    }
}
