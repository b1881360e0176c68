//! The checker turns a syntax tree into this typed tree, which the interpreter and lowering walk.
//!
//! Every name is resolved, every constant is replaced by its value, and no rule of the language is
//! broken. A value of any type is held as its `ord`. The parts of a node are evaluated in the order
//! in which they are declared here.

use la_arena::{Arena, Idx};

pub use super::ast::Operator;
use crate::base::source::Span;
use crate::front::common::names::{Identifier, Name, Names};
pub use crate::middle::core_tree::Direction;

pub struct Program {
    pub names: Names,
    pub enumerations: Arena<Enumeration>,
    pub globals: Arena<Variable>,
    pub arrays: Arena<Array>,
    pub routines: Arena<Routine>,
    /// The main block has no local variables.
    pub body: Statement,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Boolean,
    Char,
    Enumeration(Idx<Enumeration>),
}

pub struct Enumeration {
    pub name: Identifier,
    /// The `ord` of a value is its position here.
    pub values: Vec<Name>,
}

/// A variable starts as the value whose `ord` is 0.
#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Identifier,
    pub ty: Type,
}

/// An array is global, and its elements start as variables do. An array of arrays is one array
/// with several dimensions, of which the last varies fastest.
pub struct Array {
    pub name: Identifier,
    pub dimensions: Vec<Dimension>,
    pub element: Type,
}

#[derive(Clone, Copy)]
pub struct Dimension {
    pub index: Type,
    pub bounds: Bounds,
}

/// Both bounds are included, and `low` is never above `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

pub struct Routine {
    pub name: Identifier,
    /// The parameters come first, then a function's result, and then the declared variables.
    pub locals: Arena<Variable>,
    pub parameter_count: usize,
    /// A function returns what this local holds when it ends. The local has the function's name.
    pub result: Option<Idx<Variable>>,
    pub body: Statement,
    pub span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    /// The empty statement is a block with nothing in it.
    Block(Vec<Statement>),
    Assign(Place, Expr),
    /// Both places are found, and only then are their values exchanged.
    Swap(Place, Place),
    /// `d := value` where no `d` is declared.
    Discard(Expr),
    Call(Call),
    /// Each item is written as soon as it is evaluated.
    Output(Vec<Item>),
    /// Each place is found and then read into, before the next is found.
    Read(Vec<Input>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    /// `while`, and also `for (start; condition; step)`, which is a block of its start and
    /// one of these. A missing condition is `true`, and the step is put at the end of the body.
    While(Expr, Box<Statement>),
    /// The body runs until the condition is true.
    Repeat(Box<Statement>, Expr),
    Loop(Box<Statement>),
    For(Box<For>),
    Case(Box<Case>),
    /// Leaves the innermost `Loop`, through any `While` and `Repeat` that lie between.
    Exit,
    /// Leaves the routine. `return value` is a block that assigns the result and then returns.
    Return,
}

/// The loop keeps a count of its own, and copies it to the variable before each turn.
pub struct For {
    /// Never an element of an array.
    pub variable: Place,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Statement,
}

pub struct Case {
    pub selector: Expr,
    /// Sorted and disjoint: a value that several labels hold is given to the first.
    pub choices: Vec<Choice>,
    /// No choice leads to an arm whose labels can never be chosen.
    pub arms: Vec<Statement>,
    pub otherwise: Option<Statement>,
}

#[derive(Clone, Copy)]
pub struct Choice {
    pub values: Bounds,
    /// A position in [`Case::arms`].
    pub arm: usize,
}

/// The space that follows an integer is an item of its own.
pub enum Item {
    Integer(Expr),
    Char(Expr),
    /// The escapes have been replaced.
    Text(Box<str>),
    LineEnd,
}

pub struct Input {
    pub place: Place,
    /// `Integer` or `Char`.
    pub ty: Type,
    pub span: Span,
}

pub enum Place {
    /// One of [`Program::globals`].
    Global(Idx<Variable>),
    /// One of the current routine's [`Routine::locals`].
    Local(Idx<Variable>),
    /// There is an index for each dimension. Each is checked before the next is evaluated, and a
    /// failure is reported at the span of that index.
    Element(Idx<Array>, Box<[Expr]>),
}

pub struct Call {
    pub routine: Idx<Routine>,
    pub arguments: Box<[Expr]>,
    /// A recursion that is too deep is reported here.
    pub span: Span,
}

/// A run-time error is reported at the span of its expression, or of its [`Operation`].
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

pub enum ExprKind {
    Constant(i64),
    Load(Place),
    Call(Call),
    /// Reads an integer.
    Read,
    Eof,
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// The operations are applied from left to right, so `a - b + c` is `a` with two of them. A
    /// chain may have any length, and so must be walked with a loop. A comparison and a `**` are
    /// always alone in their chain.
    Chain(Box<Expr>, Box<[Operation]>),
    /// Changes only the type.
    Ord(Box<Expr>),
    /// Adds the conversion's step to the operand, and fails unless the sum lies in the bounds
    /// of the expression's type. That type is never `Integer`, since `succ` and `pred` of an
    /// integer are an addition and a subtraction.
    Convert(Conversion, Box<Expr>),
}

pub struct Operation {
    pub operator: Operator,
    pub operand: Expr,
    /// The span of the operator.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    Chr = 0,
    Succ = 1,
    Pred = -1,
}

impl Conversion {
    pub fn step(self) -> i64 {
        self as i64
    }
}

impl Type {
    pub fn bounds(self, enumerations: &Arena<Enumeration>) -> Bounds {
        let (low, high) = match self {
            Type::Integer => (i64::MIN, i64::MAX),
            Type::Boolean => (0, 1),
            Type::Char => (0, 255),
            Type::Enumeration(id) => (0, enumerations[id].values.len() as i64 - 1),
        };
        Bounds { low, high }
    }

    /// Gives the number of bytes that a value takes as an element of an array.
    pub fn size(self) -> u64 {
        match self {
            Type::Boolean | Type::Char => 1,
            Type::Integer | Type::Enumeration(_) => 8,
        }
    }
}

impl Bounds {
    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    /// Counts the values. There are 2⁶⁴ integers, which is too many for a `u64`.
    pub fn count(self) -> u128 {
        u128::from(self.high.abs_diff(self.low)) + 1
    }
}

impl Array {
    /// Counts the elements, up to `u64::MAX`. The checker has made sure that they fit in memory.
    pub fn length(&self) -> u64 {
        let counts = self.dimensions.iter().map(|dimension| dimension.bounds.count());
        counts.fold(1, u128::saturating_mul).try_into().unwrap_or(u64::MAX)
    }
}
