//! DWARF debug information: files, lines, functions and variables.

use std::path::Path;

use inkwell::basic_block::BasicBlock;
use inkwell::builder::Builder;
use inkwell::context::Context;
use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIFile, DIFlags, DIFlagsConstants, DILocation, DIScope, DISubprogram,
    DWARFEmissionKind, DWARFSourceLanguage, DebugInfoBuilder, debug_metadata_version,
};
use inkwell::module::{FlagBehavior, Linkage, Module};

use inkwell::values::{AnyValueEnum, AsValueRef, FunctionValue, GlobalValue, PointerValue};
use llvm_sys::core::{LLVMGlobalAddDebugInfo, LLVMValueAsMetadata};
use rustc_hash::FxHashMap;

use super::CodegenInput;
use super::debug_types::DebugTypes;
use crate::back::llvm::{CodegenOptions, DebugInfo, Level};
use crate::base::source::{FileId, Sources, Span};
use crate::middle::core_tree::{Function, Role, Type, Variable};

/// The newest version that the linkers and debuggers of all the targets read.
const DWARF_VERSION: u32 = 4;
const DW_OP_PLUS_UCONST: i64 = 0x23;

pub struct DebugBuilder<'a, 'ctx> {
    context: &'ctx Context,
    sources: &'a Sources,
    builder: DebugInfoBuilder<'ctx>,
    unit: DICompileUnit<'ctx>,
    types: DebugTypes<'a, 'ctx>,
    has_variables: bool,
    is_optimized: bool,
    /// `None` in a function that has no source.
    current: Option<Activation<'ctx>>,
}

/// A function whose code is being generated, on its own or within a caller.
pub struct Activation<'ctx> {
    function: DIScope<'ctx>,
    /// It has a scope in each of its files. Top-level code can span several, through `use`.
    scopes: FxHashMap<FileId, DIScope<'ctx>>,
    inlined_at: Option<DILocation<'ctx>>,
}

impl<'a, 'ctx> DebugBuilder<'a, 'ctx> {
    pub fn new(
        context: &'ctx Context,
        module: &Module<'ctx>,
        input: &'a CodegenInput<'a>,
        options: &CodegenOptions,
    ) -> Self {
        let (builder, unit) =
            compile_unit(context, module, input.sources[input.file].path_or_name(), options);
        let types = DebugTypes::new(&builder, unit, input);
        DebugBuilder {
            context,
            sources: input.sources,
            builder,
            unit,
            types,
            has_variables: options.debug_info == DebugInfo::Full,
            is_optimized: options.level != Level::O0,
            current: None,
        }
    }

    pub fn finish(&self) {
        self.builder.finalize();
    }

    pub fn enter_function(&mut self, value: FunctionValue<'ctx>, function: &Function) {
        self.current = (function.role != Role::Library).then(|| {
            let subprogram = self.subprogram(function, value.get_linkage() == Linkage::Internal);
            value.set_subprogram(subprogram);
            self.activation(function, subprogram, None)
        });
    }

