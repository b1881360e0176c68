//! An optimizing compiler and a reference interpreter for the small languages of compiler courses.
//!
//! The product is the two commands, `tinyc` and `tiny`; `docs/architecture.md` is the map of the
//! code. The library offers one thing to other programs: the attribute-grammar engine.

// A fuzz build leaves out the commands, and with them all that needs LLVM.
#![cfg_attr(fuzzing, allow(dead_code, unused_imports))]

pub mod attribute;
#[cfg(not(fuzzing))]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod tools;

mod back;
mod base;
mod driver;
mod front;
mod middle;
mod semantics;

// The differential test and the benchmarks leave out each pass in turn.
#[doc(hidden)]
pub use middle::passes::optimizations;
