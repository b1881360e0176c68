//! The flags that reach LLVM as attributes of functions, in tinyc's IR and in the user's alike.

use inkwell::GlobalVisibility;
use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::module::{Linkage, Module};
use inkwell::targets::TargetMachine;
use inkwell::values::FunctionValue;

use super::{CodegenOptions, Level, Switch, VectorWidth, machine};
use crate::back::target::Relocation;
use crate::base::FlagValue;

pub fn apply(module: &Module, machine: &TargetMachine, options: &CodegenOptions) {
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
    let (cpu, features) = (machine.get_cpu().to_string(), machine.get_feature_string());
    // The baseline is only a set of instructions, so clang too tunes it for today's processors.
    let usual_tuning = (cpu == "x86-64").then(|| "generic".to_owned());
    // With these, the IR names its processor to any tool that reads it.
    let processor = [
        ("target-cpu", Some(cpu)),
        ("target-features", (!features.is_empty()).then(|| features.to_string_lossy().into())),
        ("tune-cpu", target.tune.map(machine::cpu_name).or(usual_tuning)),
    ];
    let vector_width = Some(options.vector_width).filter(|&it| it != VectorWidth::None);
    let wishes = [
        ("prefer-vector-width", vector_width.map(|it| it.flag_value())),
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
        for (name, _) in &processor {
            function.remove_string_attribute(AttributeLoc::Function, name);
        }
        for (name, value) in processor.iter().chain(&wishes) {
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
        if matches!(options.level, Level::Os | Level::Oz) {
            add_unless(module, function, "optsize", "optnone");
        }
        if options.level == Level::Oz {
            add_unless(module, function, "minsize", "optnone");
        }
        if !switches.allow(Switch::Inline) {
            add_unless(module, function, "noinline", "alwaysinline");
        }
    }
}

/// Adds the attribute `name`, unless the function has its `opposite`.
fn add_unless(module: &Module, function: FunctionValue, name: &str, opposite: &str) {
    let kind = Attribute::get_named_enum_kind_id;
    if function.get_enum_attribute(AttributeLoc::Function, kind(opposite)).is_none() {
        let attribute = module.get_context().create_enum_attribute(kind(name), 0);
        function.add_attribute(AttributeLoc::Function, attribute);
    }
}