    /// Returns the caller's state, for `leave_inlined`.
    pub fn enter_inlined(
        &mut self,
        builder: &Builder<'ctx>,
        callee: &Function,
        call: Span,
    ) -> Option<Activation<'ctx>> {
        self.locate(builder, call);
        let caller = self.current.take()?;
        let subprogram = self.subprogram(callee, true);
        self.current =
            Some(self.activation(callee, subprogram, builder.get_current_debug_location()));
        Some(caller)
    }

    pub fn leave_inlined(
        &mut self,
        builder: &Builder<'ctx>,
        caller: Option<Activation<'ctx>>,
        call: Span,
    ) {
        self.current = caller;
        self.locate(builder, call);
    }

    fn activation(
        &self,
        function: &Function,
        subprogram: DISubprogram<'ctx>,
        inlined_at: Option<DILocation<'ctx>>,
    ) -> Activation<'ctx> {
        let scope = subprogram.as_debug_info_scope();
        let scopes = FxHashMap::from_iter([(self.sources.file_of(function.span), scope)]);
        Activation { function: scope, scopes, inlined_at }
    }

    fn subprogram(&self, function: &Function, is_internal: bool) -> DISubprogram<'ctx> {
        let (file, line) = self.file_and_line(function.span);
        let formals = function.locals[..function.parameters].iter();
        let formals: Vec<_> = formals
            .filter_map(|formal| formal.span.map(|_| self.types.scalar(formal.ty)))
            .collect();
        let result = function.result.map(|result| self.types.scalar(result));
        let signature = self.builder.create_subroutine_type(file, result, &formals, DIFlags::ZERO);
        self.builder.create_function(
            self.unit.as_debug_info_scope(),
            &function.name,
            // With a linkage name, gdb would show the symbol in place of the source's name.
            Some(""),
            file,
            line,
            signature,
            is_internal,
            true,
            line,
            DIFlags::PROTOTYPED,
            self.is_optimized,
        )
    }

    /// Describes a variable that is slot `index` of `global`, or all of it if that is no frame.
    pub fn describe_global(
        &mut self,
        global: GlobalValue<'ctx>,
        index: usize,
        variable: &Variable,
    ) {
        let Some(span) = variable.span.filter(|_| self.has_variables) else { return };
        let (file, line) = self.file_and_line(span);
        let offset =
            (index as u64 * self.types.scalar(Type::Integer).get_size_in_bits() / 8) as i64;
        let address = if offset == 0 { Vec::new() } else { vec![DW_OP_PLUS_UCONST, offset] };
        let description = self.builder.create_global_variable_expression(
            self.unit.as_debug_info_scope(),
            &variable.name,
            "",
            file,
            line,
            self.types.of(&self.builder, variable),
            global.get_linkage() == Linkage::Internal,
            Some(self.builder.create_expression(address)),
            None,
            0,
        );
        let description = description.as_metadata_value(self.context).as_value_ref();
        // SAFETY: both pointers are to live objects of one context. inkwell's safe wrapper is no
        // use here, since it allows a global only one description.
        unsafe { LLVMGlobalAddDebugInfo(global.as_value_ref(), LLVMValueAsMetadata(description)) };
    }

    /// If the variable is a parameter, `position` is its place in the list of parameters.
    pub fn describe_local(
        &mut self,
        at: &Builder<'ctx>,
        slot: PointerValue<'ctx>,
        variable: &Variable,
        position: Option<usize>,
    ) {
        let Some(span) = variable.span.filter(|_| self.has_variables) else { return };
        let Some(Activation { function: scope, .. }) = self.current else { return };
        let block = at.get_insert_block().expect("the builder is always within a block");
        let (file, line) = self.file_and_line(span);
        let builder = &self.builder;
        let ty = self.types.of(builder, variable);
        let name = &variable.name;
        // LLVM numbers parameters from 1, in 16 bits.
        let number = position.and_then(|it| u16::try_from(it + 1).ok()).map(u32::from);
        let description = match number {
            Some(it) => builder.create_parameter_variable(scope, name, it, file, line, ty, true, 0),
            None => builder.create_auto_variable(scope, name, file, line, ty, true, 0, 0),
        };
        // SAFETY: every pointer is to a live object of one context. inkwell's safe wrapper is no
        // use here, since it mistakes the debug record that LLVM returns for an instruction.
        unsafe {
            llvm_sys::debuginfo::LLVMDIBuilderInsertDeclareRecordAtEnd(
                builder.as_mut_ptr(),
                slot.as_value_ref(),
                description.as_mut_ptr(),
                builder.create_expression(Vec::new()).as_mut_ptr(),
                self.location(line, 0, scope).as_mut_ptr(),
                block.as_mut_ptr(),
            );
        }
    }

    pub fn locate(&mut self, builder: &Builder<'ctx>, span: Span) {
        if span.is_empty() {
            return self.locate_nowhere(builder);
        }
        let id = self.sources.file_of(span);
        let line = self.sources.line(span);
        let line_start = self.sources[id].line_span(line).map_or(span.start, |line| line.start);
        let Some(mut current) = self.current.take() else { return };
        let scope = *current.scopes.entry(id).or_insert_with(|| {
            self.builder
                .create_lexical_block(current.function, self.file(id), 0, 0)
                .as_debug_info_scope()
        });
        self.current = Some(current);
        let column = span.start - line_start + 1;
        builder.set_current_debug_location(self.location(line as u32, column, scope));
    }

    /// Gives `block` the place of the branch that leads to it, if there is only one.
    pub fn locate_at_branch_to(&self, builder: &Builder<'ctx>, block: BasicBlock<'ctx>) {
        let only_use = block.get_first_use().filter(|first| first.get_next_use().is_none());
        match only_use.map(|only| only.get_user()) {
            Some(AnyValueEnum::InstructionValue(branch))
                if let Some(place) = branch.get_debug_location() =>
            {
                builder.set_current_debug_location(place);
            }
            _ => self.locate_nowhere(builder),
        }
    }

    /// Line 0 marks code that belongs to several lines at once, or to none.
    fn locate_nowhere(&self, builder: &Builder<'ctx>) {
        if let Some(current) = &self.current {
            builder.set_current_debug_location(self.location(0, 0, current.function));
        }
    }

    fn location(&self, line: u32, column: u32, scope: DIScope<'ctx>) -> DILocation<'ctx> {
        let inlined_at = self.current.as_ref().and_then(|it| it.inlined_at);
        self.builder.create_debug_location(self.context, line, column, scope, inlined_at)
    }

    fn file_and_line(&self, span: Span) -> (DIFile<'ctx>, u32) {
        let line = if span.is_empty() { 0 } else { self.sources.line(span) as u32 };
        (self.file(self.sources.file_of(span)), line)
    }

    /// The file's name is taken to be relative to the folder that tinyc runs in.
    fn file(&self, id: FileId) -> DIFile<'ctx> {
        self.builder.create_file(verbatim(self.sources[id].path_or_name()), "")
    }
}

