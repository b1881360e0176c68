//! LLVM's description of a target, and the ways into and out of a module.

use inkwell::OptimizationLevel;

use inkwell::context::Context;
use inkwell::memory_buffer::MemoryBuffer;
use inkwell::module::Module;
use inkwell::targets::{self, CodeModel, FileType, RelocMode, TargetMachine, TargetTriple};
use inkwell::values::GlobalValue;

use super::{Level, global_state, ir_input};
use crate::back::target::{Cpu, Relocation, Target};
use crate::base::source::SourceFile;

pub fn create(target: &Target, level: Level) -> TargetMachine {
    let cpu = cpu_name(target.cpu);
    let native_features =
        (target.cpu == Cpu::Native).then(|| TargetMachine::get_host_cpu_features().to_string());
    let asked_features = target.features.iter().map(ToString::to_string);
    let features = native_features.into_iter().chain(asked_features).collect::<Vec<_>>().join(",");
    let effort = match level {
        Level::O0 => OptimizationLevel::None,
        Level::O1 => OptimizationLevel::Less,
        Level::O2 | Level::Os | Level::Oz => OptimizationLevel::Default,
        Level::O3 => OptimizationLevel::Aggressive,
    };
    // Position-independent code links under any C compiler's defaults. Windows has its own way.
    let relocation = match target.relocation() {
        _ if target.platform.is_windows() => RelocMode::Default,
        Relocation::Static => RelocMode::Static,
        Relocation::PositionIndependent => RelocMode::PIC,
    };
    if target.platform.is_arm() {
        global_state::initialize_arm();
    }
    let triple = TargetTriple::create(&target.platform.to_string());
    let kind = targets::Target::from_triple(&triple).expect("its target has been initialized");
    kind.create_target_machine(&triple, &cpu, &features, effort, relocation, CodeModel::Default)
        .expect("the target was checked")
}

pub fn cpu_name(cpu: Cpu) -> String {
    match cpu {
        Cpu::Named(name) => name.to_owned(),
        Cpu::Native => TargetMachine::get_host_cpu_name().to_string(),
    }
}

/// The processor that the code is tuned for.
pub fn modelled_cpu(target: &Target) -> String {
    cpu_name(target.tune.unwrap_or(target.cpu))
}

pub fn host_lacks(feature: &str) -> bool {
    let features = TargetMachine::get_host_cpu_features().to_string();
    features.split(',').any(|own| own.strip_prefix('-') == Some(feature))
}

pub fn set_target(module: &Module, machine: &TargetMachine) {
    module.set_triple(&machine.get_triple());
    module.set_data_layout(&machine.get_target_data().get_data_layout());
}

pub fn generate(machine: &TargetMachine, module: &Module, kind: FileType) -> Vec<u8> {
    ir_input::lay_out_constructors(module);
    let buffer = machine.write_to_memory_buffer(module, kind);
    buffer.expect("every target has objects and assembly").as_slice().to_vec()
}

/// A module without contents, for this machine.
pub fn new_module<'a>(
    context: &'a Context,
    file: &SourceFile,
    machine: &TargetMachine,
) -> Module<'a> {
    let module = context.create_module(&module_name(file));
    set_target(&module, machine);
    module
}

/// The file's name, made fit for the one-line comment that heads the IR.
pub fn module_name(file: &SourceFile) -> String {
    file.name().replace(char::is_control, "?")
}

/// Reads bitcode, or IR as text.
pub fn parse_module<'a>(context: &'a Context, bytes: &[u8]) -> Result<Module<'a>, String> {
    let buffer = MemoryBuffer::create_from_memory_range_copy(bytes, "module");
    context.create_module_from_ir(buffer).map_err(|error| error.to_string())
}

/// Lists the functions of a module, and then its variables.
pub fn symbols<'a>(module: &Module<'a>) -> impl Iterator<Item = GlobalValue<'a>> + use<'a> {
    module.get_functions().map(|function| function.as_global_value()).chain(module.get_globals())
}
