//! The middle end holds the core tree, which every language is lowered to, and the passes over it.

mod bounds;
pub mod core_tree;
mod debuggable;
pub mod effects;
mod passes;
mod peel;
mod print;
mod promote;
pub mod s_expression;
pub mod split;
mod stack_size;

pub use passes::Pass;
pub use print::print;
