//! One LLVM module, from its first IR to its output.

use inkwell::GlobalVisibility;
use inkwell::context::Context;
use inkwell::module::{Linkage, Module};
use inkwell::targets::{FileType, TargetMachine};

use super::codegen::{self, CodegenInput};
use super::machine::{self, generate, parse_module};
use super::pipeline::{self, Pipeline, PipelineError, ScalarLoop};
use super::{
    CodegenOptions, IrInput, Level, Library, Syntax, ValueNames, global_state, gnu_as, ir_input,
    tuning,
};
use crate::base::source::SourceFile;
use crate::middle::split::Partition;

/// An LLVM context, which owns modules. Each thread needs one of its own.
pub struct Llvm {
    context: Context,
    names: ValueNames,
}

/// A module, with all that is needed to optimize it and to generate its code.
pub struct Unit<'a> {
    module: Module<'a>,
    machine: TargetMachine,
    options: &'a CodegenOptions,
    effort: Effort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    None,
    Verbose,
}

impl Llvm {
    pub fn new(_loaded: &Library, names: ValueNames) -> Llvm {
        let context = Context::create();
        let discard = (names == ValueNames::Dropped).into();
        // SAFETY: the context is alive.
        unsafe { llvm_sys::core::LLVMContextSetDiscardValueNames(context.raw(), discard) };
        Llvm { context, names }
    }

    pub fn codegen<'a>(
        &'a self,
        input: &CodegenInput,
        partition: &Partition,
        options: &'a CodegenOptions,
    ) -> Unit<'a> {
        let unit = self.empty_unit(input, partition.is_quick, options);
        codegen::fill(&self.context, &unit.module, input, partition, options, self.names);
        tuning::apply(&unit.module, &unit.machine, options);
        if let Err(error) = unit.module.verify() {
            panic!("invalid LLVM IR: {}", error.to_string());
        }
        unit
    }

    /// Reads the user's own IR or assembly, which has been checked.
    pub fn read<'a>(
        &'a self,
        input: &IrInput,
        file: &SourceFile,
        options: &'a CodegenOptions,
    ) -> Unit<'a> {
        let effort = Effort::new(options, false);
        let machine = machine::create(&options.target, effort.code_generator);
        let module = match input.syntax {
            Some(syntax) => ir_input::wrap_assembly(&self.context, file, syntax, &machine),
            None => ir_input::load(&self.context, file, &machine, options),
        };
        tuning::apply(&module, &machine, options);
        Unit { module, machine, options, effort }
    }

    /// Joins the bitcode of all a program's partitions.
    pub fn merge<'a>(
        &'a self,
        input: &CodegenInput,
        partitions: Vec<Vec<u8>>,
        options: &'a CodegenOptions,
    ) -> Unit<'a> {
        let is_quick = input.partitioning.partitions.iter().all(|partition| partition.is_quick);
        let unit = self.empty_unit(input, is_quick, options);
        for bitcode in partitions {
            let partition =
                parse_module(&self.context, &bitcode).expect("LLVM reads its own bitcode");
            unit.module.link_in_module(partition).expect("each symbol has one definition");
        }
        for symbol in machine::symbols(&unit.module) {
            if symbol.get_visibility() == GlobalVisibility::Hidden && !symbol.is_declaration() {
                symbol.set_linkage(Linkage::Internal);
            }
        }
        unit
    }

    fn empty_unit<'a>(
        &'a self,
        input: &CodegenInput,
        is_quick: bool,
        options: &'a CodegenOptions,
    ) -> Unit<'a> {
        let effort = Effort::new(options, is_quick);
        let machine = machine::create(&options.target, effort.code_generator);
        let module = machine::new_module(&self.context, &input.sources[input.file], &machine);
        Unit { module, machine, options, effort }
    }
}

impl Unit<'_> {
    /// Runs the passes, and returns the loops that were kept from the vectorizer.
    pub fn optimize(&self) -> Result<Vec<ScalarLoop>, PipelineError> {
        self.effort.pipeline.run(&self.module, &self.machine)
    }

    /// A program in one of the languages counts its calls, so a full stack means that memory was
    /// short. The user's own code needs another message, and this variable tells the runtime so.
    pub fn mark_unchecked(&self) {
        const NAME: &str = "tiny_unchecked";
        if self.module.get_global(NAME).is_none() {
            let byte = self.module.get_context().i8_type();
            self.module.add_global(byte, None, NAME).set_initializer(&byte.const_int(1, false));
        }
    }

    /// Tries the passes without running them here. No other thread may be compiling.
    pub fn rehearse(&self) -> Result<(), PipelineError> {
        pipeline::rehearse(&self.effort.pipeline, &self.module, &self.machine)
    }

    pub fn ir(&self) -> Vec<u8> {
        self.module.print_to_string().to_bytes().to_vec()
    }

    /// No other thread may be compiling: this sets an option of the whole process.
    pub fn ir_with_places(&self) -> String {
        global_state::set_options(&[c"-print-inst-debug-locs"]);
        let ir = self.ir();
        global_state::set_options(&[c"-print-inst-debug-locs=false"]);
        String::from_utf8_lossy(&ir).into_owned()
    }

    pub fn bitcode(&self) -> Vec<u8> {
        self.module.write_bitcode_to_memory().as_slice().to_vec()
    }

    /// The code generator changes the IR as it goes, so this uses the unit up.
    pub fn object(self) -> Vec<u8> {
        generate(&self.machine, &self.module, FileType::Object)
    }

    /// No other thread may be compiling: the syntax is an option of the whole process.
    pub fn assembly(self, comments: Comments) -> Vec<u8> {
        let assembly = |machine: &TargetMachine| {
            machine.set_asm_verbosity(comments == Comments::Verbose);
            gnu_as::respell(&generate(machine, &self.module, FileType::Assembly))
        };
        if self.options.syntax == Syntax::Att {
            return assembly(&self.machine);
        }
        global_state::set_options(&[c"-x86-asm-syntax=intel"]);
        let machine = machine::create(&self.options.target, self.effort.code_generator);
        let assembly = assembly(&machine);
        global_state::set_options(&[c"-x86-asm-syntax=att"]);
        assembly
    }
}

/// Puts variables into registers, folds constants and drops dead code.
const QUICK_PIPELINE: &str = "function(mem2reg,early-cse,adce)";

/// How hard LLVM works on a module.
struct Effort {
    pipeline: Pipeline,
    code_generator: Level,
}

impl Effort {
    /// The cold code of a large program takes far longer to optimize than to run.
    fn new(options: &CodegenOptions, is_quick: bool) -> Effort {
        let level = options.level;
        let quick = || options.pipeline_of(QUICK_PIPELINE);
        let (pipeline, code_generator) = match (&options.passes, level) {
            (None, Level::O1 | Level::O2 | Level::O3) if is_quick => (quick(), Level::O0),
            (None, Level::Os | Level::Oz) if is_quick => (quick(), level),
            _ => (options.pipeline(), level),
        };
        Effort { pipeline, code_generator }
    }
}
