//! What a module holds beside the bodies of functions: declarations, globals and texts.

use inkwell::attributes::{Attribute, AttributeLoc};
use inkwell::builder::Builder;
use inkwell::context::Context;

use inkwell::module::{Linkage, Module};
use inkwell::types::{BasicType, BasicTypeEnum, FunctionType, IntType, PointerType};
use inkwell::values::{BasicValueEnum, FunctionValue, GlobalValue, PointerValue};
use inkwell::{AddressSpace, GlobalVisibility};
use rustc_hash::FxHashMap;

use super::CodegenInput;
use super::debug::DebugBuilder;
use crate::back::llvm::{CodegenOptions, DebugInfo, ValueNames};
use crate::base::source::FileId;
use crate::middle::analysis::values::Callers;
use crate::middle::core_tree::{
    CACHE_LINE_BYTES, Code, Entry, Frame, FunctionId, GlobalId, Role, SiteId, Storage, TextId,
    Type, Variable, Width,
};
use crate::middle::split::{Partition, Visibility};

const MAX_UNPROBED_VARIABLES: usize = 10_000;

pub struct ModuleBuilder<'a, 'ctx> {
    pub context: &'ctx Context,
    pub module: &'a Module<'ctx>,
    pub input: &'a CodegenInput<'a>,
    pub code: &'a Code,
    pub names: ValueNames,
    /// All the program's values have this type.
    pub integer: IntType<'ctx>,
    pub pointer: PointerType<'ctx>,
    pub debug: Option<DebugBuilder<'a, 'ctx>>,
    pub places: FxHashMap<SiteId, PointerValue<'ctx>>,
    pub options: &'a CodegenOptions,
    functions: FxHashMap<FunctionId, FunctionValue<'ctx>>,
    globals: FxHashMap<GlobalId, GlobalValue<'ctx>>,
    texts: FxHashMap<TextId, PointerValue<'ctx>>,
    file_names: FxHashMap<FileId, PointerValue<'ctx>>,
}

impl<'a, 'ctx> ModuleBuilder<'a, 'ctx> {
    pub fn new(
        context: &'ctx Context,
        module: &'a Module<'ctx>,
        input: &'a CodegenInput,
        options: &'a CodegenOptions,
        names: ValueNames,
    ) -> Self {
        let code = &input.program.code;
        let integer = match code.width {
            Width::Bits32 => context.i32_type(),
            Width::Bits64 => context.i64_type(),
        };
        let debug = (options.debug_info != DebugInfo::None)
            .then(|| DebugBuilder::new(context, module, input, options));
        ModuleBuilder {
            context,
            module,
            input,
            code,
            names,
            integer,
            pointer: context.ptr_type(AddressSpace::default()),
            debug,
            places: FxHashMap::default(),
            options,
            functions: FxHashMap::default(),
            globals: FxHashMap::default(),
            texts: FxHashMap::default(),
            file_names: FxHashMap::default(),
        }
    }

    /// Adds all that the partition defines, so that it stands in the order of the source.
    pub fn declare(&mut self, partition: &Partition) {
        let partitioning = &self.input.partitioning;
        for &id in &partition.globals {
            let global = self.global(id);
            global.set_initializer(&self.type_of(&self.code.globals[id]).const_zero());
            set_visibility(global, partitioning.globals[id]);
            if let Some(debug) = &mut self.debug {
                debug.describe_global(global, 0, &self.code.globals[id]);
            }
        }
        for &id in &partition.functions {
            let is_kept = self.is_called_from_outside(id);
            let visibility = if is_kept { Visibility::Reader } else { partitioning.functions[id] };
            set_visibility(self.function(id).as_global_value(), visibility);
        }
        for &id in &partition.imports {
            self.function(id).set_linkage(Linkage::AvailableExternally);
        }
    }

    /// A function that a debugger may call must survive inlining, and keep C's calling convention.
    fn is_called_from_outside(&self, id: FunctionId) -> bool {
        let function = &self.code.functions[id];
        let is_in_source = function.role == Role::Defined && !function.is_outlined();
        self.input.program.entry.main() == Some(id)
            || is_in_source && self.options.callers() == Callers::Anyone
    }

    /// Whether the function is C's `main`, and so gives an exit status in place of its value.
    pub fn is_main(&self, id: FunctionId) -> bool {
        matches!(self.input.program.entry, Entry::Function { main, .. } if main == id)
    }

    /// A function, declared on first use. It counts as another partition's unless
    /// `declare` says otherwise.
    pub fn function(&mut self, id: FunctionId) -> FunctionValue<'ctx> {
        if let Some(&declared) = self.functions.get(&id) {
            return declared;
        }
        let function = &self.code.functions[id];
        let parameters = function.locals[..function.parameters].iter();
        let mut parameters: Vec<_> = parameters.map(|it| self.stored(it.ty).into()).collect();
        if function.is_outlined() {
            parameters.push(self.pointer.into());
        }
        let signature = match function.result {
            _ if self.is_main(id) => self.context.i32_type().fn_type(&parameters, false),
            Some(result) => self.stored(result).fn_type(&parameters, false),
            None => self.context.void_type().fn_type(&parameters, false),
        };

