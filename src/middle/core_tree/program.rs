//! A whole program, which is its code and the way it starts.

use super::code::Code;
use super::script::Script;
use super::tree::FunctionId;

pub struct Program {
    pub code: Code,
    pub entry: Entry,
}

/// How a program starts.
pub enum Entry {
    /// Runs one function without parameters. A run-time error ends the program.
    Function { main: FunctionId, prompts: bool },
    /// Runs definitions and tests in turn. A run-time error ends only one of them.
    Script(Script),
}

impl Entry {
    /// The function from which all the others are reached.
    pub fn function(&self) -> FunctionId {
        match self {
            Entry::Function { main, .. } => *main,
            Entry::Script(script) => script.evaluator,
        }
    }
}
