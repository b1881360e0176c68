//! These views show parse trees and syntax trees.

mod formats;
pub mod layout;
mod picture;

pub use formats::{dot, json, json_nodes, outline, text, title};
pub use picture::{Caption, picture};
