//! The back end, and the only user of LLVM: core tree to IR, IR through passes, IR to x86.

mod isolated;
mod machine;
mod options;
mod runtime;
mod settings;
mod trace;
mod translate;
mod unit;

pub use options::on_fatal_error;
pub use runtime::{RuntimeError, runtime_object};
pub use settings::{DebugInfo, Level, Settings, Syntax};
pub use trace::{Budget, Pass};
pub use translate::Input;
pub use unit::{Llvm, Names, PipelineError, Unit};
