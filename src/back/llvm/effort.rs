//! How hard LLVM works on a module.

use super::{CodegenOptions, Level, Pipeline};

/// These passes put variables into registers, fold constants and drop dead code.
const RUN_ONCE_PIPELINE: &str = "function(mem2reg,early-cse,adce)";

pub struct Effort {
    pub pipeline: Pipeline,
    pub code_generator: Level,
}

impl Effort {
    /// Code that `runs_once` takes far longer to optimize than to run, so it gets the least.
    pub fn new(options: &CodegenOptions, runs_once: bool) -> Effort {
        let level = options.level;
        let short = || Pipeline::new(RUN_ONCE_PIPELINE, options.raw_options.defaults());
        let (pipeline, code_generator) = match (&options.passes, level) {
            (None, Level::O1 | Level::O2 | Level::O3) if runs_once => (short(), Level::O0),
            (None, Level::Os | Level::Oz) if runs_once => (short(), level),
            _ => (options.pipeline(), level),
        };
        Effort { pipeline, code_generator }
    }
}
