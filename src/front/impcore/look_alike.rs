//! A name may hold a character such as `−`, which only looks like `-`.
//!
//! Any word may be a name in Impcore, so such a name is an error only if the program never defines
//! it.

use rustc_hash::FxHashSet;

use super::ast::{Definition, DefinitionKind, ExprId, ExprKind, Scope, Syntax};
use super::errors::syntax as errors;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{Sources, Span};
use crate::front::common::names::Name;
use crate::front::common::scan::LookAlike;

/// Turns each definition that uses such a name into an error.
pub fn reject(
    definitions: &mut [Definition],
    sources: &Sources,
    syntax: &Syntax,
    diagnostics: &mut Diagnostics,
) {
    let is_suspect = |text: &str| text.chars().any(|c| LookAlike::of(c).is_some());
    let suspects = syntax.names.iter().filter(|(_, text)| is_suspect(text));
    let mut suspects: FxHashSet<Name> = suspects.map(|(name, _)| name).collect();
    suspects.retain(|name| !syntax.defined.contains(name));
    Search { sources, syntax, suspects, diagnostics }.definitions(definitions);
}

struct Search<'a> {
    sources: &'a Sources,
    syntax: &'a Syntax,
    suspects: FxHashSet<Name>,
    diagnostics: &'a mut Diagnostics,
}

impl Search<'_> {
    fn definitions(&mut self, definitions: &mut [Definition]) {
        for definition in definitions {
            if let DefinitionKind::Use { definitions, .. } = &mut definition.kind {
                self.definitions(definitions);
            }
            let expressions = definition.expressions(self.syntax);
            if let Some(span) = expressions.into_iter().find_map(|id| self.find(id)) {
                self.diagnostics.error(|| errors::look_alike(span, self.sources.text(span)));
                definition.kind = DefinitionKind::Error;
            }
        }
    }

    /// Finds the first place where an expression uses a suspect name for a global or a function.
    fn find(&self, id: ExprId) -> Option<Span> {
        let kind = &self.syntax.expressions[id].kind;
        let place = match *kind {
            ExprKind::Variable(used) | ExprKind::Set(used, _) if used.scope == Scope::Global => {
                Some(used.span)
            }
            ExprKind::Apply(function, _) => Some(function.span),
            _ => None,
        };
        let is_suspect = kind.name().is_some_and(|name| self.suspects.contains(&name));
        place
            .filter(|_| is_suspect)
            .or_else(|| kind.operands().iter().find_map(|&operand| self.find(operand)))
    }
}
