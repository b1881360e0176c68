use super::Pipeline;
use crate::back::target::Target;

/// The choices that change the code, but not what it means.
#[derive(Clone, Debug)]
pub struct CodegenOptions {
    pub target: Target,
    pub level: Level,
    /// In place of the level's.
    pub passes: Option<Pipeline>,
    pub debug_info: DebugInfo,
    pub syntax: Syntax,
}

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum DebugInfo {
    #[default]
    None,
    /// Functions and lines, which is enough to tie the output to the source.
    Lines,
    /// Variables too.
    Full,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Syntax {
    /// `addq $1, %rax`
    #[default]
    Att,
    /// `add rax, 1`
    Intel,
}

impl CodegenOptions {
    pub fn trades_size_for_speed(&self) -> bool {
        matches!(self.level, Level::O2 | Level::O3) && self.passes.is_none()
    }
}

impl Level {
    /// LLVM's own pipeline, as `opt` names it.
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
