//! The set of variables that are assigned on every path to a point of the program.
//!
//! There is one set, with a trail of its additions, so a branch is undone and not copied. A name
//! outlives an `if` only when both branches added it, and then one of the two entries is dropped.
//! So all the work is linear in the number of assignments, however deep they nest.

use crate::front::common::names::Name;

pub struct Assigned {
    is_member: Vec<bool>,
    trail: Vec<Name>,
}

/// A mark is a state of the set that `undo` can come back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl Assigned {
    pub fn none_of(names: usize) -> Assigned {
        Assigned { is_member: vec![false; names], trail: Vec::new() }
    }

    pub fn contains(&self, name: Name) -> bool {
        self.is_member[name.index()]
    }

    pub fn iter(&self) -> impl Iterator<Item = Name> {
        self.trail.iter().copied()
    }

    pub fn insert(&mut self, name: Name) {
        if !std::mem::replace(&mut self.is_member[name.index()], true) {
            self.trail.push(name);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Removes what was added since `mark`, and gives it.
    pub fn undo(&mut self, mark: Mark) -> Vec<Name> {
        let added = self.trail.split_off(mark.0);
        added.iter().for_each(|name| self.is_member[name.index()] = false);
        added
    }

    /// Of what was added since `mark`, keeps only what `other_branch` added too.
    pub fn join(&mut self, mark: Mark, mut other_branch: Vec<Name>) {
        other_branch.retain(|&name| self.contains(name));
        self.undo(mark);
        other_branch.into_iter().for_each(|name| self.insert(name));
    }
}
