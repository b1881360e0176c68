//! The optimization levels, `-O0` to `-Oz`.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Level {
    /// No optimization: the code follows the source
    #[default]
    #[value(name = "0")]
    O0,
    /// Quick optimizations
    #[value(name = "1")]
    O1,
    /// Fast code
    #[value(name = "2")]
    O2,
    /// Fast code, even if it is much larger
    #[value(name = "3")]
    O3,
    /// Fast and small code
    #[value(name = "s")]
    Os,
    /// The smallest code
    #[value(name = "z")]
    Oz,
}

impl Level {
    /// The level's pipeline, as `opt` names it.
    pub(super) fn pipeline(self) -> &'static str {
        match self {
            Level::O0 => "default<O0>",
            Level::O1 => "default<O1>",
            Level::O2 => "default<O2>",
            Level::O3 => "default<O3>",
            Level::Os => "default<Os>",
            Level::Oz => "default<Oz>",
        }
    }
}
