//! The results of the predefined functions, found without running their bodies.

use crate::lang::impcore::ast::{Author, FunctionId, Syntax};
use crate::lang::impcore::basis::{self, Predefined};

/// Which predefined function each of the first [`FunctionId`]s is. It is empty once a program has
/// changed what their bodies do.
#[derive(Default)]
pub struct Shortcuts(Vec<Predefined>);

impl Shortcuts {
    pub fn new(syntax: &Syntax) -> Shortcuts {
        let basis = syntax.functions.values().take_while(|it| it.author == Author::Basis);
        Shortcuts(basis.map_while(|it| Predefined::named(&syntax.names[it.name.name])).collect())
    }

    pub fn note_definition(&mut self, name: &str) {
        // These are all that the bodies call.
        if basis::is_primitive(name) || Predefined::named(name) == Some(Predefined::Not) {
            self.0.clear();
        }
    }

    #[inline]
    pub fn of(&self, function: FunctionId) -> Option<Predefined> {
        self.0.get(function.into_raw().into_u32() as usize).copied()
    }
}

/// `None` if the call ends in an error, which is left to the body. `last` is the second argument,
/// or the only one.
#[inline]
pub fn result(function: Predefined, first: i32, last: i32) -> Option<i32> {
    Some(match function {
        Predefined::And if first == 0 => first,
        Predefined::Or if first != 0 => first,
        Predefined::And | Predefined::Or => last,
        Predefined::Not => (first == 0).into(),
        Predefined::LessOrEqual => (first <= last).into(),
        Predefined::GreaterOrEqual => (first >= last).into(),
        Predefined::NotEqual => (first != last).into(),
        Predefined::Mod => first.checked_rem(last)?,
        Predefined::Negated => first.checked_neg()?,
    })
}
