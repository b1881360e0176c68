//! This analysis finds the variables that some code uses, itself or through its calls.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::core_tree::{Code, NodeId, Op, Slot};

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
        code.descendants(root).map(|node| &code.nodes[node].op).collect()
    }

    /// Finds what the calls below `root` do to the globals, unless there is too much to look at.
    pub fn of_calls(code: &Code, root: NodeId) -> Option<Effects> {
        let on_globals = |op: &&Op| matches!(op.slot(), Some(Slot::Global(_)));
        Some(code.called_ops(root)?.into_iter().filter(on_globals).collect())
    }
}

impl<'a> FromIterator<&'a Op> for Effects {
    fn from_iter<I: IntoIterator<Item = &'a Op>>(ops: I) -> Effects {
        let mut effects = Effects::default();
        for op in ops {
            effects.used.extend(op.slot());
            if matches!(op, Op::Store(..) | Op::StoreElement(..)) {
                effects.written.extend(op.slot());
            }
        }
        effects
    }
}
