//! The only user of LLVM. It turns the core tree into IR, runs passes over it, and generates x86.

mod codegen;
mod disassembler;
mod global_state;
mod gnu_as;
mod ir;
mod ir_input;
mod isolate;
mod library;
mod machine;
mod machine_trace;
mod options;
mod pipeline;
mod raw_options;
mod remarks;
mod trace;
mod tuning;
mod unit;

pub use codegen::CodegenInput;
pub use disassembler::Disassembler;
pub use ir_input::{IrForm, IrInput, bitcode_as_text, first_name};
pub(super) use isolate::{Crash, in_copy, start_copy};
pub use library::{JumpTable, Library, LoadError, Loader};
pub use machine::{host_lacks, modelled_cpu};
pub use options::{
    CodegenOptions, DebugInfo, Level, Switch, Switches, Syntax, ValueNames, VectorWidth,
};
pub use pipeline::Pipeline;
pub use raw_options::RawOptions;
pub(super) use raw_options::set as set_raw_options;
pub use remarks::{RawRemark, RemarkFilter, RemarkKind};
pub use trace::{Budget, Change, Detail, Pass};
pub use unit::{Comments, Llvm, Unit};
