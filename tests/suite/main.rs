//! The integration tests, with a module for each layer. `docs/testing.md` describes them.

pub mod support;

mod attribute;
mod derivations;
mod diagnostics;
mod explanations;
mod programs;
mod repl;
mod stack_machine;
mod views;
