//! The attribute graph is a tree whose nodes show their inherited attributes on the left and their
//! synthesized ones on the right.

mod formats;
mod graph;
mod picture;

pub use formats::{dot, json, text};
pub use graph::Graph;
pub use picture::picture;
