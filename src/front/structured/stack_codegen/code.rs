//! The `code` attribute has a list of instructions as its value.

use std::fmt;
use std::rc::Rc;

use crate::base::source::Span;
use crate::semantics::stack_code::{Instruction, Line, Listing};

/// The list holds the instructions so far. Adding one shares all the earlier ones, so every node
/// can keep its own code and the total is still linear.
#[derive(Clone, Default)]
pub struct Code(Option<Rc<Link>>);

struct Link {
    earlier: Code,
    line: Line,
}

impl Code {
    /// Adds an instruction, as the notes' function `gen` does.
    pub fn then(self, instruction: Instruction, span: Span) -> Code {
        Code(Some(Rc::new(Link { earlier: self, line: Line { instruction, span } })))
    }

    pub fn listing(&self) -> Listing {
        let mut lines: Vec<Line> = self.backwards().collect();
        lines.reverse();
        Listing { lines }
    }

    fn backwards(&self) -> impl Iterator<Item = Line> {
        std::iter::successors(self.0.as_deref(), |link| link.earlier.0.as_deref())
            .map(|link| link.line)
    }
}

/// Only the last instruction is shown, since the node's neighbours show the others.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut lines = self.backwards();
        match (lines.next(), lines.next()) {
            (None, _) => write!(f, "[]"),
            (Some(only), None) => write!(f, "[{}]", only.instruction),
            (Some(last), Some(_)) => write!(f, "[… {}]", last.instruction),
        }
    }
}

/// The list is dropped in a loop, since the default would recurse once for each instruction.
impl Drop for Link {
    fn drop(&mut self) {
        let mut earlier = self.earlier.0.take();
        while let Some(mut link) = earlier.and_then(Rc::into_inner) {
            earlier = link.earlier.0.take();
        }
    }
}
