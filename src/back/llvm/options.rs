//! The choices that change the code, but not what it means.

use super::pipeline::Defaults;
use super::{Pipeline, RawOptions};
use crate::back::target::Target;
use crate::base::FlagValue;
use crate::base::diagnostic::Diagnostic;
use crate::middle::analysis::values::Callers;
use crate::middle::split::Goal;

#[derive(Clone, Debug)]
pub struct CodegenOptions {
    pub target: Target,
    pub level: Level,
    /// The user's own passes run in place of the level's.
    pub passes: Option<Pipeline>,
    pub debug_info: DebugInfo,
    pub syntax: Syntax,
    pub vector_width: VectorWidth,
    /// With this, a function stays in the output even if it is inlined everywhere.
    pub keeps_functions: bool,
    pub switches: Switches,
    pub raw_options: RawOptions,
}

/// Something that `-fNAME` turns on and `-fno-NAME` turns off, as in clang.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Switch {
    #[value(alias = "tree-vectorize", alias = "tree-loop-vectorize")]
    Vectorize,
    #[value(alias = "tree-slp-vectorize")]
    SlpVectorize,
    UnrollLoops,
    /// Without this, only the functions that the language provides are inlined.
    #[value(alias = "inline-functions")]
    Inline,
    OmitFramePointer,
    #[value(alias = "unwind-tables")]
    AsynchronousUnwindTables,
    JumpTables,
    OptimizeSiblingCalls,
}

/// The switches that were given, in order, each with whether it is turned on.
#[derive(Clone, Debug, Default)]
pub struct Switches(pub Vec<(Switch, bool)>);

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum VectorWidth {
    #[default]
    None,
    #[value(name = "128")]
    Bits128,
    #[value(name = "256")]
    Bits256,
    #[value(name = "512")]
    Bits512,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum DebugInfo {
    /// Nothing is described
    #[default]
    None,
    /// Functions and lines are described, which is enough to tie the code to the source
    Lines,
    /// Variables are described too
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

/// Whether values and blocks have names. Only IR shows them, and they cost time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueNames {
    Kept,
    Dropped,
}

impl Level {
    /// The level's pipeline, as `opt` names it.
    pub(super) fn pipeline(self) -> String {
        format!("default<O{}>", self.flag_value())
    }
}

impl Switches {
    /// The last mention of a switch counts. `None` leaves it to the level.
    pub fn get(&self, switch: Switch) -> Option<bool> {
        self.0.iter().rfind(|(given, _)| *given == switch).map(|&(_, is_on)| is_on)
    }

    pub fn allow(&self, switch: Switch) -> bool {
        self.get(switch) != Some(false)
    }
}

impl CodegenOptions {
    /// LLVM must have been loaded.
    pub(super) fn pipeline(&self) -> Pipeline {
        self.passes.clone().unwrap_or_else(|| self.pipeline_of(&self.level.pipeline()))
    }

    pub(super) fn pipeline_of(&self, text: &str) -> Pipeline {
        Pipeline::new(text, self.raw_options.defaults(), &self.switches)
    }

    /// A warning for each faulty pass that the user's flags run without its guard.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let flag = match (self.raw_options.defaults(), &self.passes) {
            (Defaults::LlvmsOwn, _) => "-mllvm",
            (Defaults::WrittenOut, Some(_)) => "--passes",
            (Defaults::WrittenOut, None) => return Vec::new(),
        };
        let pipeline = self.pipeline();
        let running =
            pipeline.unguarded().iter().filter(|it| !self.raw_options.disables(it.pass()));
        running.map(|fault| fault.warning(flag)).collect()
    }

    /// Keeping every function fit to be called slows a program, so the higher levels do not.
    pub fn lets_debugger_call(&self) -> bool {
        self.debug_info == DebugInfo::Full && matches!(self.level, Level::O0 | Level::O1)
    }

    pub fn callers(&self) -> Callers {
        if self.keeps_functions || self.lets_debugger_call() {
            Callers::Anyone
        } else {
            Callers::Program
        }
    }

    /// The user's own passes run on the whole program, as it is.
    pub fn goal(&self) -> Goal {
        if self.level == Level::O0 || self.passes.is_some() { Goal::Plain } else { Goal::Optimized }
    }
}
