//! Structured Tiny's abstract syntax tree. Its nodes lie in arenas, since a program may have
//! millions of them.
//!
//! Sequences and sums are lists, so the tree is only as deep as the program nests, and a stage may
//! recurse over it.

use la_arena::{Arena, Idx};

use crate::base::source::Span;
use crate::front::common::names::{Identifier, Name, Names};

pub type StatementId = Idx<Statement>;
pub type ExprId = Idx<Expr>;

/// One or more statements with `;` between them.
pub type Block = Box<[StatementId]>;

pub struct Program {
    pub name: Identifier,
    pub body: Block,
    pub end_name: Identifier,
    pub names: Names,
    pub statements: Arena<Statement>,
    pub expressions: Arena<Expr>,
    /// From `program` to the final `.`.
    pub span: Span,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    /// `assign name := value`
    Assign(Identifier, ExprId),
    /// `output value`
    Output(ExprId),
    /// `if condition then statements else statements fi`
    If { condition: ExprId, then: Block, otherwise: Option<Block> },
    /// `while condition do body od`
    While { condition: ExprId, body: Block },
    /// Text with a syntax error, which has been reported.
    Error,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    /// The number is negative only for the least integer, whose digits are out of range without
    /// `-`.
    Number(i64),
    Variable(Name),
    Read,
    Negate(ExprId),
    Not(ExprId),
    /// A sum has a first operand and at least one more. They associate to the left.
    Sum(ExprId, Box<[Addend]>),
    Equal(ExprId, ExprId),
    /// The expression is in parentheses.
    Group(ExprId),
    /// Text with a syntax error, which has been reported.
    Error,
}

/// An operator and its right operand, such as the `- b` of `a - b`.
#[derive(Clone, Copy)]
pub struct Addend {
    pub operator: Operator,
    pub operator_span: Span,
    pub operand: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
}

impl Program {
    pub fn block_span(&self, block: &[StatementId]) -> Span {
        self[block[0]].span.to(self[block[block.len() - 1]].span)
    }
}

impl std::ops::Index<StatementId> for Program {
    type Output = Statement;

    fn index(&self, id: StatementId) -> &Statement {
        &self.statements[id]
    }
}

impl std::ops::Index<ExprId> for Program {
    type Output = Expr;

    fn index(&self, id: ExprId) -> &Expr {
        &self.expressions[id]
    }
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
        }
    }
}
