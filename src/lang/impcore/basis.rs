//! The initial basis: the functions that exist before a program's first definition.

use super::ast::{Author, FunctionId, Syntax};
use super::parser;
use crate::diagnostic::Diagnostics;
use crate::lang::names::Name;
use crate::source::Sources;

/// The global that a top-level expression binds.
pub const IT: &str = "it";

/// What the name of a function stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Primitive(Primitive),
    Function(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Operator(Operator),
    Printer(Printer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    Greater,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printer {
    Print,
    Println,
    Printu,
}

const PRIMITIVES: [(&str, Primitive); 10] = [
    ("+", Primitive::Operator(Operator::Add)),
    ("-", Primitive::Operator(Operator::Subtract)),
    ("*", Primitive::Operator(Operator::Multiply)),
    ("/", Primitive::Operator(Operator::Divide)),
    ("<", Primitive::Operator(Operator::Less)),
    (">", Primitive::Operator(Operator::Greater)),
    ("=", Primitive::Operator(Operator::Equal)),
    ("print", Primitive::Printer(Printer::Print)),
    ("println", Primitive::Printer(Printer::Println)),
    ("printu", Primitive::Printer(Printer::Printu)),
];

/// Parses the predefined functions into an empty `syntax`, and lists them with the primitives.
pub fn install(sources: &mut Sources, syntax: &mut Syntax) -> Vec<(Name, Callee)> {
    let file = sources
        .add("<basis>", include_bytes!("basis.imp").into())
        .expect("the basis is text, and is added before the sources grow large");
    parser::parse(&sources[file], Author::Basis, syntax, &mut Diagnostics::default());
    let primitives = PRIMITIVES
        .map(|(name, primitive)| (syntax.names.intern(name), Callee::Primitive(primitive)));
    let functions =
        syntax.functions.iter().map(|(id, function)| (function.name.name, Callee::Function(id)));
    functions.chain(primitives).collect()
}

impl Callee {
    pub fn arity(self, syntax: &Syntax) -> usize {
        match self {
            Callee::Primitive(primitive) => primitive.arity(),
            Callee::Function(function) => syntax.functions[function].arity,
        }
    }
}

impl Primitive {
    pub fn named(text: &str) -> Option<Primitive> {
        PRIMITIVES.iter().find(|(name, _)| *name == text).map(|&(_, primitive)| primitive)
    }

    pub fn arity(self) -> usize {
        match self {
            Primitive::Operator(_) => 2,
            Primitive::Printer(_) => 1,
        }
    }
}
