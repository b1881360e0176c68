//! The only user of LLVM. It turns the core tree into IR, runs passes over it, and generates x86.

mod codegen;
mod effort;
mod global_state;
mod gnu_as;
mod host;
mod level;
mod library;
mod machine;
mod options;
mod pipeline;
mod trace;
mod unit;

pub use codegen::CodegenInput;
pub use host::missing_feature;
pub use level::Level;
pub use library::{JumpTable, Library, LoadError, Loader};
pub use options::{CodegenOptions, DebugInfo, Syntax, ValueNames};
pub use pipeline::Pipeline;
pub use trace::{Budget, Pass};
pub use unit::{Llvm, Unit};
