//! Finds the loops from which LLVM 22 may drop a test that ends them.
//!
//! In `while (i < 30) and (n < 7) and (i <> n)`, its pass `indvars` reasons that `i` stops at `n`,
//! which is below 30, and so drops `i < 30`. But `i` never meets an `n` that is negative. The fault
//! needs a compound test of a counter's size, and a test of a counter for equality.

use std::collections::BTreeSet;

use super::Repetition;
use super::turn::{Turn, is_choice};
use crate::back::llvm::library;
use crate::middle::core_tree::{Code, Comparison, NodeId, Op, Slot};

/// Tells whether a variable may be a counter.
type IsCounter<'a> = &'a dyn Fn(Slot) -> bool;

#[derive(PartialEq)]
enum Test {
    Size,
    Equality,
}

impl Turn<'_> {
    /// Gives the variables that LLVM must not see as counters. Most loops have none.
    pub fn counters_to_hide(&self, repetition: Repetition) -> BTreeSet<Slot> {
        let is_plain = matches!(repetition, Repetition::Loop) && self.has_one_plain_exit();
        if is_plain || library::loaded_version().major() > 22 {
            return BTreeSet::new();
        }
        let mut counters = self.stepped_variables();
        if let Repetition::Recursion { parameters } = repetition {
            // Each call has its other locals afresh.
            counters.retain(|slot| matches!(slot, Slot::Global(_)));
            counters.extend((0..parameters as u32).map(Slot::Local));
        }
        let has = |wanted| {
            let is_wanted =
                |op, is: IsCounter| test_of(self.code, op, is).as_ref() == Some(&wanted);
            let mut own = self.own.iter().copied().chain([&self.code.nodes[self.root].op]);
            // A callee may be handed a counter in any of its variables.
            own.any(|op| is_wanted(op, &|slot| counters.contains(&slot)))
                || self.called.iter().any(|op| is_wanted(op, &|_| true))
        };
        let is_at_risk = !self.is_whole || has(Test::Size) && has(Test::Equality);
        if is_at_risk { counters } else { BTreeSet::new() }
    }

    fn stepped_variables(&self) -> BTreeSet<Slot> {
        let stepped = |op: &&Op| match **op {
            Op::Store(slot, value) if may_count(self.code, value, &|_| true) => Some(slot),
            _ => None,
        };
        let globals = self.called.iter().filter_map(stepped);
        let globals = globals.filter(|slot| matches!(slot, Slot::Global(_)));
        self.own.iter().filter_map(stepped).chain(globals).collect()
    }

    /// Tells whether a single comparison ends the loop. To be safe, any jump counts as a second way
    /// out, even one that stays inside.
    fn has_one_plain_exit(&self) -> bool {
        let Turn { code, root, .. } = *self;
        let (Op::While([condition, _]) | Op::Repeat([_, condition])) = code.nodes[root].op else {
            return false;
        };
        let is_compound = |op: &Op| is_choice(op) || matches!(op, Op::Logic(..) | Op::Call(..));
        let is_plain = code.counting_loops.contains_key(&root)
            || matches!(code.nodes[condition].op, Op::Compare(..))
                && !code.contains(condition, is_compound);
        is_plain && !self.own.iter().any(|op| matches!(op, Op::Leave(_)))
    }
}

/// Tells how an operation tests a counter, if it may. A divisor or a condition is compared with 0.
fn test_of(code: &Code, op: &Op, is_counter: IsCounter) -> Option<Test> {
    let (test, tested) = match op {
        Op::Compare(Comparison::Equal | Comparison::NotEqual, both) | Op::Logic(_, both) => {
            (Test::Equality, &both[..])
        }
        Op::Compare(_, both) => (Test::Size, &both[..]),
        Op::If(_) | Op::While(_) | Op::Switch(..) => (Test::Equality, &op.operands()[..1]),
        Op::Repeat(_) | Op::Divide { .. } => (Test::Equality, &op.operands()[1..]),
        _ => return None,
    };
    tested.iter().any(|&node| may_count(code, node, is_counter)).then_some(test)
}

/// Tells whether a value may move in step with a counter, as `2 * i - n` does and `a[i]` does not.
fn may_count(code: &Code, node: NodeId, is_counter: IsCounter) -> bool {
    let op = &code.nodes[node].op;
    let sources = match op {
        Op::Load(slot) => return is_counter(*slot),
        Op::Call(..) => return true,
        Op::If([_, arms @ ..]) => &arms[..],
        Op::Sequence(steps) => &steps[steps.len().saturating_sub(1)..],
        Op::Arithmetic(..) | Op::Store(..) | Op::Within { .. } | Op::Require(..) => op.operands(),
        _ => &[],
    };
    sources.iter().any(|&source| may_count(code, source, is_counter))
}
