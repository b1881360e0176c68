//! The middle end holds the core tree, which every language is lowered to, and the passes over it.

pub mod core_tree;
mod debuggable;
mod peel;
mod print;
mod s_expression;
pub mod split;
mod stack_size;

pub use print::print;
