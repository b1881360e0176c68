//! For speed, the interpreter computes the result of a built-in function of two arguments directly,
//! without a call.

use crate::front::common::names::Name;
use crate::front::impcore::ast::Syntax;
use crate::front::impcore::basis::{Callee, Operator, Predefined, Primitive};

/// The primitive operators and the predefined functions share one list, so that one `match` does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Greater,
    Equal,
    And,
    Or,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Mod,
}

/// This table holds the operation that each name of the basis still stands for.
#[derive(Default)]
pub struct Operations {
    by_name: Vec<Option<Operation>>,
    /// These predefined functions are computed without running their bodies. That is right only
    /// until the program redefines something that the bodies call.
    shortcuts: Vec<Name>,
    /// The bodies of the shortcuts call these names.
    relied_on: Vec<Name>,
}

impl Operations {
    /// Builds the table. A derivation must show every function's body, so it takes no shortcuts.
    pub fn new(syntax: &Syntax, basis: &[(Name, Callee)], takes_shortcuts: bool) -> Operations {
        let mut this = Operations { by_name: vec![None; syntax.names.len()], ..Default::default() };
        for &(name, callee) in basis {
            match (callee, Predefined::named(&syntax.names[name])) {
                (Callee::Primitive(Primitive::Operator(operator)), _) => {
                    this.by_name[name.index()] = Some(operator.into());
                    this.relied_on.push(name);
                }
                (_, Some(Predefined::Not)) => this.relied_on.push(name),
                (_, Some(predefined)) if takes_shortcuts => {
                    this.by_name[name.index()] = Operation::of(predefined);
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
            self.by_name.get_mut(name.index()).map(Option::take);
        }
    }

    /// Gives the table, which is indexed by name. A name past its end stands for no operation.
    pub fn table(&self) -> &[Option<Operation>] {
        &self.by_name
    }
}

impl Operation {
    fn of(predefined: Predefined) -> Option<Operation> {
        Some(match predefined {
            Predefined::And => Operation::And,
            Predefined::Or => Operation::Or,
            Predefined::LessOrEqual => Operation::LessOrEqual,
            Predefined::GreaterOrEqual => Operation::GreaterOrEqual,
            Predefined::NotEqual => Operation::NotEqual,
            Predefined::Mod => Operation::Mod,
            Predefined::Not | Predefined::Negated => return None,
        })
    }

    /// Gives `None` if the operation overflows or divides by zero.
    #[inline(always)]
    pub fn result(self, left: i32, right: i32) -> Option<i32> {
        match self {
            Operation::Add => left.checked_add(right),
            Operation::Subtract => left.checked_sub(right),
            Operation::Multiply => left.checked_mul(right),
            Operation::Divide => left.checked_div(right),
            Operation::Mod => left.checked_rem(right),
            Operation::Less => Some((left < right).into()),
            Operation::Greater => Some((left > right).into()),
            Operation::Equal => Some((left == right).into()),
            Operation::LessOrEqual => Some((left <= right).into()),
            Operation::GreaterOrEqual => Some((left >= right).into()),
            Operation::NotEqual => Some((left != right).into()),
            Operation::And => Some(if left != 0 { right } else { left }),
            Operation::Or => Some(if left != 0 { left } else { right }),
        }
    }
}

impl From<Operator> for Operation {
    fn from(operator: Operator) -> Operation {
        match operator {
            Operator::Add => Operation::Add,
            Operator::Subtract => Operation::Subtract,
            Operator::Multiply => Operation::Multiply,
            Operator::Divide => Operation::Divide,
            Operator::Less => Operation::Less,
            Operator::Greater => Operation::Greater,
            Operator::Equal => Operation::Equal,
        }
    }
}
