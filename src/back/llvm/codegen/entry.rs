//! What the runtime looks for in a program.

use inkwell::builder::BuilderError;

use super::imports::Import;
use super::module::ModuleBuilder;
use crate::middle::core_tree::{Entry, Script};

/// A frame holds at most a spilled value for each node, and the saved registers. The margin is for
/// the callees that get inlined.
const FRAME_BYTES_PER_NODE: usize = 16;
const FRAME_BYTES: usize = 256;

pub fn define(module: &mut ModuleBuilder) -> Result<(), BuilderError> {
    match &module.input.program.entry {
        Entry::Script(script) => return define_main(module, script),
        // This is a variable and not a call, so the program still links with a course's own runtime.
        Entry::Function { prompts: true, .. } => {
            let byte = module.context.i8_type();
            let flag = module.module.add_global(byte, None, "tiny_prompts");
            flag.set_initializer(&byte.const_int(1, false));
            flag.set_constant(true);
        }
        Entry::Function { prompts: false, .. } => {}
    }
    Ok(())
}

/// Defines a `main` that hands the script to the runtime.
fn define_main(module: &mut ModuleBuilder, script: &Script) -> Result<(), BuilderError> {
    let int = module.context.i32_type();
    let main = module.module.add_function("main", int.fn_type(&[], false), None);
    module.add_common_attributes(main);
    let frame_bytes = FRAME_BYTES + FRAME_BYTES_PER_NODE * module.input.partition.largest_function;
    let arguments = [
        module.constant_text("script", &script.encoded_steps()).into(),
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
