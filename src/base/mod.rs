//! What every stage stands on: source text, diagnostics and the operating system.

pub mod diagnostic;
pub mod failure;
pub mod flag;
pub mod monitor;
pub mod os;
pub mod parallel;
/// The part of the compiled programs' runtime that the interpreters use too.
#[path = "../../runtime/portable/mod.rs"]
pub mod runtime;
pub mod source;
pub mod status;
