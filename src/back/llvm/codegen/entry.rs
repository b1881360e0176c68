//! What the runtime looks for in a program.

use inkwell::builder::BuilderError;
use inkwell::values::BasicMetadataValueEnum;

use super::imports::Import;
use super::module::ModuleBuilder;
use crate::middle::analysis::stack_size;
use crate::middle::core_tree::{Entry, Script};

/// A program that needs no more stack than this stays on the one that the system gives it.
const USUAL_STACK_BYTES: u64 = 256 << 10;

pub fn define(module: &mut ModuleBuilder) -> Result<(), BuilderError> {
    let (prompts, max_depth) = match &module.input.program.entry {
        Entry::Script(script) => return define_main(module, script),
        &Entry::Function { prompts, max_depth, .. } => (prompts, max_depth),
    };
    if max_depth > 0 {
        let frame_bytes = frame_bytes(module, max_depth);
        if u64::from(max_depth) * u64::from(frame_bytes) > USUAL_STACK_BYTES {
            let arguments = [max_depth, frame_bytes].map(|number| int(module, number));
            define_start(module, "tiny_main", Import::RunDeep, &arguments)?;
        }
    }
    // A variable, not a call, so that the program still links with a course's own runtime.
    if prompts {
        let byte = module.context.i8_type();
        let flag = module.module.add_global(byte, None, "tiny_prompts");
        flag.set_initializer(&byte.const_int(1, false));
        flag.set_constant(true);
    }
    module.define_place_variable();
    Ok(())
}

/// Defines a `main` that hands the script to the runtime.
fn define_main(module: &mut ModuleBuilder, script: &Script) -> Result<(), BuilderError> {
    // The runtime prefers `tiny_main`, which leaves the usual name to the evaluator.
    let name = if script.runs_in_one_call { "tiny_main" } else { "main" };
    let arguments = [
        module.constant_text("script", &script.encoded_steps(module.input.sources)).into(),
        module.function(script.evaluator).as_global_value().as_pointer_value().into(),
        int(module, script.max_depth),
        int(module, frame_bytes(module, script.max_depth)),
    ];
    define_start(module, name, Import::RunScript, &arguments)
}

/// Defines a function that hands control to the runtime for good.
fn define_start<'ctx>(
    module: &ModuleBuilder<'_, 'ctx>,
    name: &str,
    runner: Import,
    arguments: &[BasicMetadataValueEnum<'ctx>],
) -> Result<(), BuilderError> {
    let start = module.add_function(name, module.context.i32_type().fn_type(&[], false), &[]);
    let builder = module.start_body(start);
    builder.build_call(module.import(runner), arguments, "")?;
    builder.build_unreachable()?;
    Ok(())
}

fn frame_bytes(module: &ModuleBuilder, max_depth: u32) -> u32 {
    stack_size::bytes_per_level(&module.input.program, max_depth).min(i32::MAX as usize) as u32
}

fn int<'ctx>(module: &ModuleBuilder<'_, 'ctx>, number: u32) -> BasicMetadataValueEnum<'ctx> {
    module.context.i32_type().const_int(number.into(), false).into()
}
