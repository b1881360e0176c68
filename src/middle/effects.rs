//! This analysis finds the variables that some code uses, itself or through its calls.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::core_tree::{Code, NodeId, Op, Slot};

/// Calls are followed for this many nodes, so that a large program does not take quadratic time.
const MAX_FOLLOWED_NODES: usize = 5_000;

/// An array counts as one variable.
#[derive(Default)]
pub struct Effects {
    /// These variables are read or written.
    pub used: FxHashSet<Slot>,
    pub written: IndexSet<Slot, FxBuildHasher>,
}

impl Effects {
    /// Finds what the nodes below `root` do, apart from their calls.
    pub fn of(code: &Code, root: NodeId) -> Effects {
        let mut effects = Effects::default();
        code.descendants(root).for_each(|node| effects.note(&code.nodes[node].op));
        effects
    }

    /// Finds what the calls below `root` do to the globals, unless there is too much to look at.
    pub fn of_calls(code: &Code, root: NodeId) -> Option<Effects> {
        let mut effects = Effects::default();
        let mut callees: IndexSet<_, FxBuildHasher> = code.callees(root).collect();
        let mut room = MAX_FOLLOWED_NODES;
        let mut next = 0;
        while let Some(&callee) = callees.get_index(next) {
            next += 1;
            for op in code.descendants(code.functions[callee].body).map(|it| &code.nodes[it].op) {
                room = room.checked_sub(1)?;
                match (op, op.slot()) {
                    (&Op::Call(callee, _), _) => drop(callees.insert(callee)),
                    (_, Some(Slot::Global(_))) => effects.note(op),
                    _ => {}
                }
            }
        }
        Some(effects)
    }

    fn note(&mut self, op: &Op) {
        self.used.extend(op.slot());
        if matches!(op, Op::Store(..) | Op::StoreElement(..)) {
            self.written.extend(op.slot());
        }
    }
}
