//! What is known at one point of a function. A log of the changes lets the builder step back to
//! where two paths part, at a cost that does not depend on how many variables there are.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{CellId, ValueId};
use crate::middle::core_tree::Slot;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    /// Leads to some cell of the value that a variable holds, or of an array's state.
    Variable(Slot),
    /// Leads to the latest cell of a value.
    Value(ValueId),
    /// Leads to the value of the `if` or the switch whose arms are about to meet.
    Result,
}

#[derive(Default)]
pub struct Scope {
    cells: FxHashMap<Key, CellId>,
    /// Each change, with the cell that it replaced.
    log: Vec<(Key, Option<CellId>)>,
}

/// A point in the log.
#[derive(Clone, Copy)]
pub struct Mark(usize);

/// What has changed since some mark.
pub type Path = IndexMap<Key, CellId, FxBuildHasher>;

impl Scope {
    pub fn get(&self, key: Key) -> Option<CellId> {
        self.cells.get(&key).copied()
    }

    pub fn set(&mut self, key: Key, cell: CellId) {
        self.log.push((key, self.cells.insert(key, cell)));
    }

    pub fn mark(&self) -> Mark {
        Mark(self.log.len())
    }

    pub fn path_since(&self, Mark(mark): Mark) -> Path {
        self.log[mark..].iter().map(|&(key, _)| (key, self.cells[&key])).collect()
    }

    pub fn rewind(&mut self, Mark(mark): Mark) {
        for (key, old) in self.log.drain(mark..).rev() {
            match old {
                Some(old) => self.cells.insert(key, old),
                None => self.cells.remove(&key),
            };
        }
    }
}
