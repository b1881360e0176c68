//! For speed, the interpreter computes the result of a built-in function of two arguments directly,
//! without a call.

use crate::front::common::names::Name;
use crate::front::impcore::ast::Syntax;
use crate::front::impcore::basis::{self, Callee, Operator, Predefined};

/// The operator that each name of the basis still stands for.
#[derive(Default)]
pub struct Operations {
    by_name: Vec<Option<Operator>>,
    /// These predefined functions are computed without running their bodies. That is right only
    /// until the program redefines something that the bodies call.
    shortcuts: Vec<Name>,
    /// The bodies of the shortcuts call these names.
    relied_on: Vec<Name>,
}

impl Operations {
    /// Builds the table. A derivation must show every function's body, so it takes no shortcuts.
    pub fn new(syntax: &Syntax, takes_shortcuts: bool) -> Operations {
        let mut this = Operations { by_name: vec![None; syntax.names.len()], ..Default::default() };
        for (name, callee) in basis::callees(syntax) {
            match (callee, Predefined::named(&syntax.names[name])) {
                (Callee::Operator(operator), _) => {
                    this.by_name[name.index()] = Some(operator);
                    this.relied_on.push(name);
                }
                (_, Some(Predefined::Not)) => this.relied_on.push(name),
                (_, Some(Predefined::Operator(operator))) if takes_shortcuts => {
                    this.by_name[name.index()] = Some(operator);
                    this.shortcuts.push(name);
                }
                _ => {}
            }
        }
        this
    }

    pub fn note_definition(&mut self, name: Name) {
        let stale = if self.relied_on.contains(&name) { &self.shortcuts[..] } else { &[] };
        for name in stale.iter().chain([&name]) {
            if let Some(operator) = self.by_name.get_mut(name.index()) {
                *operator = None;
            }
        }
    }

    /// Gives the table, which is indexed by name. A name past its end stands for no operator.
    pub fn table(&self) -> &[Option<Operator>] {
        &self.by_name
    }
}
