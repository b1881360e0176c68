//! A name may hold a character such as `−`, which only looks like `-`.
//!
//! Any word may be a name in Impcore, so such a name is an error only if the program never defines
//! it.

use super::ast::{ExprId, ExprKind, Scope, Syntax};
use crate::base::source::Span;
use crate::front::common::scan::LookAlike;

/// Finds the first place where an expression uses such a name for a global or a function.
pub fn find(id: ExprId, syntax: &Syntax) -> Option<Span> {
    let is_suspect = |name| {
        syntax.names[name].contains(|it| LookAlike::of(it).is_some())
            && !syntax.defined.contains(&name)
    };
    match &syntax.expressions[id].kind {
        ExprKind::Variable(used) | ExprKind::Set(used, _)
            if used.scope == Scope::Global && is_suspect(used.name) =>
        {
            Some(used.span)
        }
        ExprKind::Apply(function, _) if is_suspect(function.name) => Some(function.span),
        other => other.operands().iter().find_map(|&operand| find(operand, syntax)),
    }
}
