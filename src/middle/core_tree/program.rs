//! A whole program is its code together with the way it starts.

use super::code::Code;
use super::script::Script;
use super::tree::FunctionId;

pub struct Program {
    pub code: Code,
    pub entry: Entry,
}

/// This says how a program starts.
pub enum Entry {
    /// The program runs one function, which has no parameters. A run-time error ends the program.
    /// Its calls nest at most `max_depth` deep.
    Function { main: FunctionId, prompts: bool, max_depth: u32 },
    /// The program runs its definitions and tests in turn. A run-time error ends only one of them.
    Script(Script),
}

impl Entry {
    /// Returns the function that has the name `main` in the executable, if any of the program's has.
    pub fn main(&self) -> Option<FunctionId> {
        match self {
            Entry::Function { main, .. } => Some(*main),
            Entry::Script(script) => script.runs_in_one_call.then_some(script.evaluator),
        }
    }

    /// Returns the function from which all the others are reached.
    pub fn function(&self) -> FunctionId {
        match self {
            Entry::Function { main, .. } => *main,
            Entry::Script(script) => script.evaluator,
        }
    }
}
