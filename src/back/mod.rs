//! The back end: from the core tree, through LLVM, to an x86 executable. It knows no language.

mod build;
pub mod link;
pub mod llvm;
pub mod target;

pub use build::{Build, BuildConfig};
