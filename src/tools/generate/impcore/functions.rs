//! The functions that a random program may define and call.

/// A recursion goes this many calls below the first.
pub const MOST_LEVELS: u32 = 4;
/// The most calls that a recursion makes, with two from each level.
pub const MOST_RECURSIVE_CALLS: u32 = (2 << MOST_LEVELS) - 1;

#[derive(Clone, Copy, PartialEq)]
pub struct Function {
    pub name: &'static str,
    pub arity: usize,
    pub kind: Kind,
    /// A bound on the calls of the program's own functions that one call makes, itself included.
    pub cost: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Primitive,
    Predefined,
    Plain,
    /// The function calls itself with a first argument that counts down.
    Recursive,
}

/// Most of these names mean something to a linker or an assembler.
pub const OWN: [Function; 9] = [
    function("abs", 1, Kind::Plain, 1),
    function("main", 0, Kind::Plain, 1),
    function("f", 2, Kind::Plain, 4),
    function("prime?", 1, Kind::Plain, 12),
    function("exp", 2, Kind::Recursive, 200),
    function("log", 1, Kind::Recursive, 200),
    function("rax", 3, Kind::Recursive, 200),
    function("tiny_print", 4, Kind::Plain, 500),
    function("a->\"b\"", 1, Kind::Plain, 1200),
];

/// Replace the names above in a program that is made to be read.
pub const PLAIN_NAMES: [&str; 9] = ["f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9"];

pub const BUILT_IN: [Function; 18] = [
    primitive("+", 2),
    primitive("-", 2),
    primitive("*", 2),
    primitive("/", 2),
    primitive("<", 2),
    primitive(">", 2),
    primitive("=", 2),
    primitive("print", 1),
    primitive("println", 1),
    primitive("printu", 1),
    predefined("and", 2),
    predefined("or", 2),
    predefined("not", 1),
    predefined("<=", 2),
    predefined(">=", 2),
    predefined("!=", 2),
    predefined("mod", 2),
    predefined("negated", 1),
];

const fn function(name: &'static str, arity: usize, kind: Kind, cost: u32) -> Function {
    Function { name, arity, kind, cost }
}

const fn primitive(name: &'static str, arity: usize) -> Function {
    function(name, arity, Kind::Primitive, 1)
}

const fn predefined(name: &'static str, arity: usize) -> Function {
    function(name, arity, Kind::Predefined, 1)
}
