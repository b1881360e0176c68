//! The back end: from the core tree, through LLVM, to an x86 executable. It knows no language.

mod build;
mod guard;
mod input;
pub mod link;
pub mod llvm;
pub mod target;

pub use build::{Build, BuildConfig};
pub use guard::Pending;
pub use input::BuildInput;
