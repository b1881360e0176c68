//! The calculator's abstract syntax tree. Expressions lie in one arena, since a program may
//! have millions of them.

use la_arena::{Arena, Idx};

use crate::base::source::Span;
use crate::front::common::names::{Identifier, Name};

pub type ExprId = Idx<Expr>;

pub struct Program {
    pub statements: Vec<Statement>,
    pub expressions: Arena<Expr>,
    pub span: Span,
}

pub struct Statement {
    pub action: Action,
    pub value: ExprId,
    pub span: Span,
}

/// What a statement does with its value.
#[derive(Clone, Copy)]
pub enum Action {
    Assign(Identifier),
    Print,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum ExprKind {
    Number(i64),
    Variable(Name),
    Input,
    /// The span of an operation includes its parentheses.
    Binary(Operator, ExprId, ExprId),
    /// The parentheses hold one expression and no operator.
    Group(ExprId),
    /// Text with a syntax error, which has been reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Multiply,
}