/// Starts the debug information of a module whose source is `file_name`.
pub fn compile_unit<'ctx>(
    context: &'ctx Context,
    module: &Module<'ctx>,
    file_name: impl AsRef<Path>,
    options: &CodegenOptions,
) -> (DebugInfoBuilder<'ctx>, DICompileUnit<'ctx>) {
    for (flag, version) in
        [("Debug Info Version", debug_metadata_version()), ("Dwarf Version", DWARF_VERSION)]
    {
        let version = context.i32_type().const_int(version.into(), false);
        if module.get_flag(flag).is_none() {
            module.add_basic_value_flag(flag, FlagBehavior::Warning, version);
        }
    }
    let directory = std::env::current_dir().unwrap_or_default();
    let has_variables = options.debug_info == DebugInfo::Full;
    let is_optimized = options.level != Level::O0;
    module.create_debug_info_builder(
        true,
        // Claiming to be C makes a debugger read names and show integers in the familiar way.
        DWARFSourceLanguage::C,
        verbatim(file_name.as_ref()),
        verbatim(&directory),
        concat!("tinyc ", env!("CARGO_PKG_VERSION")),
        is_optimized,
        "",
        0,
        "",
        if has_variables { DWARFEmissionKind::Full } else { DWARFEmissionKind::LineTablesOnly },
        0,
        false,
        // This has the vectorizer and the unroller note how many iterations they have joined.
        !has_variables,
        "",
        "",
    )
}

/// A debugger needs the very bytes of a path, which need not be UTF-8. inkwell takes only a `str`.
pub fn verbatim(path: &Path) -> &str {
    // SAFETY: nothing decodes the result. inkwell only hands its address and length to LLVM.
    unsafe { str::from_utf8_unchecked(path.as_os_str().as_encoded_bytes()) }
}
