//! The names by which the command line calls the choices of a flag.

use clap::ValueEnum;

pub trait FlagValue: ValueEnum {
    /// Gives the word that chooses this value, such as `impcore` in `--lang impcore`.
    fn flag_value(&self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

impl<T: ValueEnum> FlagValue for T {}
