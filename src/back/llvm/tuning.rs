//! The flags that reach LLVM as attributes of functions.

use inkwell::GlobalVisibility;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::module::{Linkage, Module};
use inkwell::values::FunctionValue;

use super::{CodegenOptions, Level, Switch, machine};
use crate::back::target::Relocation;

pub fn apply(module: &Module, options: &CodegenOptions) {
    let context = module.get_context();
    let CodegenOptions { target, switches, .. } = options;
    let unless_allowed = |switch| (!switches.allow(switch)).then(|| "true".to_owned());
    // A frame pointer gives the stack frames that courses draw, so clang too keeps it at `-O0`.
    // ARM's conventions ask for one in each function that calls another.
    let frame_pointer = match switches.get(Switch::OmitFramePointer) {
        Some(is_omitted) => (!is_omitted).then_some("all"),
        None if options.level == Level::O0 => Some("all"),
        None => target.platform.is_arm().then_some("non-leaf"),
    };
    let wishes = [
        ("tune-cpu", target.tune.map(machine::cpu_name)),
        ("prefer-vector-width", options.vector_width.bits().map(|bits| bits.to_string())),
        ("frame-pointer", frame_pointer.map(str::to_owned)),
        ("no-jump-tables", unless_allowed(Switch::JumpTables)),
        ("disable-tail-calls", unless_allowed(Switch::OptimizeSiblingCalls)),
    ];
    let unwind_table = Attribute::get_named_enum_kind_id("uwtable");
    let is_static = target.relocation() == Relocation::Static && target.platform.is_linux();
    for function in module.get_functions() {
        let symbol = function.as_global_value();
        // Tells LLVM that the runtime is in the same file, so a call needs no `@PLT`.
        let is_imported = symbol.is_declaration() || symbol.get_linkage() == Linkage::LinkOnceAny;
        if is_static && is_imported && symbol.get_name().to_bytes().starts_with(b"tiny_") {
            symbol.set_visibility(GlobalVisibility::Protected);
        }
        if symbol.is_declaration() {
            continue;
        }
        for (name, value) in &wishes {
            if let Some(value) = value {
                let attribute = context.create_string_attribute(name, value);
                function.add_attribute(AttributeLoc::Function, attribute);
            }
        }
        // With such a table, a debugger or a profiler can walk the stack from any instruction.
        if switches.allow(Switch::AsynchronousUnwindTables) {
            const ASYNCHRONOUS: u64 = 2;
            let attribute = context.create_enum_attribute(unwind_table, ASYNCHRONOUS);
            function.add_attribute(AttributeLoc::Function, attribute);
        } else {
            function.remove_enum_attribute(AttributeLoc::Function, unwind_table);
        }
        if !switches.allow(Switch::Inline) {
            add_unless(module, function, "noinline", "alwaysinline");
        }
    }
}

/// Adds the attribute `name`, unless the function has its `opposite`.
pub fn add_unless(module: &Module, function: FunctionValue, name: &str, opposite: &str) {
    let kind = Attribute::get_named_enum_kind_id;
    if function.get_enum_attribute(AttributeLoc::Function, kind(opposite)).is_none() {
        let attribute = module.get_context().create_enum_attribute(kind(name), 0);
        function.add_attribute(AttributeLoc::Function, attribute);
    }
}
