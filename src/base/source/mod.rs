//! Source text: loading it, and pointing into it.

mod files;
mod json;
mod load;
mod piped;
mod span;

pub use files::{FileId, SourceFile, Sources};
pub use load::{LoadError, Origin, is_bitcode};
pub use piped::{PipedSource, Stop};
pub use span::Span;
