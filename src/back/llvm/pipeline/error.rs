//! What can be wrong with a pipeline that the user wrote.

use serde::{Deserialize, Serialize};

use super::names::{GROUPS, PASSES};
use crate::base::diagnostic::{closest, quote};
use crate::base::failure::Failure;

const SYNTAX: &str =
    "`--passes` takes `opt`'s syntax, as in `mem2reg,instcombine` or `default<O2>`";

#[derive(Debug, Serialize, Deserialize)]
pub enum PipelineError {
    /// LLVM cannot parse the pipeline, and says why.
    Syntax(String),
    /// LLVM stopped while running the passes, for this reason.
    GaveUp(String),
    /// The passes made the program use this symbol, which the runtime lacks.
    NeedsLibrary(String),
    /// This pass would start a viewer for graphs.
    OpensWindow(String),
    /// This system cannot try a pipeline where a crash would do no harm.
    CannotRehearse,
}

impl From<PipelineError> for Failure {
    fn from(error: PipelineError) -> Failure {
        let (message, help) = match error {
            PipelineError::Syntax(reason) => explain_syntax(reason.trim()),
            PipelineError::GaveUp(reason) => {
                let help = if reason.contains("MemorySSA") {
                    "write `loop-mssa(licm)` in place of `licm` or `loop(licm)`"
                } else {
                    "some passes work only within LLVM's code generator, or after others; leave \
                     passes out to find the one at fault"
                };
                (format!("LLVM cannot run this pass pipeline: {reason}"), help.into())
            }
            PipelineError::NeedsLibrary(symbol) => (
                format!("this pass pipeline makes the program need {}", quote(&symbol)),
                "tinyc's runtime has no sanitizers or profilers; leave out the pass that adds it"
                    .into(),
            ),
            PipelineError::CannotRehearse => (
                "`--passes` does not work on Windows".into(),
                "`-O0` to `-O3` do, and so does `--passes` under WSL".into(),
            ),
            PipelineError::OpensWindow(name) => (
                format!("the pass {} would open a window", quote(&name)),
                "`dot-cfg` writes the graph to a file, and `--emit=cfg --format=svg` draws it"
                    .into(),
            ),
        };
        Failure::usage(message).help(help)
    }
}

/// A message and its help.
fn explain_syntax(reason: &str) -> (String, String) {
    let invalid = format!("invalid pass pipeline: {reason}");
    // LLVM's message has the form: unknown function pass 'x'.
    let unknown = reason.strip_prefix("unknown ").and_then(|rest| rest.split('\'').nth(1));
    let Some(written) = unknown.filter(|written| !written.is_empty()) else {
        return (invalid, SYNTAX.into());
    };
    let kinds = ["function pass", "loop pass", "cgscc pass"];
    let kind = kinds.into_iter().find(|kind| reason.contains(kind)).unwrap_or("pass");
    let name = written.split('<').next().unwrap_or(written);
    let help = if GROUPS.contains(&name) {
        format!("`{name}` needs passes to run, as in `{name}(…)`")
    } else if !PASSES.split(' ').any(|known| known == name) {
        let guess = closest(name, PASSES.split(' ').chain(GROUPS));
        guess.map_or(SYNTAX.into(), |near| format!("did you mean `{near}`?"))
    } else if kind == "pass" {
        format!("`{name}` is a pass, but it does not take these parameters")
    } else {
        let help = "it works on more of the program than the passes around it; any passes may \
                    stand side by side within `module(…)`";
        return (format!("the pass {} cannot stand here", quote(written)), help.into());
    };
    (format!("unknown {kind} {}", quote(written)), help)
}
