//! The middle end: one IR, analyses that compute facts about it, and passes that use them.
//!
//! - `core_tree` is the IR. Every language is lowered to it.
//! - `analysis` only reads it.
//! - `passes` rewrite it, one technique to a file.
//! - `split` cuts a large program into partitions that LLVM compiles apart.

pub mod analysis;
pub mod core_tree;
pub mod passes;
pub mod split;
