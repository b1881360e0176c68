//! The runtime's functions, as `runtime/exports.rs` defines them.

use inkwell::AddressSpace;
use inkwell::attributes::AttributeLoc;
use inkwell::values::FunctionValue;

use super::module::ModuleBuilder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Import {
    Input,
    Print,
    PrintBare,
    PrintCharacter,
    Fail,
    RunScript,
}

// LLVM's `memory` attribute has two bits, read and write, for each kind of memory.
const READS_ANY_MEMORY: u64 = 0b01_01_01_01_01_01;
const USES_HIDDEN_MEMORY: u64 = 0b11 << 2;

impl Import {
    fn symbol(self) -> &'static str {
        match self {
            Import::Input => "tiny_input",
            Import::Print => "tiny_print",
            Import::PrintBare => "tiny_print_bare",
            Import::PrintCharacter => "tiny_print_character",
            Import::Fail => "tiny_fail",
            Import::RunScript => "tiny_run_script",
        }
    }

    /// Input and output leave the program's globals alone, so those can stay in registers. An error
    /// counts as reading them, since the script goes on with what they hold.
    fn memory(self) -> Option<u64> {
        match self {
            Import::Input | Import::Print | Import::PrintBare => Some(USES_HIDDEN_MEMORY),
            Import::PrintCharacter | Import::Fail => Some(USES_HIDDEN_MEMORY | READS_ANY_MEMORY),
            Import::RunScript => None,
        }
    }

    fn attributes(self) -> &'static [&'static str] {
        match self {
            Import::Fail => &["nounwind", "noreturn", "cold"],
            Import::RunScript => &["nounwind", "noreturn"],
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
        let pointer = self.context.ptr_type(AddressSpace::default()).into();
        let signature = match import {
            Import::Input => long.fn_type(&[], false),
            Import::Print | Import::PrintBare => void.fn_type(&[long.into()], false),
            Import::PrintCharacter => void.fn_type(&[int], false),
            Import::Fail => void.fn_type(&[pointer], false),
            Import::RunScript => void.fn_type(&[pointer, pointer, int, int], false),
        };
        let function = self.module.add_function(import.symbol(), signature, None);
        let flags = import.attributes().iter().map(|name| self.attribute(name, 0));
        for attribute in flags.chain(import.memory().map(|bits| self.attribute("memory", bits))) {
            function.add_attribute(AttributeLoc::Function, attribute);
        }
        function
    }
}
