//! Making a module of the user's IR follow the flags, as one from the core tree does.

use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::debug_info::{AsDIScope, DIFlags, DIFlagsConstants};
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::{Linkage, Module};
use inkwell::targets::TargetMachine;
use inkwell::values::FunctionValue;

use super::{library, outline};
use crate::back::llvm::{CodegenOptions, DebugInfo, Level, codegen, machine};
use crate::base::source::SourceFile;

/// Reads IR that has been checked.
pub fn load<'ctx>(
    context: &'ctx Context,
    file: &SourceFile,
    machine: &TargetMachine,
    options: &CodegenOptions,
) -> Module<'ctx> {
    let buffer = MemoryBuffer::create_from_memory_range_copy(
        file.text().as_bytes(),
        &machine::module_name(file),
    );
    let module = context.create_module_from_ir(buffer).expect("the IR was checked");
    machine::set_target(&module, machine);
    library::assume_no_libc(&module);
    // A large frame must touch each of its pages, or it could jump over the end of the stack and
    // into other memory. On Windows, LLVM always sees to that.
    let probe = context.create_string_attribute("probe-stack", "inline-asm");
    for function in definitions(&module) {
        if options.target.platform.is_linux() {
            function.add_attribute(AttributeLoc::Function, probe);
        }
        if options.keeps_functions && function.get_linkage() == Linkage::Internal {
            function.set_linkage(Linkage::External);
        }
    }
    let has_debug_info = file.text().lines().any(|line| line.starts_with("!llvm.dbg.cu"));
    if options.debug_info != DebugInfo::None && !has_debug_info {
        describe_lines(context, &module, file, options);
    }
    module
}

/// Gives each instruction its own line of the file as its place, for remarks and for debuggers.
fn describe_lines<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    file: &SourceFile,
    options: &CodegenOptions,
) {
    let (builder, unit) = codegen::compile_unit(context, module, file.path_or_name(), options);
    let source = builder.create_file(codegen::verbatim(file.path_or_name()), "");
    let signature = builder.create_subroutine_type(source, None, &[], DIFlags::ZERO);
    let items = outline::items(file.text());
    for function in definitions(module) {
        let name = function.get_name().to_string_lossy();
        let Some(item) = items.get(&*name) else { continue };
        let heading = item.line as u32;
        let subprogram = builder.create_function(
            unit.as_debug_info_scope(),
            &name,
            None,
            source,
            heading,
            signature,
            function.get_linkage() == Linkage::Internal,
            true,
            heading,
            DIFlags::ZERO,
            options.level != Level::O0,
        );
        function.set_subprogram(subprogram);
        let blocks = function.get_basic_block_iter();
        let instructions: Vec<_> = blocks.flat_map(|block| block.get_instructions()).collect();
        for (index, instruction) in instructions.iter().enumerate() {
            let line = item.line_of(index, instructions.len()) as u32;
            let scope = subprogram.as_debug_info_scope();
            let place = builder.create_debug_location(context, line, 0, scope, None);
            instruction.set_debug_location(Some(place));
        }
    }
    builder.finalize();
}

pub fn definitions<'ctx>(module: &Module<'ctx>) -> impl Iterator<Item = FunctionValue<'ctx>> {
    module.get_functions().filter(|function| !function.as_global_value().is_declaration())
}
