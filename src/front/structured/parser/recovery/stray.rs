//! A keyword or `;` may have strayed into an expression, or it may end the expression. This module
//! tells which.

use crate::base::source::SourceFile;
use crate::front::structured::ast::Operator;
use crate::front::structured::token::{Keyword, Kind, Token};

/// Says whether the neighbours of `token` on its line show that it does not do its usual job. That
/// is never so in a correct program.
pub fn is_stray(file: &SourceFile, previous: Token, token: Token, following: Token) -> bool {
    use Keyword::*;
    let continues_expression =
        matches!(following.kind, Kind::Operator(Operator::Add) | Kind::Equals | Kind::Close);
    let starts_expression =
        matches!(following.kind, Kind::Number | Kind::Open | Kind::Operator(Operator::Subtract));
    let is_beside = |other: Token| file.line(other.span.start) == file.line(token.span.start);
    let is_for_a_name = || {
        previous.kind.precedes_name() && previous.kind != Kind::Keyword(End) && is_beside(previous)
    };
    let is_before =
        |misfit: bool| (misfit || following.kind == Kind::Becomes) && is_beside(following);
    match token.kind {
        Kind::Keyword(Output | If | While) => is_for_a_name() || is_before(continues_expression),
        Kind::Keyword(Assign) => {
            is_for_a_name() || is_before(continues_expression || starts_expression)
        }
        Kind::Keyword(Then | Do | Else | Fi | Od | End) | Kind::Semicolon => {
            is_before(continues_expression || starts_expression) && is_beside(previous)
        }
        _ => false,
    }
}
