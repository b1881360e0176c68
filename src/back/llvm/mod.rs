//! The back end, and the only user of LLVM: core tree to IR, IR through passes, IR to x86.

mod codegen;
mod effort;
mod global_state;
mod gnu_as;
mod host;
mod library;
mod machine;
mod options;
mod pipeline;
mod trace;
mod unit;

pub use codegen::CodegenInput;
pub use host::missing_feature;
pub use library::{JumpTable, Library, LoadError, Loader};
pub use options::{CodegenOptions, DebugInfo, Level, Syntax};
pub use pipeline::Pipeline;
pub use trace::{Budget, Pass};
pub use unit::{Llvm, Unit, ValueNames};
