//! Symbolic range analysis of one loop: bounds each index by values that the loop does not change.
//!
//! In `for i := 1 to n do a[i + 1]`, the index lies in `2..n + 1`. With `a: array [1..100]`, the
//! check cannot fail if `n <= 99` as the loop starts. That is an assumption for a pass to test.
//!
//! `linear` and `range` are the abstract values, `iteration` interprets the body once over them,
//! and `invariants` finds the ranges that hold for every iteration.

mod invariants;
mod iteration;
mod linear;
mod range;

pub use invariants::analyze;
pub use linear::{Atom, AtomId, Atoms, Linear, SMALL, Side, Terms};
pub use range::{Assumption, Assumptions};
