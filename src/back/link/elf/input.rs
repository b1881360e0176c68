//! The objects that are linked, and what their relocations ask for.

use object::{
    Object, Relocation, RelocationFlags, RelocationKind, RelocationTarget, SymbolIndex, elf,
};

/// An object file that is being linked.
pub type Input<'a> = object::File<'a>;

/// Gives the symbol for which a relocation needs a slot in the global offset table, if it does.
pub fn symbol_needing_slot(relocation: &Relocation, input: &Input) -> Option<SymbolIndex> {
    let uses_slot =
        matches!(formula(relocation, input).0, RelocationKind::Got | RelocationKind::GotRelative);
    match relocation.target() {
        RelocationTarget::Symbol(symbol) if uses_slot => Some(symbol),
        _ => None,
    }
}

/// Gives the kind of a relocation, and the bits in its field.
pub fn formula(relocation: &Relocation, input: &Input) -> (RelocationKind, u8) {
    match relocation.flags() {
        // The `object` crate does not know this newer name for `R_386_GOT32`.
        RelocationFlags::Elf { r_type: elf::R_386_GOT32X } if !input.is_64() => {
            (RelocationKind::Got, 32)
        }
        _ => (relocation.kind(), relocation.size()),
    }
}
