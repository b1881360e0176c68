//! Procedural programs that aim at the optimizer. Each has several loops, and each module one kind.

mod array_loops;
mod ranges;
mod relations;
mod search_loops;
mod vector_loops;

use tinyc::tools::generate::{Content, Dice, procedural};

/// The rest are like those that `tinyc generate` hands out, and use the whole language.
pub fn generate(dice: &mut Dice) -> Content {
    match dice.roll() {
        0..35 => ranges::generate(dice),
        35..50 => relations::generate(dice),
        50..67 => array_loops::generate(dice),
        67..78 => vector_loops::generate(dice),
        78..82 => search_loops::generate(dice),
        _ => procedural::generate(dice),
    }
}
