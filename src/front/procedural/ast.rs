//! The syntax tree holds a program as it is written. Its names are not yet resolved.

use crate::base::source::Span;
use crate::front::common::names::Identifier;
use crate::middle::core_tree::{Arithmetic, Comparison, Direction, Division};

pub struct Program {
    pub name: Identifier,
    pub sections: Sections,
    pub routines: Vec<Routine>,
    pub body: Statement,
    pub end_name: Identifier,
    pub span: Span,
}

pub struct Sections {
    pub constants: Vec<(Identifier, Constant)>,
    /// Each comes with the span of its definition.
    pub types: Vec<(Identifier, TypeDefinition, Span)>,
    pub variables: Vec<Variables>,
}

pub enum TypeDefinition {
    Enumeration(Vec<Identifier>),
    Alias(Identifier),
}

/// Variables or parameters that are declared together. They are arrays if they have dimensions.
pub struct Variables {
    pub names: Vec<Identifier>,
    pub dimensions: Vec<Range>,
    pub ty: Identifier,
}

pub struct Routine {
    pub name: Identifier,
    pub parameters: Vec<Variables>,
    /// A function has the name of a type here, and a procedure has none.
    pub result: Option<Identifier>,
    /// From `function` or `procedure` up to the `;`.
    pub heading: Span,
    pub sections: Sections,
    pub body: Statement,
    pub end_name: Identifier,
    pub span: Span,
}

/// A constant is an expression whose value the checker computes.
pub type Constant = Expr;

pub struct Range {
    pub low: Constant,
    pub high: Option<Constant>,
    pub span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Empty,
    Block(Vec<Statement>),
    Assign(Place, Expr),
    Swap(Place, Place),
    Call(Identifier, Vec<Expr>),
    Output(Vec<Expr>),
    Read(Vec<Place>),
    If(Expr, Box<Statement>, Option<Box<Statement>>),
    While(Expr, Box<Statement>),
    Repeat(Vec<Statement>, Expr),
    Loop(Vec<Statement>),
    CountingFor(Box<CountingFor>),
    GeneralFor(Box<GeneralFor>),
    Case(Expr, Vec<Arm>, Option<Box<Statement>>),
    Exit,
    Return(Option<Expr>),
}

pub struct CountingFor {
    pub variable: Identifier,
    pub first: Expr,
    pub direction: Direction,
    pub last: Expr,
    pub body: Statement,
}

/// C's kind of loop, `for (start; condition; step) body`.
pub struct GeneralFor {
    pub start: Statement,
    pub condition: Option<Expr>,
    pub step: Statement,
    pub body: Statement,
}

pub struct Arm {
    pub labels: Vec<Range>,
    pub body: Statement,
}

pub struct Place {
    pub name: Identifier,
    pub indices: Vec<Expr>,
    pub span: Span,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    /// The checker refuses a number that is too large, since that depends on its sign.
    Integer(u64),
    Character(u8),
    /// A string stands only as an item of `output` or `write`. Its escapes have been replaced.
    String(Box<str>),
    /// A name alone may also prove to be a constant, or a call of a function.
    Place(Place),
    Call(Identifier, Vec<Expr>),
    Read,
    Eof,
    Unary(Unary, Box<Expr>),
    /// The expression stands in parentheses.
    Group(Box<Expr>),
    /// A chain is kept flat, so that a long one does not make the tree deep.
    Chain(Box<Expr>, Vec<Operation>),
    /// Text with a syntax error, which has been reported.
    Error,
}

pub struct Operation {
    pub operator: Operator,
    pub operand: Expr,
    /// The operator.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Division(Division),
    Power,
    Comparison(Comparison),
    /// Evaluates both operands, whatever the first one is. So does `Or`.
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Plus,
    Minus,
    Not,
    Succ,
    Pred,
    Ord,
    Chr,
}

impl Variables {
    /// From the `:` to the end of the type.
    pub fn annotation(&self) -> Span {
        self.names[self.names.len() - 1].span.end_point().to(self.ty.span)
    }
}

impl Unary {
    pub fn spelling(self) -> &'static str {
        match self {
            Unary::Plus => "+",
            Unary::Minus => "-",
            Unary::Not => "not",
            Unary::Succ => "succ",
            Unary::Pred => "pred",
            Unary::Ord => "ord",
            Unary::Chr => "chr",
        }
    }
}
