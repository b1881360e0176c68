//! The formats in which a view can be written.

use std::path::Path;

use clap::ValueEnum;
use serde_json::Value;

use crate::base::failure::Failure;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// An outline for the terminal
    #[default]
    Text,
    /// Input for Graphviz
    Dot,
    /// A finished drawing
    Svg,
    /// Data for other programs
    Json,
}

impl Format {
    /// Whether a view that has no drawing is wanted as JSON rather than text. The error says `what`
    /// the view is, as in "passes are diffs".
    pub(super) fn is_json(self, what: &str) -> Result<bool, Failure> {
        match self {
            Format::Text | Format::Json => Ok(self == Format::Json),
            Format::Dot | Format::Svg => Err(Failure::usage(format!("{what}, not a drawing"))
                .help("use `--format=text` or `--format=json`")),
        }
    }

    /// The format that a file name implies, as `a.svg` does.
    pub fn named_by(path: &Path) -> Option<Format> {
        let name = path.to_string_lossy();
        Format::value_variants().iter().copied().find(|format| name.ends_with(format.suffix()))
    }

    pub fn suffix(self) -> &'static str {
        match self {
            Format::Text => ".txt",
            Format::Dot => ".dot",
            Format::Svg => ".svg",
            Format::Json => ".json",
        }
    }
}

/// The JSON layout that all views share: an object with one list, an item to a line.
pub(super) fn json_list(key: &str, items: impl Iterator<Item = Value>) -> String {
    let items: Vec<_> = items.map(|item| format!("\n  {item}")).collect();
    format!("{{\"{key}\": [{}\n]}}\n", items.join(","))
}
