//! Bit sets. Attributes and nonterminals are limited to 128, so a set of them is one `u128`.

use std::ops::{BitAnd, BitOr};

/// A set of numbers below 128.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Set(u128);

impl Set {
    pub const EMPTY: Set = Set(0);
    pub const ALL: Set = Set(u128::MAX);

    pub fn of(member: usize) -> Set {
        Set(1 << member)
    }

    pub fn has(self, member: usize) -> bool {
        self.includes(Set::of(member))
    }

    pub fn includes(self, other: Set) -> bool {
        self & other == other
    }

    pub fn members(self) -> impl Iterator<Item = usize> {
        (0..(u128::BITS - self.0.leading_zeros()) as usize).filter(move |&it| self.has(it))
    }
}

impl BitOr for Set {
    type Output = Set;

    fn bitor(self, other: Set) -> Set {
        Set(self.0 | other.0)
    }
}

impl BitAnd for Set {
    type Output = Set;

    fn bitand(self, other: Set) -> Set {
        Set(self.0 & other.0)
    }
}

impl FromIterator<usize> for Set {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Set {
        members.into_iter().map(Set::of).fold(Set::EMPTY, Set::bitor)
    }
}
