//! Side effects: which variables some code reads and writes, and whether it may fail or do I/O.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cost::MAX_GLOBALS_IN_SUMMARY;
use crate::middle::core_tree::{Code, GlobalId, NodeId, Op, Slot};

/// An array counts as one variable.
#[derive(Clone, Default)]
pub struct Effects {
    pub reads: Variables,
    pub writes: Variables,
    pub may_fail: bool,
    pub does_io: bool,
}

#[derive(Clone, Default)]
pub struct Variables {
    listed: IndexSet<Slot, FxBuildHasher>,
    /// Stands in for a list of globals that grew too long.
    has_all_globals: bool,
}

impl Effects {
    /// The effects of a subtree itself. `CallGraph::effects_of_calls` has those of its calls.
    pub fn of(code: &Code, root: NodeId) -> Effects {
        Effects::of_all(code, &[root])
    }

    pub fn of_all(code: &Code, roots: &[NodeId]) -> Effects {
        let mut effects = Effects::default();
        for node in roots.iter().flat_map(|&it| code.descendants(it)) {
            effects.add(code.op(node));
        }
        effects
    }

    /// Whether no list was cut short.
    pub fn is_listed(&self) -> bool {
        !self.reads.has_all_globals && !self.writes.has_all_globals
    }

    pub fn uses(&self, slot: Slot) -> bool {
        self.reads.contains(slot) || self.writes.contains(slot)
    }

    /// The globals and arrays that are read or written. One that is both comes twice.
    pub fn globals(&self) -> impl Iterator<Item = GlobalId> {
        self.reads.globals().chain(self.writes.globals())
    }

    pub(super) fn add(&mut self, op: &Op) {
        if let Some(slot) = op.slot() {
            if op.is_write() { &mut self.writes } else { &mut self.reads }.listed.insert(slot);
        }
        self.may_fail |= op.can_fail() || matches!(op, Op::Input(..));
        self.does_io |= op.is_io();
    }

    /// Adds what a caller can see of a callee's effects.
    pub(super) fn add_call(&mut self, callee: &Effects) {
        self.reads.add_globals(&callee.reads);
        self.writes.add_globals(&callee.writes);
        self.may_fail |= callee.may_fail;
        self.does_io |= callee.does_io;
    }
}

impl Variables {
    pub fn contains(&self, slot: Slot) -> bool {
        self.has_all_globals && matches!(slot, Slot::Global(_)) || self.listed.contains(&slot)
    }

    /// The variables in the order of their first mention. Only for complete lists, such as those of
    /// [`Effects::of`].
    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        assert!(!self.has_all_globals, "the list was cut short");
        self.listed.iter().copied()
    }

    pub fn globals(&self) -> impl Iterator<Item = GlobalId> {
        self.iter().filter_map(Slot::global)
    }

    fn add_globals(&mut self, other: &Variables) {
        self.listed.extend(other.listed.iter().filter(|slot| matches!(slot, Slot::Global(_))));
        self.has_all_globals |= other.has_all_globals || self.listed.len() > MAX_GLOBALS_IN_SUMMARY;
        if self.has_all_globals {
            self.listed.clear();
        }
    }
}
