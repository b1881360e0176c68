//! The initial basis is the set of functions that exist before a program's first definition.

use super::ast::{Author, FunctionId, Syntax};
use crate::front::common::names::Name;

/// A top-level expression binds the global of this name.
pub const IT: &str = "it";

/// `printu` takes the codes from 0 to this one, which are all that UTF-8 has patterns for.
pub const MAX_CHARACTER_CODE: i32 = 0x1F_FFFF;

/// A callee is what the name of a function stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A primitive of two arguments.
    Operator(Operator),
    /// A primitive of one argument.
    Printer(Printer),
    Function(FunctionId),
}

/// An operator is a built-in function of two integers. Those up to `Equal` are primitives, and the
/// others are predefined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printer {
    Print,
    Println,
    Printu,
}

/// These functions are written in Impcore, in `basis.imp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Predefined {
    Operator(Operator),
    Not,
    Negated,
}

const PRIMITIVES: [(&str, Callee); 10] = [
    ("+", Callee::Operator(Operator::Add)),
    ("-", Callee::Operator(Operator::Subtract)),
    ("*", Callee::Operator(Operator::Multiply)),
    ("/", Callee::Operator(Operator::Divide)),
    ("<", Callee::Operator(Operator::Less)),
    (">", Callee::Operator(Operator::Greater)),
    ("=", Callee::Operator(Operator::Equal)),
    ("print", Callee::Printer(Printer::Print)),
    ("println", Callee::Printer(Printer::Println)),
    ("printu", Callee::Printer(Printer::Printu)),
];

const PREDEFINED: [(&str, Predefined); 8] = [
    ("and", Predefined::Operator(Operator::And)),
    ("or", Predefined::Operator(Operator::Or)),
    ("not", Predefined::Not),
    ("<=", Predefined::Operator(Operator::LessOrEqual)),
    (">=", Predefined::Operator(Operator::GreaterOrEqual)),
    ("!=", Predefined::Operator(Operator::NotEqual)),
    ("mod", Predefined::Operator(Operator::Mod)),
    ("negated", Predefined::Negated),
];

/// The names of the primitives and of the predefined functions.
pub fn names() -> impl Iterator<Item = &'static str> {
    PRIMITIVES.map(|(name, _)| name).into_iter().chain(PREDEFINED.map(|(name, _)| name))
}

/// Lists what each name of the basis stands for, once `load::basis` has put it in `syntax`.
pub fn callees(syntax: &Syntax) -> impl Iterator<Item = (Name, Callee)> {
    let functions = syntax.functions.iter().take_while(|(_, it)| it.author == Author::Basis);
    let functions = functions.map(|(id, function)| (function.name.name, Callee::Function(id)));
    functions.chain(PRIMITIVES.iter().map(|&(name, primitive)| {
        (syntax.names.find(name).expect("the basis is loaded"), primitive)
    }))
}

pub fn is_primitive(name: &str) -> bool {
    PRIMITIVES.iter().any(|&(primitive, _)| primitive == name)
}

/// Gives the number of arguments that a name of the basis takes, unless the program redefines it.
pub fn usual_arity(name: &str) -> Option<usize> {
    match (PRIMITIVES.iter().find(|(known, _)| *known == name), Predefined::named(name)) {
        (None, None) => None,
        (Some((_, Callee::Printer(_))), _) | (_, Some(Predefined::Not | Predefined::Negated)) => {
            Some(1)
        }
        _ => Some(2),
    }
}

impl Operator {
    /// Gives `None` if the operation overflows or divides by zero.
    #[inline(always)]
    pub fn result(self, left: i32, right: i32) -> Option<i32> {
        match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Mod => left.checked_rem(right),
            Operator::Less => Some((left < right).into()),
            Operator::Greater => Some((left > right).into()),
            Operator::Equal => Some((left == right).into()),
            Operator::LessOrEqual => Some((left <= right).into()),
            Operator::GreaterOrEqual => Some((left >= right).into()),
            Operator::NotEqual => Some((left != right).into()),
            Operator::And => Some(if left != 0 { right } else { left }),
            Operator::Or => Some(if left != 0 { left } else { right }),
        }
    }
}

impl Predefined {
    pub fn named(name: &str) -> Option<Predefined> {
        PREDEFINED.iter().find(|(known, _)| *known == name).map(|&(_, function)| function)
    }
}

impl Callee {
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Callee::Operator(_) | Callee::Printer(_) => None,
            Callee::Function(function) => Some(function),
        }
    }

    pub fn arity(self, syntax: &Syntax) -> usize {
        match self {
            Callee::Operator(_) => 2,
            Callee::Printer(_) => 1,
            Callee::Function(function) => syntax.functions[function].arity,
        }
    }
}
