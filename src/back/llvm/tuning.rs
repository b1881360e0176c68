//! The flags that reach LLVM as attributes of functions.

use inkwell::GlobalVisibility;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::module::{Linkage, Module};
use inkwell::values::FunctionValue;

use super::{CodegenOptions, machine};
use crate::back::target::Relocation;

pub fn apply(module: &Module, options: &CodegenOptions) {
    let context = module.get_context();
    let target = &options.target;
    let wishes = [
        ("tune-cpu", target.tune.map(machine::cpu_name)),
        ("prefer-vector-width", options.vector_width.bits().map(|bits| bits.to_string())),
    ];
    let is_static = target.relocation == Some(Relocation::Static) && target.platform.is_linux();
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
        if !options.inlines {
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
