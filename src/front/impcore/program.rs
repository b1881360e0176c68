//! The checker and the lowering both start from this form of a program.

use super::ast::Syntax;
use super::binding::Bindings;
use super::timeline::Step;
use crate::base::source::Span;

/// A program without errors, and what the compiler knows of how it will run.
pub struct Program {
    pub syntax: Syntax,
    pub steps: Vec<Step>,
    pub bindings: Bindings,
    /// The span of the main file.
    pub span: Span,
}
