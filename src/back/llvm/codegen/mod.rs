//! From the core tree to LLVM IR, as a student would write it: a stack slot for each variable, and
//! no cleverness that LLVM's passes will supply.

mod arithmetic;
mod control;
mod debug;
mod debug_types;
mod entry;
mod failure;
mod function;
mod imports;
mod input;
mod io;
mod module;
mod switch;
mod symbols;
mod variables;

use inkwell::context::Context;
use inkwell::module::Module;

pub use debug::{compile_unit, verbatim};
pub use input::CodegenInput;

use super::{CodegenOptions, ValueNames};
use crate::middle::split::Partition;
use debug::DebugBuilder;
use module::ModuleBuilder;

/// Fills `module` with a partition.
pub fn fill<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    input: &CodegenInput,
    partition: &Partition,
    options: &CodegenOptions,
    names: ValueNames,
) {
    let mut builder = ModuleBuilder::new(context, module, input, options, names);
    builder.declare(partition);
    for &function in partition.functions.iter().chain(&partition.imports) {
        function::define(&mut builder, function).expect("the builder is always within a block");
    }
    if partition.functions.contains(&input.program.entry.function()) {
        entry::define(&mut builder).expect("the builder is always within a block");
    }
    builder.define_fallback().expect("the builder is always within a block");
    builder.debug.iter().for_each(DebugBuilder::finish);
}
