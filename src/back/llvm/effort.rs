//! How hard LLVM works on a module.

use super::{CodegenOptions, Level, Pipeline};

/// These passes put variables into registers, fold constants and drop dead code.
const QUICK_PIPELINE: &str = "function(mem2reg,early-cse,adce)";

pub struct Effort {
    pub pipeline: Pipeline,
    pub code_generator: Level,
}

impl Effort {
    /// The cold code of a large program takes far longer to optimize than to run.
    pub fn new(options: &CodegenOptions, is_quick: bool) -> Effort {
        let level = options.level;
        let quick = || Pipeline::new(QUICK_PIPELINE, options.raw_options.defaults());
        let (pipeline, code_generator) = match (&options.passes, level) {
            (None, Level::O1 | Level::O2 | Level::O3) if is_quick => (quick(), Level::O0),
            (None, Level::Os | Level::Oz) if is_quick => (quick(), level),
            _ => (options.pipeline(), level),
        };
        Effort { pipeline, code_generator }
    }
}
