//! What can be wrong with a pipeline that the user wrote.

use serde::{Deserialize, Serialize};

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

const GROUPS: [&str; 5] = ["module", "cgscc", "function", "loop", "loop-mssa"];

/// Names to suggest. LLVM's C interface cannot list its passes, of which there are many more.
const PASSES: &str = "\
    adce aggressive-instcombine always-inline argpromotion attributor bdce break-crit-edges \
    called-value-propagation callsite-splitting consthoist constmerge constraint-elimination \
    correlated-propagation dce deadargelim default dfa-jump-threading div-rem-pairs \
    dot-callgraph dot-cfg dot-dom dse early-cse fix-irreducible flatten-cfg function-attrs \
    globaldce globalopt gvn gvn-hoist gvn-sink hotcoldsplit indvars inferattrs inline \
    instcombine instnamer instsimplify ipsccp irce jump-threading lcssa licm loop-deletion \
    loop-distribute loop-flatten loop-fusion loop-idiom loop-instsimplify loop-interchange \
    loop-reduce loop-rotate loop-simplify loop-simplifycfg loop-sink loop-unroll \
    loop-unroll-and-jam loop-unroll-full loop-vectorize lower-switch lto mem2reg memcpyopt \
    mergefunc mergereturn mldst-motion nary-reassociate newgvn partial-inliner print reassociate \
    reg2mem sccp simple-loop-unswitch simplifycfg sink slp-vectorizer slsr speculative-execution \
    sroa strip strip-dead-prototypes structurizecfg tailcallelim unify-loop-exits vector-combine \
    verify";
