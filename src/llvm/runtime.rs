//! The runtime as an object file. `build.rs` compiles it, and `runtime/lib.rs` has the reasons.

use std::borrow::Cow;

use inkwell::attributes::AttributeLoc;
use inkwell::context::Context;
use inkwell::targets::FileType;

use super::{Level, machine, unit};
use crate::target::{Runtime, Target};

macro_rules! built {
    ($name:literal) => {
        include_bytes!(concat!(env!("OUT_DIR"), "/", $name))
    };
}

/// LLVM's words for why it cannot read the runtime's bitcode.
#[derive(Debug)]
pub struct RuntimeError(pub String);

pub fn runtime_object(
    runtime: Runtime,
    target: &Target,
) -> Result<Cow<'static, [u8]>, RuntimeError> {
    let target = target.plainest();
    if target == Target::host() {
        return Ok(Cow::Borrowed(built!("host.o")));
    }
    let (bitcode, assembly): (&[u8], _) = match runtime {
        Runtime::Linux64 => (built!("linux64.bc"), include_str!("../../runtime/asm/linux64.s")),
        Runtime::Linux32 => (built!("linux32.bc"), include_str!("../../runtime/asm/linux32.s")),
        Runtime::Windows => (built!("windows.bc"), include_str!("../../runtime/asm/windows.s")),
    };
    let context = Context::create();
    let module = unit::parse_module(&context, bitcode).map_err(RuntimeError)?;
    let machine = machine::create(&target, Level::O1);
    machine::set_target(&module, &machine);
    module.set_inline_assembly(assembly);
    module.strip_debug_info();
    // Without this, each function would be compiled for the processor that rustc had in mind.
    for function in module.get_functions() {
        for name in ["target-cpu", "target-features", "probe-stack"] {
            function.remove_string_attribute(AttributeLoc::Function, name);
        }
    }
    Ok(unit::generate(&machine, &module, FileType::Object).into())
}
