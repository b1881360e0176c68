//! The checker and the lowering both start from this form of a program.

use super::ast::Syntax;
use super::binding::Bindings;
use super::timeline::Step;
use crate::base::source::Span;

/// The program has no errors, and the order of its steps and the meanings of its names are known.
pub struct Program {
    pub syntax: Syntax,
    pub steps: Vec<Step>,
    pub bindings: Bindings,
    /// The span covers the main file.
    pub span: Span,
}
