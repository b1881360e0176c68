//! The back end, and the only user of LLVM: core tree to IR, IR through passes, IR to x86.

mod effort;
mod gnu_as;
mod host;
mod isolated;
mod machine;
mod options;
mod pipeline;
mod settings;
mod trace;
mod translate;
mod unit;

pub use host::missing_feature;
pub use options::on_fatal_error;
pub use pipeline::{Pipeline, PipelineError};
pub use settings::{DebugInfo, Level, Settings, Syntax};
pub use trace::{Budget, Pass};
pub use translate::Input;
pub use unit::{Llvm, Names, Unit};
