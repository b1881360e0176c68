//! Splitting: keeps the build time of a large program in step with its size.
//!
//! LLVM's time grows faster than the size of a function. So in a large program,
//!
//! 1. `switches` turns wide switches into trees of narrow ones;
//! 2. `outline` moves code out of costly functions, and hot loops out of cold code, with the help
//!    of `frame` for their variables and `exits` for their jumps;
//! 3. `partition` deals the functions out to LLVM modules, which compile in parallel. Cold code
//!    goes into partitions of its own, which get a quick pipeline.
//!
//! A course-sized program is one partition, and stays as it is.

mod exits;
mod frame;
mod outline;
mod partition;
mod switches;

pub use partition::{Partition, Partitioning, Visibility};

use super::analysis::call_graph::CallGraph;
use super::analysis::cost::{self, Cost};
use super::analysis::frequency;
use super::core_tree::Program;

/// Whether LLVM is going to optimize the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Plain,
    Optimized,
}

/// What to do with one program.
pub struct Plan {
    is_large: bool,
    function_limit: Cost,
    goal: Goal,
}

impl Plan {
    /// A program is large if it costs more than `limit`, or if one function has too great a share.
    /// That is judged before the passes run, so that what they add never makes a program large.
    pub fn new(Program { code, .. }: &Program, limit: Cost, goal: Goal) -> Plan {
        let function_limit = (limit / cost::FUNCTIONS_PER_PROGRAM).max(cost::MIN_OUTLINED);
        let costs = Vec::from_iter(code.functions.values().map(|it| cost::of_function(code, it)));
        let is_large = costs.iter().copied().fold(0, Cost::saturating_add) > limit
            || goal == Goal::Optimized && costs.iter().any(|&cost| cost > function_limit);
        Plan { is_large, function_limit, goal }
    }

    /// A large program without a loop or a call takes less time to run than to analyze.
    pub fn is_worth_passes(&self, program: &Program) -> bool {
        !self.is_large || program.code.has_loop_or_call()
    }

    pub fn carry_out(self, program: &mut Program) -> Partitioning {
        let Plan { is_large, function_limit, goal } = self;
        let code = &mut program.code;
        switches::narrow(code, function_limit / cost::SWITCHES_PER_FUNCTION);
        code.verify_after("narrowing switches");
        if !is_large {
            return Partitioning::whole(program);
        }
        let frequencies = frequency::of_functions(&CallGraph::of(code), program.entry.function());
        let peaks = outline::run(code, &frequencies, function_limit, goal);
        code.verify_after("outlining");
        Partitioning::of_large(program, &peaks, function_limit, goal)
    }
}