        let flags: &[_] = match (function.frame, function.role) {
            (Frame::Borrowed(_) | Frame::Own, _) => &["noinline"],
            (_, Role::Library) => &["alwaysinline"],
            _ if self.input.partitioning.never_inlined.contains(&id) => &["noinline"],
            _ => &[],
        };
        let symbol = &self.input.symbols.functions[id];
        let value = self.add_function(symbol, signature, flags);
        set_visibility(value.as_global_value(), Visibility::OtherPartitions);
        // A frame that is larger than the guard below the stack must touch each of its pages, or an
        // overflow could go unnoticed. On Windows, LLVM always sees to that.
        let is_huge = function.locals.len() + function.shared.len() > MAX_UNPROBED_VARIABLES;
        if is_huge && !self.options.target.platform.is_windows() {
            let probe = self.context.create_string_attribute("probe-stack", "inline-asm");
            value.add_attribute(AttributeLoc::Function, probe);
        }
        self.functions.insert(id, value);
        value
    }

    /// A global, declared on first use in the same way.
    pub fn global(&mut self, id: GlobalId) -> GlobalValue<'ctx> {
        let variable = &self.code.globals[id];
        let ty = self.type_of(variable);
        let bytes =
            variable.lengths().product::<u64>() * u64::from(self.code.storage(variable).bits / 8);
        *self.globals.entry(id).or_insert_with(|| {
            let global = self.module.add_global(ty, None, &self.input.symbols.globals[id]);
            set_visibility(global, Visibility::OtherPartitions);
            // A vector that straddles two cache lines takes twice as long to load or store.
            if bytes >= CACHE_LINE_BYTES {
                global.set_alignment(CACHE_LINE_BYTES as u32);
            }
            global
        })
    }

    /// The type in which a value is stored and passed.
    pub fn stored(&self, ty: Type) -> IntType<'ctx> {
        self.integer_of(self.code.storage_of(ty))
    }

    pub fn integer_of(&self, storage: Storage) -> IntType<'ctx> {
        match storage.bits {
            8 => self.context.i8_type(),
            16 => self.context.i16_type(),
            32 => self.context.i32_type(),
            _ => self.context.i64_type(),
        }
    }

    pub fn type_of(&self, variable: &Variable) -> BasicTypeEnum<'ctx> {
        let element = self.integer_of(self.code.storage(variable)).into();
        let array_of = |inner: BasicTypeEnum<'ctx>, length| inner.array_type(length as u32).into();
        variable.padded_lengths().rfold(element, array_of)
    }

    pub fn text(&mut self, name: &str, id: TextId) -> PointerValue<'ctx> {
        if let Some(&known) = self.texts.get(&id) {
            return known;
        }
        let text = self.constant_text(name, self.code.texts[id].as_bytes());
        self.texts.insert(id, text);
        text
    }

    pub fn file_name(&mut self, id: FileId) -> PointerValue<'ctx> {
        if let Some(&known) = self.file_names.get(&id) {
            return known;
        }
        let name = self.constant_text("file", self.input.sources[id].name().as_bytes());
        self.file_names.insert(id, name);
        name
    }

    /// Adds `bytes` and a zero byte to the module's constants.
    pub fn constant_text(&self, name: &str, bytes: &[u8]) -> PointerValue<'ctx> {
        let text = self.constant(name, self.context.const_string(bytes, true).into());
        text.set_alignment(1);
        text.as_pointer_value()
    }

    pub fn constant(&self, name: &str, value: BasicValueEnum<'ctx>) -> GlobalValue<'ctx> {
        let global = self.module.add_global(value.get_type(), None, name);
        global.set_initializer(&value);
        global.set_constant(true);
        global.set_linkage(Linkage::Private);
        global.set_unnamed_addr(true);
        global
    }

    /// Declares a function with these attributes. None throws an exception.
    pub fn add_function(
        &self,
        symbol: &str,
        signature: FunctionType<'ctx>,
        attributes: &[&str],
    ) -> FunctionValue<'ctx> {
        let function = self.module.add_function(symbol, signature, None);
        for name in attributes.iter().chain(&["nounwind"]) {
            function.add_attribute(AttributeLoc::Function, self.attribute(name, 0));
        }
        function
    }

    /// A builder that stands in the first block of a function.
    pub fn start_body(&self, function: FunctionValue<'ctx>) -> Builder<'ctx> {
        let builder = self.context.create_builder();
        builder.position_at_end(self.context.append_basic_block(function, "entry"));
        builder
    }

    pub fn attribute(&self, name: &str, value: u64) -> Attribute {
        self.context.create_enum_attribute(Attribute::get_named_enum_kind_id(name), value)
    }
}

fn set_visibility(symbol: GlobalValue, visibility: Visibility) {
    match visibility {
        Visibility::OwnPartition => symbol.set_linkage(Linkage::Internal),
        Visibility::OtherPartitions => symbol.set_visibility(GlobalVisibility::Hidden),
        Visibility::Reader => symbol.set_visibility(GlobalVisibility::Default),
    }
}
