//! This view shows the control-flow graph of each function. It is made from the core tree, so it
//! knows no language, and its blocks quote the source.

mod build;
mod formats;
mod graph;
mod picture;
mod quote;

pub use build::graphs;
pub use formats::{dot, json, text};
pub use picture::picture;
