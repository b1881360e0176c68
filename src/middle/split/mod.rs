//! This module splits large programs. LLVM's time grows faster than the size of a function, so past
//! a limit the functions are cut into parts, and the program into pieces that compile on their own.

mod cases;
mod exits;
mod frame;
mod outline;
mod partition;

pub use outline::DEFAULT_LIMIT;
pub use partition::{Partition, Piece, Visibility};

use crate::middle::core_tree::{Entry, Program};

/// Splits `program` if it is large. Otherwise it stays as it is, in one piece.
pub fn divide(program: &mut Program, limit: usize) -> Partition {
    if let Entry::Script(script) = &program.entry {
        cases::halve(&mut program.code, script.evaluator);
    }
    if program.code.nodes.len() <= limit && !outline::is_too_nested(&program.code, limit) {
        return Partition::whole(program);
    }
    outline::split(&mut program.code, limit);
    Partition::in_pieces(program, limit)
}
