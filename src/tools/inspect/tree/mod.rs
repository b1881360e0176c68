//! These views show parse trees and syntax trees.

mod formats;
pub mod layout;
mod picture;

pub use formats::{dot, json, json_nodes, outline, text, title};
pub use picture::{Caption, picture};

use super::Format;
use crate::base::source::SourceFile;
use crate::front::common::view::Node;

pub fn render(nodes: &[Node], format: Format, file: &SourceFile) -> String {
    match format {
        Format::Text => text(nodes),
        Format::Dot => dot(nodes),
        Format::Svg => picture(nodes, file).document(),
        Format::Json => json(nodes, file),
    }
}
