//! The syntax tree. Expressions lie in one arena, since a program may have millions of them.

use la_arena::{Arena, Idx};

use crate::base::source::Span;
use crate::front::common::names::Name;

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
    Assign(Variable),
    Print,
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub name: Name,
    pub span: Span,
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
    /// Its span includes its parentheses.
    Binary(Operator, ExprId, ExprId),
    /// Extra parentheses.
    Group(ExprId),
    /// Stands for text with a syntax error, which has been reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Multiply,
}
