//! The runtime's functions, as `runtime/exports.rs` defines them.

use inkwell::attributes::AttributeLoc;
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

impl Import {
    pub fn symbol(self) -> &'static str {
        match self {
            Import::Input => "tiny_input",
            Import::InputInteger => "tiny_input_integer",
            Import::InputByte => "tiny_input_byte",
            Import::AtEnd => "tiny_at_end",
            Import::PrintByte => "tiny_print_byte",
            Import::Write => "tiny_write",
            Import::RunDeep => "tiny_run_deep",
            Import::Print => "tiny_print",
            Import::PrintBare => "tiny_print_bare",
            Import::PrintCharacter => "tiny_print_character",
            Import::Fail => "tiny_fail",
            Import::FailAt => "tiny_fail_at",
            Import::FailWith => "tiny_fail_with",
            Import::RunScript => "tiny_run_script",
            Import::Deliver => "tiny_deliver",
        }
    }

    /// Input and output leave the program's globals alone, so those can stay in registers. An error
    /// counts as reading them only in a script, which goes on with what they hold.
    fn memory(self, entry: &Entry) -> Option<u64> {
        match self {
            Import::Input
            | Import::InputInteger
            | Import::InputByte
            | Import::AtEnd
            | Import::Print
            | Import::PrintBare
            | Import::PrintCharacter
            | Import::PrintByte => Some(USES_HIDDEN_MEMORY),
            Import::Write => Some(USES_HIDDEN_MEMORY | READS_ARGUMENTS),
            Import::Fail | Import::FailAt | Import::FailWith => match entry {
                Entry::Function { .. } => Some(USES_HIDDEN_MEMORY | READS_ARGUMENTS),
                Entry::Script(_) => Some(USES_HIDDEN_MEMORY | READS_ANY_MEMORY),
            },
            Import::RunDeep | Import::RunScript | Import::Deliver => None,
        }
    }

    fn attributes(self) -> &'static [&'static str] {
        match self {
            Import::Fail | Import::FailAt | Import::FailWith => &["nounwind", "noreturn", "cold"],
            Import::RunDeep | Import::RunScript => &["nounwind", "noreturn"],
            _ => &["nounwind"],
        }
    }
}

impl<'ctx> ModuleBuilder<'_, 'ctx> {
    pub fn import(&self, import: Import) -> FunctionValue<'ctx> {
        if let Some(declared) = self.module.get_function(import.symbol()) {
            return declared;
        }
        let void = self.context.void_type();
        let long = self.context.i64_type();
        let int = self.context.i32_type().into();
        let pointer = self.pointer.into();
        let signature = match import {
            Import::Input | Import::InputInteger => long.fn_type(&[], false),
            Import::InputByte | Import::AtEnd => self.context.i8_type().fn_type(&[], false),
            Import::Write => void.fn_type(&[pointer, int], false),
            Import::RunDeep => void.fn_type(&[int, int], false),
            Import::Print | Import::PrintBare => void.fn_type(&[long.into()], false),
            Import::PrintCharacter | Import::PrintByte => void.fn_type(&[int], false),
            Import::Fail => void.fn_type(&[pointer], false),
            Import::FailAt => void.fn_type(&[pointer, pointer], false),
            Import::FailWith => void.fn_type(&[pointer, pointer, long.into()], false),
            Import::Deliver => self.context.i32_type().fn_type(&[int], false),
            Import::RunScript => void.fn_type(&[pointer, pointer, int, int], false),
        };
        let function = self.module.add_function(import.symbol(), signature, None);
        let flags = import.attributes().iter().map(|name| self.attribute(name, 0));
        let memory = import.memory(&self.input.program.entry);
        for attribute in flags.chain(memory.map(|bits| self.attribute("memory", bits))) {
            function.add_attribute(AttributeLoc::Function, attribute);
        }
        // Each check has a call of its own, which must not make its function too dear to inline.
        if matches!(import, Import::FailAt | Import::FailWith) {
            let cost = self.context.create_string_attribute("call-inline-cost", "5");
            function.add_attribute(AttributeLoc::Function, cost);
        }
        function
    }
}
