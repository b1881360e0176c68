//! How hard LLVM works on a module.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{CodegenOptions, Level, global_state};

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

/// Turns the SLP vectorizer off or on again. LLVM's pipelines always hold that pass, so only an
/// option of the whole process can do that. No other thread may be compiling.
pub fn skip_slp_vectorizer(skips: bool) {
    static IS_SKIPPED: AtomicBool = AtomicBool::new(false);
    if IS_SKIPPED.swap(skips, Ordering::Relaxed) != skips {
        global_state::set_options(&[if skips { c"-vectorize-slp=0" } else { c"-vectorize-slp=1" }]);
    }
}
