//! The `code` attribute has a list of instructions as its value.

use std::fmt;

use crate::base::source::Span;
use crate::semantics::stack_code::{Instruction, Line, Listing};

/// The instructions so far, the latest first. Adding one shares all the earlier ones, so every node
/// can keep its own code and the total is still linear.
#[derive(Clone, Default)]
pub struct Code(rpds::List<Line>);

impl Code {
    /// Adds an instruction, as the notes' function `gen` does.
    pub fn then(mut self, instruction: Instruction, span: Span) -> Code {
        self.0.push_front_mut(Line { instruction, span });
        self
    }

    pub fn listing(&self) -> Listing {
        let mut lines = Vec::from_iter(self.0.iter().copied());
        lines.reverse();
        Listing { lines }
    }
}

/// Only the last instruction is shown, since the node's neighbours show the others.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0.first() {
            None => write!(f, "[]"),
            Some(only) if self.0.len() == 1 => write!(f, "[{}]", only.instruction),
            Some(last) => write!(f, "[… {}]", last.instruction),
        }
    }
}
