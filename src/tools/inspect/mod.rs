//! The views show a program's stages to people and to their tools. No stage depends on this module.

pub mod assembly;
mod attributes;
mod cfg;
pub mod compare;
pub mod disassembly;
pub mod escape;
pub mod explorer;
mod format;
mod json;
pub mod paint;
pub mod passes;
pub mod remarks;
mod svg;
mod tokens;
pub mod translation;
mod tree;
mod view;

pub use format::Format;
pub use view::{View, core_tree, stack_listing};
