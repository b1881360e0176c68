//! The cost model: an estimate of LLVM's work at `-O2`, and every limit of the middle end.
//!
//! The unit is one plain node, such as a load or an addition, which takes LLVM some 30 µs. The
//! weights were measured on generated programs, as `cargo bench -- shapes` makes them.

use crate::middle::core_tree::{Choice, Code, Function, NodeId, Op, Role};

pub type Cost = u64;

// The weights.

/// A branch or a check. Each adds basic blocks, which most passes visit again and again.
const BRANCH: Cost = 5;
/// `and` or `or`. LLVM reasons about every pair of conditions in a run of them.
const LOGIC: Cost = 40;
/// A division by a variable. It has two checks, and x86 gets a third for a quick 32-bit path.
const DIVISION: Cost = 40;
/// A loop meets some twenty passes, and is then vectorized or unrolled.
const LOOP: Cost = 100;
/// A function has a fixed cost in every pass and in the code generator.
pub const FUNCTION: Cost = 30;
/// An arm of a switch, and a range of its values that is tested and not listed.
const ARM: Cost = 8;
const WIDE_RANGE: Cost = 24;
/// Nesting compounds: a branch makes all that is in it 1/128 dearer, and a loop 1/16. So a limit on
/// cost also limits the depth, with which LLVM's time grows quadratically or worse.
const BRANCH_SURCHARGE: Cost = 128;
const LOOP_SURCHARGE: Cost = 16;

// The limits on splitting.

/// A program that costs more is large: it takes LLVM about a second. `--split-above` moves this.
pub const MAX_PROGRAM: Cost = 27_000;
/// A function, and a partition, may cost this fraction of that. Beyond it, LLVM's time per node
/// starts to grow.
pub const FUNCTIONS_PER_PROGRAM: Cost = 3;
/// A switch alone may cost this fraction of a function, since outlining cannot cut through it.
pub const SWITCHES_PER_FUNCTION: Cost = 4;
/// Smaller code is never outlined: the call would cost as much.
pub const MIN_OUTLINED: Cost = 8;
/// Shared variables are spilled around each outlined call. Without a limit that could be quadratic.
pub const MAX_MOVES_PER_NODE: usize = 16;
/// LLVM optimizes the hottest code up to this cost, which is some 15 s of work. The rest of a
/// program that is larger still gets the quick pipeline.
pub const MAX_OPTIMIZED: Cost = 500_000;
/// Optimizing an operation takes longer than running it this often, so colder code is left alone.
pub const MAX_COLD_RUNS: u64 = 1_000;
/// A loop that ends within this many operations leaves cold code cold.
pub const MAX_SHORT_LOOP_STEPS: usize = 2_000;
/// Any other loop, and a recursion, is taken to multiply the runs of its body by this.
pub const RUNS_OF_LOOP: u64 = 10_000;
/// A function this small is copied into its callers' partitions, so that LLVM can still inline it.
pub const MAX_IMPORTED: Cost = 400;
/// LLVM inlines a function that has one call, and optimizes the result again. Along a chain of such
/// functions that takes cubic time, so every 32nd is kept whole.
pub const MAX_INLINED_CHAIN: u32 = 32;

// The limits on passes and analyses.

/// A switch lists a range of this many values one by one. A wider range is tested.
pub const MAX_LISTED_VALUES: u64 = 8;
/// What `peel` may copy for each recursive call, and what it may unroll a function to.
pub const MAX_BASE_CASES: Cost = 100;
pub const MAX_UNROLLED: Cost = 1_000;
/// What `inline` may copy for one call, and what it may add to a program.
pub const MAX_INLINED: Cost = 500;
pub const MAX_INLINED_GROWTH: Cost = 9_000;
/// The analysis of ranges does not look into a larger function, where most code runs only once.
pub const MAX_FOLLOWED: Cost = 50_000;
/// `select` does not look into a larger arm of an `if`.
pub const MAX_SELECTED: Cost = 200;
/// A larger loop spends little of its time on checks, and has more variables than registers.
pub const MAX_TUNED_LOOP: Cost = 3_000;
/// What loop versioning may add to a program.
pub const MAX_VERSIONED: Cost = 6_000;
/// A summary with more globals says "all". Exact ones would take quadratic time and space.
pub const MAX_GLOBALS_IN_SUMMARY: usize = 128;

pub fn of_function(code: &Code, function: &Function) -> Cost {
    FUNCTION.saturating_add(of(code, function.body))
}

pub fn of(code: &Code, root: NodeId) -> Cost {
    let op = code.op(root);
    let operands = op.operands().iter().map(|&operand| of(code, operand));
    above(code, op, operands.fold(0, Cost::saturating_add))
}

/// The cost of a subtree, unless it is over `limit`. A large subtree takes no longer to refuse.
pub fn within(code: &Code, root: NodeId, limit: Cost) -> Option<Cost> {
    let has_few_nodes = code.descendants(root).nth(limit as usize).is_none();
    has_few_nodes.then(|| of(code, root)).filter(|&cost| cost <= limit)
}

/// The cost of an operation together with operands that cost this much.
pub fn above(code: &Code, op: &Op, operands: Cost) -> Cost {
    let own = match *op {
        _ if op.is_loop() => LOOP + operands / LOOP_SURCHARGE,
        Op::If(_) => BRANCH + operands / BRANCH_SURCHARGE,
        Op::Switch(ref choices, _) => {
            BRANCH + of_choices(&choices.ranges) + operands / BRANCH_SURCHARGE
        }
        Op::Logic(..) => LOGIC,
        Op::Divide { operands: [_, divisor], .. }
            if !matches!(code.op(divisor), Op::Constant(_)) =>
        {
            DIVISION
        }
        // It will be inlined.
        Op::Call(callee, _) if code.functions[callee].role == Role::Library => {
            of(code, code.functions[callee].body)
        }
        _ if op.can_fail() => BRANCH,
        _ => 1,
    };
    own.saturating_add(operands)
}

pub fn of_choices(choices: &[Choice]) -> Cost {
    let of_choice = |&Choice { values: [low, high], .. }: &Choice| match high.abs_diff(low) {
        others @ ..MAX_LISTED_VALUES => ARM + others,
        _ => WIDE_RANGE,
    };
    choices.iter().map(of_choice).sum()
}
