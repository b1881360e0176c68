//! This module reads source text, decodes it, and points into it.

mod decode;
mod files;
mod json;
mod load;
mod span;

pub use files::{FileId, SourceFile, Sources};
pub use load::{LoadError, Origin};
pub use span::Span;
