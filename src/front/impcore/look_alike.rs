//! Names that hold a character such as `−`, which only looks like `-`.
//!
//! Any word may be a name, so one is an error only if the program never defines it.

use rustc_hash::FxHashSet;

use super::ast::{Definition, DefinitionKind, ExprId, ExprKind, Identifier, Scope, Syntax, Test};
use super::errors;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Sources;
use crate::front::common::names::Name;
use crate::front::common::scan::LookAlike;

/// Turns each definition that uses such a name into an error.
pub fn reject(
    definitions: &mut [Definition],
    sources: &Sources,
    syntax: &Syntax,
    diagnostics: &mut Diagnostics,
) {
    let is_suspect =
        |text: &str| !text.is_ascii() && text.chars().any(|c| LookAlike::of(c).is_some());
    let suspects = syntax.names.iter().filter(|(_, text)| is_suspect(text));
    let mut suspects: FxHashSet<Name> = suspects.map(|(name, _)| name).collect();
    suspects.retain(|name| !syntax.defined.contains(name));
    if !suspects.is_empty() {
        Search { sources, syntax, suspects, diagnostics }.definitions(definitions);
    }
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
            let found = match definition.kind {
                DefinitionKind::Val(_, value)
                | DefinitionKind::Expression(value)
                | DefinitionKind::Test(Test::Assert(value) | Test::Error(value)) => {
                    self.find(value)
                }
                DefinitionKind::Test(Test::Expect { actual, expected }) => {
                    self.find(actual).or_else(|| self.find(expected))
                }
                DefinitionKind::Define(function) => self.find(self.syntax.functions[function].body),
                DefinitionKind::Use { ref mut definitions, .. } => {
                    self.definitions(definitions);
                    None
                }
                DefinitionKind::Error => None,
            };
            if let Some(Identifier { span, .. }) = found {
                self.diagnostics.error(|| errors::look_alike(span, self.sources.text(span)));
                definition.kind = DefinitionKind::Error;
            }
        }
    }

    fn find(&self, id: ExprId) -> Option<Identifier> {
        let kind = &self.syntax.expressions[id].kind;
        let used = match *kind {
            ExprKind::Variable(used) | ExprKind::Set(used, _) if used.scope == Scope::Global => {
                Some(Identifier { name: used.name, span: used.span })
            }
            ExprKind::Apply(function, _) => Some(function),
            _ => None,
        };
        used.filter(|used| self.suspects.contains(&used.name))
            .or_else(|| kind.operands().iter().find_map(|&operand| self.find(operand)))
    }
}
