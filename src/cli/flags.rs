//! The flags that both commands take.

use std::io::IsTerminal;

use clap::{ArgAction, Args, ColorChoice};

use crate::base::diagnostic::{Color, Format, Renderer};
use crate::base::source::Origin;
use crate::driver::Input;
use crate::front::Language;
use crate::semantics::options::{LanguageOptions, Overflow};

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Language")]
pub struct LanguageFlags {
    /// The language; by default it is told from the file's name and first words
    #[arg(long, value_name = "LANGUAGE")]
    pub lang: Option<Language>,

    /// Accept only the course's own grammar
    #[arg(long)]
    strict: bool,

    /// What the Tiny languages do when a result needs more than 64 bits; wrap by default
    #[arg(long, value_name = "RULE")]
    overflow: Option<Overflow>,

    /// Calculator and structured Tiny: write `Input: ` and `Output: `, as the course's tools do
    #[arg(long)]
    prompts: bool,

    /// Impcore: -q shows no prompt and no places of errors, and -qq also does not echo definitions.
    /// With either, `tiny` takes standard input to be Impcore
    #[arg(short, action = ArgAction::Count)]
    pub quiet: u8,

    /// Impcore and procedural Tiny: how deep calls may nest
    #[arg(long, value_name = "N", default_value_t = LanguageOptions::DEFAULT_MAX_DEPTH)]
    #[arg(value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    max_depth: u32,
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Messages")]
pub struct MessageFlags {
    /// When to use colour; `auto` looks for a terminal and heeds NO_COLOR
    #[arg(long, value_name = "WHEN", default_value = "auto", global = true)]
    color: ColorChoice,

    /// How to write errors and warnings
    #[arg(long, value_name = "FORMAT", default_value = "human", global = true)]
    message_format: Format,
}

impl LanguageFlags {
    pub fn options(&self) -> LanguageOptions {
        let LanguageFlags { strict, overflow: chosen_overflow, prompts, max_depth, .. } = *self;
        let (echo, shows_places) = (self.quiet < 2, self.quiet == 0);
        LanguageOptions { strict, chosen_overflow, prompts, max_depth, echo, shows_places }
    }

    pub fn input<'a>(&self, origin: &'a Origin) -> Input<'a> {
        Input { origin, language: self.lang, options: self.options() }
    }
}

impl MessageFlags {
    pub fn renderer(&self) -> Renderer {
        Renderer { format: self.message_format, color: self.color_for(&std::io::stderr()) }
    }

    pub fn color_for(&self, stream: &impl IsTerminal) -> Color {
        let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        match self.color {
            ColorChoice::Always => Color::Ansi,
            ColorChoice::Auto if stream.is_terminal() && !is_refused => Color::Ansi,
            _ => Color::Plain,
        }
    }
}
