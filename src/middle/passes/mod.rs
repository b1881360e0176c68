//! tinyc's own passes. Each uses something that LLVM cannot know or will not risk.
//!
//! To add one, write a module with a `SUMMARY` and a `run`, list it here, and put a test in
//! `tests/passes/NAME`.

mod annotate;
mod assert;
mod bounds;
pub mod call_depth;
mod context;
pub mod debuggable;
mod divide;
mod hoist;
mod inline;
mod interchange;
mod localize;
mod narrow;
mod pad;
mod peel;
mod promote;
mod select;
mod separate;

pub use context::{Context, Log, Outcome, Remark};

/// An optimization: a pass that changes neither what a program does nor where it fails.
#[derive(Debug)]
pub struct Pass {
    pub name: &'static str,
    /// What it did, in words that follow "tinyc".
    pub summary: &'static str,
    /// Returns whether it changed the program.
    run: fn(&mut Context) -> bool,
}

macro_rules! passes {
    ($($pass:ident),*) => {
        &[$(Pass { name: stringify!($pass), summary: $pass::SUMMARY, run: $pass::run }),*]
    };
}

/// The passes, in the order in which they run. `assert` is a test, and runs only if it is named.
pub static ALL: &[Pass] = passes![
    peel,
    inline,
    localize,
    bounds,
    interchange,
    narrow,
    pad,
    hoist,
    separate,
    select,
    assert,
    annotate,
    divide,
    promote
];

/// The names of the passes that `-O2` runs.
pub fn optimizations() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|pass| pass.name).filter(|&name| name != "assert")
}

pub fn named(name: &str) -> Option<&'static Pass> {
    ALL.iter().find(|pass| pass.name == name)
}
