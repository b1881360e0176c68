//! A linear form is a sum such as `2·n − i + 1`, whose atoms keep their values while a loop runs.
//!
//! The analysis reasons with true integers, while programs wrap around. The two agree because the
//! guard sees to it that every atom fits in 32 bits, and no form has large coefficients.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::middle::core_tree::{Bounds, GlobalId, Slot};

pub const SMALL: Bounds = [i32::MIN as i64, i32::MAX as i64];
/// With these limits, the value of a form stays below 2^62.
const MAX_SUM_OF_COEFFICIENTS: u128 = 1 << 30;
const MAX_CONSTANT: u128 = 1 << 60;

/// An atom is a value that can be computed before the loop starts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The value that the variable has as the loop starts.
    Variable(Slot),
    Element(GlobalId, Vec<Linear>),
    Product(Linear, Linear),
    /// The divisor is positive.
    Quotient(Linear, i64),
    /// The least or the greatest of the forms.
    Outermost(Side, BTreeSet<Linear>),
}

/// One of the two ends of a range.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Low,
    High,
}

/// An atom comes after those that it is made of.
pub type Atoms = IndexSet<Atom, FxBuildHasher>;
/// Index into [`Atoms`].
pub type AtomId = usize;
/// Each atom's coefficient, which is never 0.
pub type Terms = BTreeMap<AtomId, i64>;

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    pub terms: Terms,
    pub constant: i64,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Low, Side::High];

    pub fn opposite(self) -> Side {
        if self == Side::Low { Side::High } else { Side::Low }
    }

    /// The step that leads from this end into the range.
    pub fn inward(self) -> i64 {
        if self == Side::Low { 1 } else { -1 }
    }
}

impl Linear {
    pub fn constant(constant: i64) -> Option<Linear> {
        Linear::new([], constant.into())
    }

    pub fn atom(id: AtomId) -> Linear {
        Linear { terms: [(id, 1)].into(), constant: 0 }
    }

    /// `None` if the numbers are too large to be safe from wrapping.
    fn new(terms: impl IntoIterator<Item = (AtomId, i128)>, constant: i128) -> Option<Linear> {
        let terms: Vec<_> = terms.into_iter().filter(|&(_, factor)| factor != 0).collect();
        let sum: u128 = terms.iter().map(|(_, factor)| factor.unsigned_abs()).sum();
        (sum <= MAX_SUM_OF_COEFFICIENTS && constant.unsigned_abs() <= MAX_CONSTANT).then(|| {
            Linear {
                terms: terms.into_iter().map(|(atom, factor)| (atom, factor as i64)).collect(),
                constant: constant as i64,
            }
        })
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub fn as_atom(&self) -> Option<AtomId> {
        self.terms.keys().next().copied().filter(|&id| *self == Linear::atom(id))
    }

    /// `self + factor·other`.
    pub fn plus(&self, factor: i64, other: &Linear) -> Option<Linear> {
        let factor = i128::from(factor);
        let mut terms = BTreeMap::<AtomId, i128>::new();
        for (form, factor) in [(self, 1), (other, factor)] {
            for (&atom, &coefficient) in &form.terms {
                *terms.entry(atom).or_default() += factor * i128::from(coefficient);
            }
        }
        Linear::new(terms, i128::from(self.constant) + factor * i128::from(other.constant))
    }

    pub fn times(&self, factor: i64) -> Option<Linear> {
        Linear::default().plus(factor, self)
    }

    /// Divides by a positive number that divides each coefficient, and rounds down.
    pub fn divided(&self, divisor: i64) -> Option<Linear> {
        self.terms.values().all(|factor| factor % divisor == 0).then(|| Linear {
            terms: self.terms.iter().map(|(&atom, factor)| (atom, factor / divisor)).collect(),
            constant: self.constant.div_euclid(divisor),
        })
    }
}
