//! Rewording of LLVM's remarks, which assume that the reader knows LLVM, in the terms of the
//! source.

use rustc_hash::FxHashMap;

use crate::back::llvm::RemarkKind;

/// Each pass's long name, as logs have it, and its short one for `-Rpass`, which LLVM does not
/// report.
const NAMES: [(&str, &str); 20] = [
    ("AlwaysInlinerPass", "inline"),
    ("ArgumentPromotionPass", "argpromotion"),
    ("DeadArgumentEliminationPass", "deadargelim"),
    ("GVNPass", "gvn"),
    ("InlinerPass", "inline"),
    ("LICMPass", "licm"),
    ("LoopDeletionPass", "loop-delete"),
    ("LoopDistributePass", "loop-distribute"),
    ("LoopFullUnrollPass", "loop-unroll"),
    ("LoopIdiomRecognizePass", "loop-idiom"),
    ("LoopInterchangePass", "loop-interchange"),
    ("LoopUnrollPass", "loop-unroll"),
    ("LoopVectorizePass", "loop-vectorize"),
    ("SLPVectorizerPass", "slp-vectorizer"),
    ("TailCallElimPass", "tailcallelim"),
    ("Greedy Register Allocator", "regalloc"),
    ("Shrink Wrapping analysis", "shrink-wrap"),
    ("Stack Frame Layout Analysis", "stack-frame-layout"),
    ("X86 Assembly Printer", "asm-printer"),
    ("X86 DAG->DAG Instruction Selection", "sdagisel"),
];

/// Remarks with these phrases come while a pass runs, but have names of their own.
const HELPERS: [(&str, &str); 2] =
    [("nstruction count changed", "size-info"), ("advising against unrolling", "TTI")];

/// Phrases of remarks, each with what it means for a program in one of the languages.
const EXPLANATIONS: [(&str, &str); 15] = [
    ("noinline call site attribute", "this call runs only once, so inlining it would gain nothing"),
    ("too costly to inline", "the cost estimates how much the caller would grow"),
    (
        "noinline function attribute",
        "`-fno-inline` forbids it, or this was outlined from a large function",
    ),
    (": recursive", "a function that calls itself has no last copy to inline"),
    (
        "vectorized loop",
        "one instruction now serves `width` iterations, and `count` of them run in a row",
    ),
    (
        "call instruction cannot be vectorized",
        "input, output, calls and checks for overflow happen one at a time",
    ),
    (
        "it divides by a variable",
        "x86 has no vector division, and LLVM gets some such loops wrong, so tinyc keeps them scalar",
    ),
    ("it checks for overflow", "x86's vector instructions set no flag on overflow"),
    (
        "it carries a value",
        "each iteration needs a value from the one before; LLVM gets some such loops wrong, so \
         tinyc keeps them scalar",
    ),
    (
        "early exit",
        "a check that can fail, as of an index or for overflow, is a way out of the loop",
    ),
    (
        "number of loop iterations",
        "vectors need the count before the loop starts, and a check that can fail hides it",
    ),
    (
        "identified as reduction",
        "each iteration needs a value from the one before, and it is no plain sum, minimum or the like",
    ),
    (
        "unsafe dependent memory",
        "an iteration reads an element that an earlier one may have written",
    ),
    (
        "vectorization is not beneficial",
        "this processor's vectors would be no faster; `-march` chooses another",
    ),
    ("spills", "there are too few registers, so a value is spilled to the stack and reloaded"),
];

pub fn short_name(long: &str, message: &str) -> Option<&'static str> {
    let helper = HELPERS.iter().find(|(phrase, _)| message.contains(phrase));
    helper.or_else(|| NAMES.iter().find(|(name, _)| *name == long)).map(|&(_, short)| short)
}

pub fn is_short_name(name: &str) -> bool {
    NAMES.iter().chain(&HELPERS).any(|&(_, short)| short == name)
}

/// Whether a remark only counts instructions or bytes, or is about the runtime or LLVM's own workings.
pub fn is_bookkeeping(pass: &str, message: &str) -> bool {
    ["asm-printer", "sdagisel", "size-info", "stack-frame-layout"].contains(&pass)
        || [" stack bytes in function ", "`tiny_", "uninlinable pattern"]
            .iter()
            .any(|it| message.contains(it))
        || pass == "regalloc" && !message.contains("spills") && !message.contains("reloads")
}

pub fn is_minor(pass: &str, kind: RemarkKind, message: &str) -> bool {
    matches!(pass, "licm" | "gvn" | "TTI" | "loop-distribute" | "shrink-wrap")
        || pass == "slp-vectorizer" && kind != RemarkKind::Passed
        || pass == "loop-vectorize" && message.contains("interleaving")
        || message == "loop not vectorized: instruction cannot be vectorized"
}

pub fn is_on_loop(pass: &str, message: &str) -> bool {
    pass.starts_with("loop-") || pass == "TTI" || message.ends_with(" in this loop")
}

pub fn explanation(message: &str) -> Option<&'static str> {
    EXPLANATIONS.iter().find(|(phrase, _)| message.contains(phrase)).map(|&(_, meaning)| meaning)
}

/// Puts the source's names in place of symbols. Drops words that add nothing, such as the call site,
/// and advice that only clang's users could follow.
pub fn in_source_terms(message: &str, names: &FxHashMap<&str, &str>) -> String {
    let without_advice = message.lines().map(|line| {
        let ends = [" at callsite ", ". Use ", "; use ", ": use -R", ". Enable "];
        ends.iter().fold(line, |line, end| line.split(end).next().unwrap_or_default())
    });
    let message = Vec::from_iter(without_advice).join("\n").trim().to_owned();
    let message = message.replace(" because it should never be inlined (cost=never)", "");
    if let Some((counts, place)) = message.split_once(" cost generated in ") {
        return format!("{} in this {place}", without_costs(counts));
    }
    let fragments: Vec<_> = message.split('\'').collect();
    if fragments.len() % 2 == 0 {
        return message;
    }
    // Every second fragment was in quotes.
    let renamed = fragments.iter().enumerate().map(|(index, &fragment)| match index % 2 {
        0 => fragment,
        _ => names.get(fragment).copied().unwrap_or(fragment),
    });
    renamed.collect::<Vec<_>>().join("`")
}

/// The register allocator writes `2 spills 6.4e+02 total spills cost 3 reloads 1.2e+03 total reloads`.
fn without_costs(counts: &str) -> String {
    let counts =
        counts.split(" cost ").filter_map(|it| it.split(" total ").next()?.rsplit_once(' '));
    counts.map(|(count, _cost)| count).collect::<Vec<_>>().join(", ")
}
