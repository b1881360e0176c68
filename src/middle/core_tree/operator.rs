//! The operators that tell apart the variants of one operation.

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
    /// The second operand if the first is true, else the first.
    And,
    /// The first operand if it is true, else the second.
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// In decimal, with a line end.
    Line,
    /// In decimal, with nothing after it.
    Bare,
    /// As the UTF-8 of a code point. Fails outside 0 to 0x1FFFFF.
    Character,
}
