//! Keeps LLVM's loop vectorizer away from two kinds of loop that it gets wrong.
//!
//! - In LLVM 22 and 23, a division by a variable may be done for the first lane alone, if it runs
//!   under a condition and gives an index.
//! - In LLVM 23, after `if c then t := i * j`, the last `t` is taken to be the least of them.
//!
//! Such a loop gets an empty annotation. That is a call which makes no code, and which the
//! vectorizer cannot widen. A hint on the loop would not do, since LLVM also makes loops of its
//! own, from tail calls.

use super::function::{FunctionBuilder, Result};
use crate::back::llvm::{Level, library};
use crate::middle::core_tree::{Arithmetic, Code, Logic, MAX_FOLLOWED_NODES, NodeId, Op, Slot};
use crate::middle::effects::Effects;

impl FunctionBuilder<'_, '_, '_> {
    /// Starts a turn of `repeated`, which is a loop or the body of a function that may recur.
    pub fn keep_scalar_if_at_risk(&mut self, repeated: NodeId) -> Result<()> {
        if self.module.options.level != Level::O0 && is_at_risk(self.module.code, repeated) {
            let pointer = self.module.pointer;
            let annotation = self.module.intrinsic("llvm.var.annotation", &[pointer.into(); 2]);
            let null = pointer.const_null().into();
            let line = self.module.context.i32_type().const_zero().into();
            self.builder.build_call(annotation, &[null, null, null, line, null], "")?;
        }
        Ok(())
    }
}

/// The operations of one turn. Those of its callees count too, since they may be inlined.
struct Turn<'a> {
    code: &'a Code,
    own: Vec<&'a Op>,
    called: Vec<&'a Op>,
}

fn is_at_risk(code: &Code, root: NodeId) -> bool {
    // Code that is too large to look at gains nothing from vectors either.
    let Some(turn) = Turn::of(code, root) else { return true };
    turn.divides_and_indexes()
        || library::loaded_version().major() >= 23 && turn.has_variable_step() && turn.picks()
}

impl<'a> Turn<'a> {
    fn of(code: &'a Code, root: NodeId) -> Option<Self> {
        if code.is_larger(root, MAX_FOLLOWED_NODES) {
            return None;
        }
        let own = code.descendants(root).skip(1).map(|node| &code.nodes[node].op).collect();
        Some(Turn { code, own, called: code.called_ops(root)? })
    }

    fn ops(&self) -> impl Iterator<Item = &'a Op> {
        self.own.iter().chain(&self.called).copied()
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

fn is_choice(op: &Op) -> bool {
    op.is_loop() || matches!(op, Op::If(_) | Op::Switch(..) | Op::Logic(Logic::And | Logic::Or, _))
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
