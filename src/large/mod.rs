//! Large programs. LLVM's time grows faster than the size of a function, so past a limit the
//! functions are cut into parts, and the program into pieces that compile on their own.

mod frame;
mod partition;
mod split;

pub use partition::{Partition, Piece, Visibility};

use crate::core_tree::Program;

/// The number of core nodes past which a program is large. A statement has about four.
pub const DEFAULT_LIMIT: usize = 10_000;

/// Splits `program` if it is large. Otherwise it stays as it is, in one piece.
pub fn divide(program: &mut Program, limit: usize) -> Partition {
    if program.code.nodes.len() <= limit && !split::is_tangled(&program.code, limit) {
        return Partition::whole(program);
    }
    split::split(&mut program.code, limit);
    Partition::in_pieces(program, limit)
}
