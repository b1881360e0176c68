//! DWARF's descriptions of types, by which a debugger shows `true`, `'a'` or `spades` for a number.

use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIFlags, DIFlagsConstants, DIType, DebugInfoBuilder,
};
use la_arena::{ArenaMap, Idx};

use super::CodegenInput;
use crate::middle::core_tree::{Enumeration, Type, Variable};

const DW_ATE_BOOLEAN: u32 = 2;
const DW_ATE_SIGNED: u32 = 5;
const DW_ATE_UNSIGNED_CHAR: u32 = 8;

pub struct DebugTypes<'ctx> {
    integer: DIType<'ctx>,
    boolean: DIType<'ctx>,
    character: DIType<'ctx>,
    enumerations: ArenaMap<Idx<Enumeration>, DIType<'ctx>>,
}

impl<'ctx> DebugTypes<'ctx> {
    /// An integer has this many `bits`.
    pub fn new(
        builder: &DebugInfoBuilder<'ctx>,
        unit: DICompileUnit<'ctx>,
        input: &CodegenInput,
        bits: u32,
    ) -> Self {
        let basic = |name: &str, bits: u32, encoding| {
            let ty = builder.create_basic_type(name, bits.into(), encoding, DIFlags::ZERO);
            ty.expect("it has a name").as_type()
        };
        let integer = basic(&format!("int{bits}"), bits, DW_ATE_SIGNED);
        let describe = |Enumeration { name, span, values }: &Enumeration| {
            let values =
                (0..).zip(values).map(|(ord, it)| builder.create_enumerator(it, ord, false));
            let ty = builder.create_enumeration_type(
                unit.as_debug_info_scope(),
                name,
                unit.get_file(),
                input.sources.line(*span) as u32,
                bits.into(),
                0,
                &values.collect::<Vec<_>>(),
                integer,
            );
            ty.as_type()
        };
        let enumerations = input.program.code.enumerations.iter();
        DebugTypes {
            integer,
            boolean: basic("boolean", 8, DW_ATE_BOOLEAN),
            character: basic("char", 8, DW_ATE_UNSIGNED_CHAR),
            enumerations: enumerations.map(|(id, it)| (id, describe(it))).collect(),
        }
    }

    pub fn scalar(&self, ty: Type) -> DIType<'ctx> {
        match ty {
            Type::Integer => self.integer,
            Type::Boolean => self.boolean,
            Type::Character => self.character,
            Type::Enumeration(id) => self.enumerations[id],
        }
    }

    pub fn of(&self, builder: &DebugInfoBuilder<'ctx>, variable: &Variable) -> DIType<'ctx> {
        let element = self.scalar(variable.ty);
        if variable.dimensions.is_empty() {
            return element;
        }
        // inkwell wants the index after the last. If there is none, the array is shown from 0.
        let ranges = variable.dimensions.iter().map(|&[low, high]| match high.checked_add(1) {
            Some(end) => low..end,
            None => 0..high - low + 1,
        });
        let bits = element.get_size_in_bits() * variable.lengths().product::<u64>();
        builder.create_array_type(element, bits, 0, &ranges.collect::<Vec<_>>()).as_type()
    }
}
