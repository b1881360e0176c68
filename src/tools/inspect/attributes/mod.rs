//! The attribute graph is a tree whose nodes show their inherited attributes on the left and their
//! synthesized ones on the right.

mod formats;
mod graph;
mod picture;

pub use formats::{dot, json, text};
pub use graph::Graph;
pub use picture::picture;

use super::Format;
use crate::base::source::SourceFile;
use crate::front::common::decorated::DecoratedTree;

pub fn render(tree: DecoratedTree, format: Format, file: &SourceFile) -> String {
    let graph = Graph::new(tree);
    match format {
        Format::Text => text(&graph),
        Format::Dot => dot(&graph),
        Format::Svg => picture(&graph, file).document(),
        Format::Json => json(&graph, file),
    }
}
