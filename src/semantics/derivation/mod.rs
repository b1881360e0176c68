//! Big-step derivations: the proof tree of a run, in any language.
//!
//! An interpreter tells a [`Recorder`] what it evaluates and what comes of it. Each language's
//! `derive.rs` then walks that [`Trace`] and puts its own judgments and rules on it with a
//! [`Builder`]. No value is computed twice, so a derivation cannot disagree with the run.

mod builder;
mod formula;
mod json;
mod latex;
mod proof;
mod state;
mod text;
mod trace;

pub use builder::{Builder, Unfinished};
pub(crate) use formula::formula;
pub use formula::{Formula, MAX_PHRASE_WIDTH};
pub use proof::{Derivation, Rule};
pub use state::{Map, NO_INPUT, Store};
pub use text::lines as text_lines;
pub use trace::{NoRecorder, Recorder, Trace, Visit};

use crate::base::source::Sources;

/// By default, a run may evaluate this many definitions, statements and expressions.
pub const DEFAULT_LIMIT: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// An indented tree, with each conclusion above its premises
    Text,
    /// A whole document, for pdflatex
    Latex,
    /// One object, with a list of nodes
    Json,
}

impl Derivation {
    pub fn render(&self, format: Format, sources: &Sources) -> String {
        match format {
            Format::Text => text::render(self, sources),
            Format::Latex => latex::render(self, sources),
            Format::Json => json::render(self, sources),
        }
    }
}
