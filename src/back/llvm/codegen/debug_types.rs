//! DWARF's descriptions of types, by which a debugger shows `true`, `'a'` or `spades` for a number.

use inkwell::debug_info::{
    AsDIScope, DICompileUnit, DIFlags, DIFlagsConstants, DIType, DebugInfoBuilder,
};
use la_arena::{ArenaMap, Idx};

use super::CodegenInput;
use crate::base::source::Sources;
use crate::middle::core_tree::{Code, Enumeration, Storage, Type, Variable};

const DW_ATE_BOOLEAN: u32 = 2;
const DW_ATE_SIGNED: u32 = 5;
const DW_ATE_UNSIGNED: u32 = 7;
const DW_ATE_UNSIGNED_CHAR: u32 = 8;

pub struct DebugTypes<'a, 'ctx> {
    code: &'a Code,
    sources: &'a Sources,
    unit: DICompileUnit<'ctx>,
    integer: DIType<'ctx>,
    boolean: DIType<'ctx>,
    character: DIType<'ctx>,
    enumerations: ArenaMap<Idx<Enumeration>, DIType<'ctx>>,
}

impl<'a, 'ctx> DebugTypes<'a, 'ctx> {
    pub fn new(
        builder: &DebugInfoBuilder<'ctx>,
        unit: DICompileUnit<'ctx>,
        input: &'a CodegenInput,
    ) -> Self {
        let (code, sources) = (&input.program.code, input.sources);
        let bits = code.width.bits();
        let mut types = DebugTypes {
            code,
            sources,
            unit,
            integer: basic(builder, &format!("int{bits}"), bits, DW_ATE_SIGNED),
            boolean: basic(builder, "boolean", 8, DW_ATE_BOOLEAN),
            character: basic(builder, "char", 8, DW_ATE_UNSIGNED_CHAR),
            enumerations: ArenaMap::default(),
        };
        let describe =
            |(id, enumeration)| (id, types.enumeration(builder, enumeration, types.integer));
        types.enumerations = code.enumerations.iter().map(describe).collect();
        types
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
        let element = variable
            .narrowed
            .map_or(self.scalar(variable.ty), |it| self.narrowed(builder, variable.ty, it));
        if variable.dimensions.is_empty() {
            return element;
        }
        // inkwell wants the index after the last. If there is none, the array is shown from 0.
        let lengths = variable.padded_lengths().map(|length| length as i64);
        let ranges =
            variable.dimensions.iter().zip(lengths).map(|(&[low, _], length)| {
                low.checked_add(length).map_or(0..length, |end| low..end)
            });
        let bits = element.get_size_in_bits() * variable.padded_lengths().product::<u64>();
        builder.create_array_type(element, bits, 0, &ranges.collect::<Vec<_>>()).as_type()
    }

    fn narrowed(
        &self,
        builder: &DebugInfoBuilder<'ctx>,
        ty: Type,
        Storage { bits, is_signed }: Storage,
    ) -> DIType<'ctx> {
        let name = format!("{}int{bits}", if is_signed { "" } else { "u" });
        let integer =
            basic(builder, &name, bits, if is_signed { DW_ATE_SIGNED } else { DW_ATE_UNSIGNED });
        match ty {
            Type::Enumeration(id) => {
                self.enumeration(builder, &self.code.enumerations[id], integer)
            }
            // gdb shows any array of single bytes as text, but an enumeration's unnamed values as
            // numbers. One value must have a name, and be no single flag; it also gives the sign.
            _ if bits == 8 => {
                let named = if is_signed { -1 } else { 5 };
                let values = [builder.create_enumerator(&named.to_string(), named, !is_signed)];
                let (scope, file) = (self.unit.as_debug_info_scope(), self.unit.get_file());
                builder
                    .create_enumeration_type(scope, &name, file, 0, 8, 0, &values, integer)
                    .as_type()
            }
            _ => integer,
        }
    }

    fn enumeration(
        &self,
        builder: &DebugInfoBuilder<'ctx>,
        Enumeration { name, span, values }: &Enumeration,
        integer: DIType<'ctx>,
    ) -> DIType<'ctx> {
        let values = Vec::from_iter(
            (0..).zip(values).map(|(ord, it)| builder.create_enumerator(it, ord, false)),
        );
        let (scope, file) = (self.unit.as_debug_info_scope(), self.unit.get_file());
        let (line, bits) = (self.sources.line(*span) as u32, integer.get_size_in_bits());
        builder
            .create_enumeration_type(scope, name, file, line, bits, 0, &values, integer)
            .as_type()
    }
}

fn basic<'ctx>(
    builder: &DebugInfoBuilder<'ctx>,
    name: &str,
    bits: u32,
    encoding: u32,
) -> DIType<'ctx> {
    let ty = builder.create_basic_type(name, bits.into(), encoding, DIFlags::ZERO);
    ty.expect("it has a name").as_type()
}
