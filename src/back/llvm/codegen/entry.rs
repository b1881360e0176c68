//! What the runtime looks for in a program.

use inkwell::builder::BuilderError;

use super::imports::Import;
use super::module::ModuleBuilder;
use crate::middle::core_tree::{Entry, Script};

pub fn define(module: &mut ModuleBuilder) -> Result<(), BuilderError> {
    let prompts = match &module.input.program.entry {
        Entry::Script(script) => return define_main(module, script),
        Entry::Function { prompts, .. } => *prompts,
    };
    // This is a variable and not a call, so the program still links with a course's own runtime.
    if prompts {
        let byte = module.context.i8_type();
        let flag = module.module.add_global(byte, None, "tiny_prompts");
        flag.set_initializer(&byte.const_int(1, false));
        flag.set_constant(true);
    }
    module.define_fallbacks()
}

/// Defines a `main` that hands the script to the runtime.
fn define_main(module: &mut ModuleBuilder, script: &Script) -> Result<(), BuilderError> {
    let int = module.context.i32_type();
    // The runtime prefers `tiny_main`, which leaves the usual name to the evaluator.
    let name = if script.runs_in_one_call { "tiny_main" } else { "main" };
    let main = module.module.add_function(name, int.fn_type(&[], false), None);
    module.add_common_attributes(main);
    let frame_bytes = module.code.stack_bytes_per_level();
    let arguments = [
        module.constant_text("script", &script.encoded_steps(module.input.sources)).into(),
        module.function(script.evaluator).as_global_value().as_pointer_value().into(),
        int.const_int(script.max_depth.into(), false).into(),
        int.const_int(frame_bytes.min(i32::MAX as usize) as u64, false).into(),
    ];
    let builder = module.context.create_builder();
    builder.position_at_end(module.context.append_basic_block(main, "entry"));
    builder.build_call(module.import(Import::RunScript), &arguments, "")?;
    builder.build_unreachable()?;
    Ok(())
}
