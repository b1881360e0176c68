//! The passes of `-O1` to `-Oz`: LLVM's own `default<On>`, written out.
//!
//! LLVM's C interface runs a pipeline from end to end, and has no hook between its passes. With the
//! list in hand, tinyc can leave out a faulty pass and stop before the vectorizer. LLVM's option
//! `-opt-disable` is no substitute: it lasts for the whole process, and turns `-opt-bisect-limit` off.
//!
//! `opt -passes='default<O2>' -print-pipeline-passes` prints the original. Its passes for OpenMP,
//! profiles and GPUs are left out here.

use super::faults::Fault;
use crate::back::llvm::{Level, Switch, Switches};

/// The level's pipeline, in `opt`'s syntax.
pub fn standard(level: Level, switches: &Switches) -> String {
    if level == Level::O0 {
        return "default<O0>".into();
    }
    let simplify = inline_and_simplify(level, switches);
    list(&[&clean_up(level), &simplify, &vectorize_and_unroll(level, switches)])
}

/// Puts variables into registers, and spreads constants across functions.
fn clean_up(level: Level) -> String {
    let split_calls = when(level == Level::O3, "callsite-splitting");
    list(&[
        "forceattrs,inferattrs,coro-early",
        &each_function(&["lower-expect,simplifycfg,sroa,early-cse", split_calls]),
        "ipsccp,called-value-propagation,globalopt",
        &each_function(&["mem2reg,instcombine", SIMPLIFY_CFG]),
        "always-inline",
    ])
}

/// Walks the call graph bottom-up, so that a function is simplified before it is inlined.
fn inline_and_simplify(level: Level, switches: &Switches) -> String {
    let each_component = list(&[
        "inline,function-attrs<skip-non-recursive-function-attrs>",
        when(level == Level::O3, "argpromotion"),
        &format!("function<eager-inv;no-rerun>({})", simplify(level, switches)),
        "function-attrs,function(require<should-not-run-function-passes>),coro-split",
    ]);
    list(&[
        "require<globals-aa>,function(invalidate<aa>),require<profile-summary>",
        &format!("cgscc(devirt<4>({each_component}))"),
        "deadargelim,coro-cleanup,globalopt,globaldce,elim-avail-extern,rpo-function-attrs",
    ])
}

fn simplify(level: Level, switches: &Switches) -> String {
    let from_o2 = |passes| when(level != Level::O1, passes);
    let unswitch = match level {
        Level::O3 => "simple-loop-unswitch<nontrivial>",
        _ => "simple-loop-unswitch",
    };
    let hoist = list(&[
        "loop-instsimplify,loop-simplifycfg,licm<no-allowspeculation>",
        rotate(level),
        "licm",
        unswitch,
    ]);
    let indvars = when(!Fault::DroppedExit.is_present(), "indvars");
    let unroll = when(switches.allow(Switch::UnrollLoops), "loop-unroll-full");
    list(&[
        // Redundant values and branches.
        "sroa,early-cse<memssa>",
        from_o2("jump-threading,correlated-propagation"),
        SIMPLIFY_CFG,
        "instcombine",
        from_o2("aggressive-instcombine,tailcallelim"),
        SIMPLIFY_CFG,
        "reassociate",
        from_o2("constraint-elimination"),
        // Loops.
        &format!("loop-mssa({hoist})"),
        SIMPLIFY_CFG,
        "instcombine",
        &format!("loop({})", list(&["loop-idiom", indvars, "loop-deletion", unroll])),
        // What the loop passes have laid bare.
        "sroa",
        from_o2("vector-combine,mldst-motion,gvn"),
        "sccp,bdce,instcombine",
        from_o2("jump-threading,correlated-propagation"),
        "adce,memcpyopt",
        from_o2("dse,loop-mssa(licm)"),
        "coro-elide",
        match level {
            Level::O1 => SIMPLIFY_CFG,
            _ => MERGE_BRANCHES,
        },
        "instcombine",
    ])
}

/// These passes fit the code to the processor, and would hinder the ones above.
fn vectorize_and_unroll(level: Level, switches: &Switches) -> String {
    let is_on = |switch| switches.get(switch).unwrap_or(!matches!(level, Level::O1 | Level::Oz));
    let unrolls = switches.allow(Switch::UnrollLoops);
    // Interleaving is the vectorizer's own way to unroll.
    let vectorize =
        if unrolls { "loop-vectorize" } else { "loop-vectorize<interleave-forced-only>" };
    let unroll = match level {
        Level::O1 => "loop-unroll<O1>",
        Level::O3 => "loop-unroll<O3>",
        _ => "loop-unroll<O2>",
    };
    let passes = each_function(&[
        "drop-unnecessary-assumes,float2int,lower-constant-intrinsics",
        &format!("loop({},loop-deletion),loop-distribute", rotate(level)),
        when(is_on(Switch::Vectorize), vectorize),
        "drop-unnecessary-assumes,infer-alignment,loop-load-elim,instcombine",
        LOWER_SWITCHES,
        when(is_on(Switch::SlpVectorize), "slp-vectorizer"),
        "vector-combine,instcombine",
        when(unrolls, unroll),
        "transform-warning,sroa<preserve-cfg>,infer-alignment,instcombine,loop-mssa(licm)",
        "alignment-from-assumptions,loop-sink,instsimplify,div-rem-pairs,tailcallelim",
        SPECULATE,
    ]);
    list(&["recompute-globalsaa", &passes, "globaldce,constmerge,rel-lookup-table-converter"])
}

// `simplifycfg` is allowed more as the pipeline goes on.
const SIMPLIFY_CFG: &str = "simplifycfg<switch-range-to-icmp>";
const MERGE_BRANCHES: &str =
    "simplifycfg<switch-range-to-icmp;switch-to-arithmetic;hoist-common-insts;sink-common-insts>";
const LOWER_SWITCHES: &str = "simplifycfg<switch-range-to-icmp;switch-to-arithmetic;\
    hoist-common-insts;sink-common-insts;forward-switch-cond;switch-to-lookup;no-keep-loops>";
const SPECULATE: &str = "simplifycfg<switch-range-to-icmp;switch-to-arithmetic;\
    hoist-loads-stores-with-cond-faulting;speculate-unpredictables>";

/// Rotation moves a loop's test to its end, and puts a copy of the test before the loop.
fn rotate(level: Level) -> &'static str {
    if level == Level::Oz { "loop-rotate<no-header-duplication>" } else { "loop-rotate" }
}

fn each_function(passes: &[&str]) -> String {
    format!("function<eager-inv>({})", list(passes))
}

fn when(condition: bool, passes: &str) -> &str {
    if condition { passes } else { "" }
}

fn list(passes: &[&str]) -> String {
    Vec::from_iter(passes.iter().copied().filter(|it| !it.is_empty())).join(",")
}
