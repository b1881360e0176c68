//! tinyc's own passes. Each uses something that LLVM cannot know or will not risk.
//!
//! To add one, write a module with a `SUMMARY` and a `run`, list it here, and put a test in
//! `tests/passes/NAME`.

mod bounds;
pub mod call_depth;
pub mod debuggable;
mod peel;
mod promote;

use super::core_tree::Program;

/// An optimization: a pass that changes neither what a program does nor where it fails.
#[derive(Debug)]
pub struct Pass {
    pub name: &'static str,
    /// What it did, in words that follow "tinyc".
    pub summary: &'static str,
    run: fn(&mut Program) -> bool,
}

macro_rules! passes {
    ($($pass:ident),*) => {
        &[$(Pass { name: stringify!($pass), summary: $pass::SUMMARY, run: $pass::run }),*]
    };
}

/// The optimizations, in the order in which they run.
pub static ALL: &[Pass] = passes![peel, bounds, promote];

impl Pass {
    /// Returns whether it changed the program.
    pub fn run(&self, program: &mut Program) -> bool {
        let has_changed = (self.run)(program);
        program.code.verify_after(self.name);
        has_changed
    }
}
