//! These are tinyc's own optimizations. Each uses something that LLVM cannot know or will not risk.

use super::core_tree::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    PeelRecursion,
    HoistChecks,
    PromoteGlobals,
}

impl Pass {
    /// They run in this order.
    pub const ALL: [Pass; 3] = [Pass::PeelRecursion, Pass::HoistChecks, Pass::PromoteGlobals];

    /// Runs the pass, and tells whether it changed the program.
    pub fn run(self, program: &mut Program) -> bool {
        match self {
            Pass::PeelRecursion => program.code.peel_base_cases(),
            Pass::HoistChecks => program.code.hoist_bounds_checks(),
            Pass::PromoteGlobals => program.promote_globals(),
        }
    }

    /// Says what the pass has done.
    pub fn summary(self) -> &'static str {
        match self {
            Pass::PeelRecursion => "peeled recursive calls",
            Pass::HoistChecks => "took bounds checks out of loops",
            Pass::PromoteGlobals => "kept globals in locals",
        }
    }
}
