//! The checker finds variables that are undefined or unused. The language has no branches, so one
//! pass from top to bottom sees every use in the order in which it runs.

use super::ast::{Action, ExprId, ExprKind, Program};
use super::errors;
use crate::base::diagnostic::{Diagnostic, Diagnostics, closest};
use crate::base::source::Span;
use crate::front::common::names::{Identifier, Names};
use crate::front::common::recovery::Damage;

pub fn check(program: &Program, names: &Names, damage: &mut Damage, diagnostics: &mut Diagnostics) {
    let states = vec![State::Undefined; names.len()];
    let mut checker = Checker { program, names, diagnostics, states, damage };
    let mut unused = Vec::new();
    for statement in &program.statements {
        checker.expression(statement.value);
        if let Action::Assign(Identifier { name, span }) = statement.action {
            let before = std::mem::replace(&mut checker.states[name.index()], State::Unused(span));
            if let State::Unused(earlier) = before {
                unused.push((earlier, name, Some(span)));
            }
        }
    }
    for (name, _) in names.iter() {
        if let State::Unused(span) = checker.states[name.index()] {
            unused.push((span, name, None));
        }
    }
    // A value often looks unused only because of an error elsewhere, so errors hide warnings.
    if !diagnostics.has_errors() {
        for (span, name, replaced_at) in unused {
            diagnostics.warning(|| errors::unused_value(span, &names[name], replaced_at));
        }
    }
}

/// Builds the error for a variable that is used while it has no value. `defined` lists the
/// variables that do have one.
pub fn undefined<'a>(
    program: &Program,
    names: &'a Names,
    used: Identifier,
    defined: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let assignment = program.statements.iter().find_map(|statement| match statement.action {
        Action::Assign(target) if target.name == used.name => Some(target.span),
        _ => None,
    });
    let name = &names[used.name];
    match assignment {
        Some(target) => errors::used_too_early(used.span, name, target),
        None if name == "read" => errors::never_assigned(used.span, name, Some("input")),
        None => errors::never_assigned(used.span, name, closest(name, defined.chain(["input"]))),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Undefined,
    /// The variable is undefined, and an error has said so.
    Reported,
    /// The variable was assigned at this place, and has not been read since.
    Unused(Span),
    Used,
}

struct Checker<'a> {
    program: &'a Program,
    names: &'a Names,
    diagnostics: &'a mut Diagnostics,
    states: Vec<State>,
    damage: &'a mut Damage,
}

impl Checker<'_> {
    fn expression(&mut self, id: ExprId) {
        let expression = &self.program.expressions[id];
        match expression.kind {
            ExprKind::Number(_) | ExprKind::Input | ExprKind::Error => {}
            ExprKind::Variable(name) => self.variable(Identifier { name, span: expression.span }),
            ExprKind::Binary(_, left, right) => {
                self.expression(left);
                self.expression(right);
            }
            ExprKind::Group(inner) => self.expression(inner),
        }
    }

    fn variable(&mut self, used: Identifier) {
        self.states[used.name.index()] = match self.states[used.name.index()] {
            State::Unused(_) | State::Used => State::Used,
            State::Reported => State::Reported,
            State::Undefined if self.damage.excuses(&self.names[used.name], used.span) => {
                State::Reported
            }
            State::Undefined => {
                let defined = self.names.iter().filter_map(|(name, text)| {
                    matches!(self.states[name.index()], State::Unused(_) | State::Used)
                        .then_some(text)
                });
                self.diagnostics.error(|| undefined(self.program, self.names, used, defined));
                State::Reported
            }
        };
    }
}
