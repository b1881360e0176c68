//! Step three: filling in the addresses that the compiler could not know.
//!
//! A relocation names a field in a section, a symbol, and a formula for what goes in the field.

use object::{Object, ObjectSection, Relocation, RelocationTarget};

use super::formula::{Formula, Origin, Target};
use super::layout::{Layout, Place};
use super::sections::{GOT, Kind};
use super::symbols::Symbols;
use super::{Input, LinkError};

pub fn relocate(inputs: &[Input], symbols: &Symbols, layout: &mut Layout) -> Result<(), LinkError> {
    let table = layout.section(GOT).address;
    for (number, input) in inputs.iter().enumerate() {
        for section in input.sections() {
            let Some(start) = layout.place_of_section(number, section.index()) else { continue };
            for (offset, relocation) in section.relocations() {
                let formula = Formula::of(&relocation, input)?;
                let here = Place { offset: start.offset + offset, ..start };
                let symbol = match relocation.target() {
                    RelocationTarget::Symbol(index) => {
                        symbols.address(&input.symbol_by_index(index)?, number, layout)?
                    }
                    _ => 0,
                };
                let target = match formula.target {
                    Target::Symbol => symbol,
                    Target::Table => table,
                    Target::Slot => {
                        let slot = layout.got_slot(number, relocation.target());
                        let size = layout.pointer_bytes();
                        field(layout, slot, size)?.copy_from_slice(&symbol.to_le_bytes()[..size]);
                        layout.address(slot)
                    }
                };
                let origin = match formula.origin {
                    Origin::Zero => 0,
                    Origin::Field => layout.address(here),
                    Origin::Table if lacks_base_register(&formula, here, layout) => 0,
                    Origin::Table => table,
                };
                let field = field(layout, here, formula.bytes)?;
                let value = target.wrapping_sub(origin) as i64;
                let value = i128::from(value) + i128::from(addend(&relocation, field));
                if !formula.range.contains(&value) {
                    return Err(LinkError::OutOfRange { relocation: formula.name, value });
                }
                field.copy_from_slice(&value.to_le_bytes()[..formula.bytes]);
            }
        }
    }
    Ok(())
}

/// 32-bit x86 uses `REL` relocations, which keep the signed addend in the field itself.
fn addend(relocation: &Relocation, field: &[u8]) -> i64 {
    match field.split_last() {
        Some((&top, rest)) if relocation.has_implicit_addend() => {
            rest.iter().rfold((top as i8).into(), |sum, &byte| sum << 8 | i64::from(byte))
        }
        _ => relocation.addend(),
    }
}

/// 32-bit code usually adds a slot's offset to a register that holds the table's address. If the
/// ModR/M byte before the field names no register, the field needs the slot's whole address.
fn lacks_base_register(formula: &Formula, here: Place, layout: &Layout) -> bool {
    let section = &layout.sections[here.section];
    let before = section.bytes.get((here.offset as usize).wrapping_sub(1));
    (formula.target == Target::Slot && !layout.is_64_bit && section.kind == Kind::Code)
        && before.is_some_and(|modrm| modrm & 0b11_000_111 == 0b00_000_101)
}

fn field<'l>(layout: &'l mut Layout, place: Place, size: usize) -> Result<&'l mut [u8], LinkError> {
    let start = place.offset as usize;
    let field = layout.sections[place.section].bytes.get_mut(start..start + size);
    field.ok_or_else(|| LinkError::Damaged("a relocation lies outside its section".into()))
}
