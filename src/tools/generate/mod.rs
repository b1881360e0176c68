//! Seeded generators of legal programs that always end. `tinyc generate` hands them out, and
//! `tests/differential` tries the compiler on them, which is the only reason that they are public.

pub mod calc;
mod dice;
pub(crate) mod handout;
pub mod impcore;
mod mistakes;
mod probes;
pub mod procedural;
pub mod structured;
pub mod tiny;
mod tree;

pub use dice::{Dice, Style};
pub use tree::{Tree, form, leaf};

/// A random program, with all that it needs to run.
#[derive(Clone)]
pub struct Content {
    pub program: Tree,
    pub flags: Vec<String>,
    pub input: Tree,
    /// The paths and texts of the files that the program may `use`.
    pub libraries: Vec<(String, Tree)>,
}
