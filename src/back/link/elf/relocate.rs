//! Step three: filling in the addresses that the compiler could not know.
//!
//! A relocation names a field in a section, a symbol, and a formula for what goes in the field.

use object::{Object, ObjectSection, Relocation, RelocationKind, RelocationTarget};

use super::LinkError;
use super::input::{Input, formula, symbol_needing_slot};
use super::layout::{GOT, Layout, Place};
use super::symbols::Symbols;

pub fn relocate(inputs: &[Input], symbols: &Symbols, layout: &mut Layout) -> Result<(), LinkError> {
    for (number, input) in inputs.iter().enumerate() {
        for section in input.sections() {
            let Some(start) = layout.place_of(number, section.index()) else { continue };
            for (offset, relocation) in section.relocations() {
                let RelocationTarget::Symbol(index) = relocation.target() else { continue };
                let place = symbols.place(&input.symbol_by_index(index)?, number, layout)?;
                let mut target = layout.address(place) as i64;
                // Position-independent code may reach a symbol through a slot that holds its address.
                if symbol_needing_slot(&relocation, input).is_some() {
                    let slot = layout.got_slot(number, index);
                    let size = layout.pointer_bytes();
                    field(layout, slot, size).copy_from_slice(&target.to_le_bytes()[..size]);
                    target = layout.address(slot) as i64;
                }
                let here = Place { offset: start.offset + offset, ..start };
                apply(&relocation, input, here, target, layout)?;
            }
        }
    }
    Ok(())
}

fn apply(
    relocation: &Relocation,
    input: &Input,
    here: Place,
    target: i64,
    layout: &mut Layout,
) -> Result<(), LinkError> {
    use RelocationKind::*;
    let (kind, bits) = formula(relocation, input);
    let origin = match (kind, bits) {
        (Absolute, 32 | 64) => 0,
        // A static executable has no procedure linkage table, so calls go straight to the target.
        (Relative | PltRelative | GotRelative | GotBaseRelative, 32) => layout.address(here),
        (Got | GotBaseOffset, 32) => layout.sections[GOT].address,
        _ => {
            return Err(LinkError::Unsupported(format!("the relocation {:?}", relocation.flags())));
        }
    };
    let field = field(layout, here, usize::from(bits / 8));
    // On 32-bit x86 the addend waits in the field itself.
    let addend = match field.first_chunk() {
        Some(&bytes) if relocation.has_implicit_addend() => i32::from_le_bytes(bytes).into(),
        _ => relocation.addend(),
    };
    let value = target + addend - origin as i64;
    if input.is_64() && bits == 32 && i32::try_from(value).is_err() {
        return Err(LinkError::Unsupported("a program of over 2 GiB".into()));
    }
    field.copy_from_slice(&value.to_le_bytes()[..field.len()]);
    Ok(())
}

fn field<'l>(layout: &'l mut Layout, place: Place, size: usize) -> &'l mut [u8] {
    &mut layout.sections[place.section].bytes[place.offset as usize..][..size]
}
