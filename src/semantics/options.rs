//! The options that the compiler and the interpreters must agree on.

use crate::base::source::{Sources, Span};

/// The choices that change what a program means.
#[derive(Clone, Debug)]
pub struct LanguageOptions {
    /// Accept only the course's own grammar.
    pub strict: bool,
    /// `None` unless the user has chosen a rule.
    pub chosen_overflow: Option<Overflow>,
    pub prompts: bool,
    /// Each Impcore definition prints its value or name.
    pub echo: bool,
    /// Without it, Impcore's run-time errors and failed tests have only the textbook's text.
    pub shows_places: bool,
    /// Calls of the program's own functions may nest this deep.
    pub max_depth: u32,
}

/// What the Tiny languages do with a result that needs more than 64 bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Overflow {
    /// Keep the low 64 bits
    #[default]
    Wrap,
    /// Stop with a run-time error
    Trap,
    /// `tinyc generate` runs an interpreter with this, to learn whether a program needs only 32 bits.
    #[value(skip)]
    TrapAt32Bits,
}

impl LanguageOptions {
    pub const DEFAULT_MAX_DEPTH: u32 = 100_000;

    pub fn overflow(&self) -> Overflow {
        self.chosen_overflow.unwrap_or_default()
    }
}

impl Default for LanguageOptions {
    fn default() -> LanguageOptions {
        LanguageOptions {
            strict: false,
            chosen_overflow: None,
            prompts: false,
            echo: true,
            shows_places: true,
            max_depth: LanguageOptions::DEFAULT_MAX_DEPTH,
        }
    }
}

impl Overflow {
    /// The run-time error of an operation at `span`.
    pub fn message(sources: &Sources, span: Span) -> String {
        format!("arithmetic overflow on line {}", sources.line(span))
    }

    /// Returns the value of an `overflowing_…` operation, or `None` if it traps.
    pub fn apply(self, (wrapped, overflowed): (i64, bool)) -> Option<i64> {
        let fits = match self {
            Overflow::Wrap => true,
            Overflow::Trap => !overflowed,
            Overflow::TrapAt32Bits => !overflowed && i32::try_from(wrapped).is_ok(),
        };
        fits.then_some(wrapped)
    }
}
