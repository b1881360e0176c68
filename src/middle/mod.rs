//! The middle end: the core tree that every language is lowered to, and the passes over it.

pub mod core_tree;
mod peel;
mod print;
mod s_expression;
pub mod split;

pub use print::print;
