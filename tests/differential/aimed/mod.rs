//! Procedural programs that aim at the optimizer. Each has several loops, and each module one kind.

mod array_loops;
mod ranges;
mod search_loops;
mod vector_loops;

use tinyc::tools::generate::{Content, Dice, procedural};

/// The rest are like those that `tinyc generate` hands out, and use the whole language.
pub fn generate(dice: &mut Dice) -> Content {
    match dice.roll() {
        0..40 => ranges::generate(dice),
        40..60 => array_loops::generate(dice),
        60..72 => vector_loops::generate(dice),
        72..76 => search_loops::generate(dice),
        _ => procedural::generate(dice),
    }
}
