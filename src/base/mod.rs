//! What every stage stands on: source text, diagnostics and the operating system.

pub mod diagnostic;
pub mod failure;
pub mod loops;
pub mod monitor;
pub mod os;
pub mod parallel;
/// The part of the compiled programs' runtime that the interpreters use too.
#[path = "../../runtime/portable/mod.rs"]
pub mod runtime;
pub mod source;
pub mod status;

/// Spells a choice as the command line does, for messages and file names.
pub trait FlagValue: clap::ValueEnum {
    fn flag_value(&self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

impl<T: clap::ValueEnum> FlagValue for T {}
