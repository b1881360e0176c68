//! These are the formats in which a view can be written.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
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
    pub fn suffix(self) -> &'static str {
        match self {
            Format::Text => ".txt",
            Format::Dot => ".dot",
            Format::Svg => ".svg",
            Format::Json => ".json",
        }
    }
}
