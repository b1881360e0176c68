//! The integration tests, with a module for each layer. `docs/testing.md` describes them.

pub mod support;

mod assembly;
mod attribute;
mod command_line;
mod compare;
mod debugger;
mod derivations;
mod diagnostics;
mod documentation;
mod emitted;
mod encodings;
mod examples;
mod explanations;
mod explorer;
mod layering;
mod limits;
mod nesting;
mod outputs;
mod passes;
mod programs;
mod repl;
mod stack_machine;
mod streams;
mod targets;
mod views;
