//! This module splits large programs. LLVM's time grows faster than the size of a function, so past
//! a limit the functions are cut into parts, and the program into pieces that compile on their own.
//! Code that runs only once is put into pieces of its own, which are hardly optimized.

mod brief;
mod cases;
mod exits;
mod frame;
mod frequency;
mod outline;
mod partition;
mod switches;

pub use outline::DEFAULT_LIMIT;
pub use partition::{Partition, Piece, Visibility};

use crate::middle::core_tree::{Code, Entry, Program, Role};
use frequency::Straight;

/// Top-level code outside loops may weigh the limit divided by this. Past that, optimizing it would
/// take over three times as long as all the rest of a build.
const STRAIGHT_DIVISOR: usize = 8;
/// LLVM's SLP vectorizer takes seconds over a few hundred operations that depend on each other.
const MAX_ARITHMETIC_IN_BLOCK: usize = 100;

/// This says whether LLVM is going to optimize the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Plain,
    Optimized,
}

/// Splits `program` if it is large. Otherwise it stays as it is, in one piece.
pub fn divide(program: &mut Program, limit: usize, goal: Goal) -> Partition {
    if let Entry::Script(script) = &program.entry {
        cases::halve(&mut program.code, script.evaluator);
    }
    let code = &program.code;
    let has_long_block = goal == Goal::Optimized && has_long_block(code);
    let is_large = code.nodes.len() > limit
        || outline::is_too_nested(code, limit)
        || goal == Goal::Optimized && weight_of_top_level(code) > limit / STRAIGHT_DIVISOR;
    if !is_large {
        return Partition { has_long_block, ..Partition::whole(program) };
    }
    switches::narrow(&mut program.code);
    let seldom = match goal {
        Goal::Optimized => frequency::seldom_called(program),
        Goal::Plain => Default::default(),
    };
    let run_once = outline::split(&mut program.code, limit, &seldom, goal);
    Partition { has_long_block, ..Partition::in_pieces(program, limit, &run_once) }
}

/// Weighs the top-level code that splitting would spare from being optimized.
fn weight_of_top_level(code: &Code) -> usize {
    let top_level = code.functions.iter().filter(|(_, function)| function.role == Role::TopLevel);
    let straight = top_level.map(|(id, _)| Straight::of_function(code, id));
    straight.filter(Straight::outweighs_its_loops).map(|straight| straight.weight).sum()
}

/// Tells whether a function or a loop has much arithmetic of its own, beside that of its loops.
fn has_long_block(code: &Code) -> bool {
    let mut waiting: Vec<_> =
        code.functions.values().map(|it| std::slice::from_ref(&it.body)).collect();
    while let Some(roots) = waiting.pop() {
        let Straight { arithmetic, loops, .. } = Straight::of(code, roots);
        if arithmetic > MAX_ARITHMETIC_IN_BLOCK {
            return true;
        }
        waiting.extend(loops.into_iter().map(|node| code.nodes[node].op.operands()));
    }
    false
}
