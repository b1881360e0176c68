//! Finds the two kinds of loop that LLVM's vectorizer gets wrong.
//!
//! - In LLVM 22 and 23, a division by a variable may be done for the first lane alone, if it runs
//!   under a condition and gives an index.
//! - In LLVM 23, after `if c then t := i * j`, the last `t` is taken to be the least of them.

use super::turn::{Turn, is_choice};
use crate::back::llvm::library;
use crate::middle::core_tree::{Arithmetic, Code, NodeId, Op, Slot};
use crate::middle::effects::Effects;

impl Turn<'_> {
    pub fn may_be_vectorized_wrongly(&self) -> bool {
        // Code that is too large to look at gains nothing from vectors either.
        !self.is_whole
            || self.divides_and_indexes()
            || library::loaded_version().major() >= 23 && self.has_variable_step() && self.picks()
    }

    fn are_variable(&self, nodes: &[NodeId]) -> bool {
        nodes.iter().all(|&node| !matches!(self.code.nodes[node].op, Op::Constant(_)))
    }

    fn divides_and_indexes(&self) -> bool {
        let divides =
            |op: &Op| matches!(op, Op::Divide { .. }) && self.are_variable(&op.operands()[1..]);
        let indexes = |op: &Op| matches!(op, Op::LoadElement(..) | Op::StoreElement(..));
        self.ops().any(divides) && self.ops().any(indexes)
    }

    /// Tells whether a value may grow by a step that is not a constant, as `i * j` and `k + j` do.
    /// In recursion, it may do so from one call's arguments to the next's.
    fn has_variable_step(&self) -> bool {
        let may_add = |op: &Op| match op {
            Op::Arithmetic(_, _, operands) => self.are_variable(operands),
            _ => matches!(op, Op::Call(..)),
        };
        let steps = |op: &Op| match *op {
            Op::Arithmetic(Arithmetic::Multiply, _, operands) => self.are_variable(&operands),
            Op::Store(_, value) => self.code.contains(value, may_add),
            _ => false,
        };
        self.ops().any(steps) || self.called.iter().any(|op| matches!(op, Op::Call(..)))
    }

    /// Tells whether a variable may be left with such a value from just some of the turns.
    fn picks(&self) -> bool {
        let effects = Effects::from_iter(self.ops());
        let picks = |op: &Op| match op {
            Op::If([_, arms @ ..]) => arms.iter().any(|&arm| may_pick(self.code, arm, &effects)),
            _ => is_choice(op),
        };
        self.own.iter().copied().any(picks) || self.called.iter().copied().any(is_choice)
    }
}

/// The branches of the usual sums, counts and maxima do not pick. A nested `if` is judged on its own.
fn may_pick(code: &Code, branch: NodeId, turn: &Effects) -> bool {
    match code.nodes[branch].op {
        Op::Constant(_) | Op::If(_) | Op::StoreElement(..) | Op::Leave(_) | Op::Fail(_) => false,
        Op::Sequence(ref steps) => steps.iter().any(|&step| may_pick(code, step, turn)),
        Op::Store(variable, value) => match code.nodes[value].op {
            Op::Constant(_) => false,
            Op::Load(source) => turn.written.contains(&source),
            Op::LoadElement(array, _) => turn.written.contains(&Slot::Global(array)),
            _ => !code.contains(value, |op| op.slot() == Some(variable)),
        },
        _ => true,
    }
}
