//! A name may hold a character such as `−`, which only looks like `-`.
//!
//! Any word may be a name in Impcore, so such a name is an error only if the program never defines
//! it.

use super::ast::{Definition, DefinitionKind, ExprId, ExprKind, Scope, Syntax};
use super::errors::syntax as errors;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Sources, Span};
use crate::front::common::scan::LookAlike;

/// Turns each definition that uses such a name into an error.
pub fn reject(
    definitions: &mut [Definition],
    sources: &Sources,
    syntax: &Syntax,
    diagnostics: &mut Diagnostics,
) {
    for definition in definitions {
        if let DefinitionKind::Use { definitions, .. } = &mut definition.kind {
            reject(definitions, sources, syntax, diagnostics);
        }
        let expressions = definition.expressions(syntax);
        if let Some(span) = expressions.into_iter().find_map(|id| find(id, syntax)) {
            diagnostics.error(|| errors::look_alike(span, sources.text(span)));
            definition.kind = DefinitionKind::Error;
        }
    }
}

/// Finds the first place where an expression uses such a name for a global or a function.
fn find(id: ExprId, syntax: &Syntax) -> Option<Span> {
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
