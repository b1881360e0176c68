//! The runtime's functions, as `runtime/exports.rs` defines them.

use inkwell::attributes::AttributeLoc;
use inkwell::types::FunctionType;
use inkwell::values::FunctionValue;

use super::module::ModuleBuilder;
use crate::middle::core_tree::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Input,
    InputInteger,
    InputByte,
    AtEnd,
    Print,
    PrintBare,
    PrintCharacter,
    PrintByte,
    Write,
    Fail,
    FailAt,
    FailWith,
    RunDeep,
    RunScript,
    Deliver,
}

// LLVM's `memory` attribute has two bits, read and write, for each kind of memory.
const READS_ANY_MEMORY: u64 = 0b01_01_01_01_01_01;
const READS_ARGUMENTS: u64 = 0b01;
const USES_HIDDEN_MEMORY: u64 = 0b11 << 2;

/// The symbol of the function that a module may have to supply itself.
pub const FAIL_AT: &str = "tiny_fail_at";

impl Import {
    /// Input and output leave the program's globals alone, so those can stay in registers. An error
    /// counts as reading them only in a script, which goes on with what they hold.
    fn memory(self, entry: &Entry) -> Option<u64> {
        match self {
            Import::RunDeep | Import::RunScript | Import::Deliver => None,
            Import::Fail | Import::FailAt | Import::FailWith => match entry {
                Entry::Function { .. } => Some(USES_HIDDEN_MEMORY | READS_ARGUMENTS),
                Entry::Script(_) => Some(USES_HIDDEN_MEMORY | READS_ANY_MEMORY),
            },
            Import::Write => Some(USES_HIDDEN_MEMORY | READS_ARGUMENTS),
            _ => Some(USES_HIDDEN_MEMORY),
        }
    }

    fn attributes(self) -> &'static [&'static str] {
        match self {
            Import::Fail | Import::FailAt | Import::FailWith => &["noreturn", "cold"],
            Import::RunDeep | Import::RunScript => &["noreturn"],
            _ => &[],
        }
    }
}

impl<'ctx> ModuleBuilder<'_, 'ctx> {
    /// A function of the runtime, declared on first use.
    pub fn import(&self, import: Import) -> FunctionValue<'ctx> {
        let (symbol, signature) = self.prototype(import);
        if let Some(declared) = self.module.get_function(symbol) {
            return declared;
        }
        let function = self.add_function(symbol, signature, import.attributes());
        if let Some(bits) = import.memory(&self.input.program.entry) {
            function.add_attribute(AttributeLoc::Function, self.attribute("memory", bits));
        }
        // Each check has a call of its own, which must not make its function too dear to inline.
        if matches!(import, Import::FailAt | Import::FailWith) {
            let cost = self.context.create_string_attribute("call-inline-cost", "5");
            function.add_attribute(AttributeLoc::Function, cost);
        }
        function
    }

    fn prototype(&self, import: Import) -> (&'static str, FunctionType<'ctx>) {
        let context = self.context;
        let (byte, int, long) = (context.i8_type(), context.i32_type(), context.i64_type());
        let (i32, i64, ptr) = (int.into(), long.into(), self.pointer.into());
        let void = |parameters: &[_]| context.void_type().fn_type(parameters, false);
        match import {
            Import::Input => ("tiny_input", long.fn_type(&[], false)),
            Import::InputInteger => ("tiny_input_integer", long.fn_type(&[], false)),
            Import::InputByte => ("tiny_input_byte", byte.fn_type(&[], false)),
            Import::AtEnd => ("tiny_at_end", byte.fn_type(&[], false)),
            Import::Print => ("tiny_print", void(&[i64])),
            Import::PrintBare => ("tiny_print_bare", void(&[i64])),
            Import::PrintCharacter => ("tiny_print_character", void(&[i32])),
            Import::PrintByte => ("tiny_print_byte", void(&[i32])),
            Import::Write => ("tiny_write", void(&[ptr, i32])),
            Import::Fail => ("tiny_fail", void(&[ptr])),
            Import::FailAt => (FAIL_AT, void(&[ptr, ptr])),
            Import::FailWith => ("tiny_fail_with", void(&[ptr, ptr, i64])),
            Import::RunDeep => ("tiny_run_deep", void(&[i32, i32])),
            Import::RunScript => ("tiny_run_script", void(&[ptr, ptr, i32, i32])),
            Import::Deliver => ("tiny_deliver", int.fn_type(&[i32], false)),
        }
    }
}
