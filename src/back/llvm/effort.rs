//! How hard LLVM works on a module.

use super::{CodegenOptions, Level};

/// These passes put variables into registers, fold constants and drop dead code.
const RUN_ONCE_PIPELINE: &str = "function(mem2reg,early-cse,adce)";

#[derive(Clone, Copy)]
pub struct Effort<'a> {
    pub pipeline: &'a str,
    pub code_generator: Level,
}

impl Effort<'_> {
    /// Code that `runs_once` takes far longer to optimize than to run, so it gets the least.
    pub fn new(options: &CodegenOptions, runs_once: bool) -> Effort<'_> {
        let level = options.level;
        let (pipeline, code_generator) = match (&options.passes, level) {
            (Some(chosen), _) => (chosen.as_str(), level),
            (None, Level::O1 | Level::O2 | Level::O3) if runs_once => {
                (RUN_ONCE_PIPELINE, Level::O0)
            }
            (None, Level::Os | Level::Oz) if runs_once => (RUN_ONCE_PIPELINE, level),
            (None, _) => (level.pipeline(), level),
        };
        Effort { pipeline, code_generator }
    }
}
