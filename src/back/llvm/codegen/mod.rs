//! From the core tree to LLVM IR, as a student would write it: a stack slot for each variable, and
//! no cleverness that LLVM's passes will supply.

mod arithmetic;
mod control;
mod debug;
mod entry;
mod function;
mod imports;
mod module;
mod symbols;
mod variables;

use inkwell::attributes::Attribute;
use inkwell::context::Context;
use inkwell::module::Module;

use super::{CodegenOptions, ValueNames};
use crate::base::source::{FileId, Sources};
use crate::middle::core_tree::Program;
use crate::middle::split::{Partition, Piece};
use module::ModuleBuilder;
use symbols::Symbols;

/// A program as the threads that translate its pieces share it.
pub struct CodegenInput<'a> {
    pub program: Program,
    pub partition: Partition,
    pub sources: &'a Sources,
    pub file: FileId,
    symbols: Symbols,
}

impl<'a> CodegenInput<'a> {
    pub fn new(program: Program, partition: Partition, sources: &'a Sources, file: FileId) -> Self {
        let symbols = Symbols::new(&program);
        CodegenInput { program, partition, sources, file, symbols }
    }

    /// The main file's name, fit for the one-line comment that heads the IR.
    pub(super) fn name(&self) -> String {
        self.sources[self.file].name().replace(char::is_control, "?")
    }
}

/// Fills `module` with a piece. `attributes` go on each function.
pub fn fill<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    input: &CodegenInput,
    piece: &Piece,
    options: &CodegenOptions,
    names: ValueNames,
    attributes: Vec<Attribute>,
) {
    let mut builder = ModuleBuilder::new(context, module, input, options, names, attributes);
    builder.declare(piece);
    for &function in piece.functions.iter().chain(&piece.copies) {
        function::define(&mut builder, function).expect("the builder is always within a block");
    }
    if piece.functions.contains(&input.program.entry.function()) {
        entry::define(&mut builder).expect("the builder is always within a block");
    }
    builder.finish();
}
