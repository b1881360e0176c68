//! Telling the runtime that a program may use a bad address.
//!
//! A program in one of the languages cannot, so the runtime takes any such fault for a full stack.
//! The user's own IR can, so it is linked with one more object, which sets a flag of the runtime.

use object::write::{Object, StandardSection, Symbol, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, SectionKind, SymbolFlags, SymbolKind, SymbolScope,
};

use crate::back::target::Runtime;

/// Windows tells a full stack from a bad address by itself, and so needs no object.
pub fn unchecked_mark(runtime: Runtime) -> Option<Vec<u8>> {
    let architecture = match runtime {
        Runtime::Linux64 => Architecture::X86_64,
        Runtime::Linux32 => Architecture::I386,
        Runtime::Windows => return None,
    };
    let mut object = Object::new(BinaryFormat::Elf, architecture, Endianness::Little);
    let section = object.section_id(StandardSection::ReadOnlyData);
    let value = object.append_section_data(section, &[1], 1);
    object.add_symbol(Symbol {
        name: "tiny_unchecked".into(),
        value,
        size: 1,
        kind: SymbolKind::Data,
        scope: SymbolScope::Dynamic,
        weak: false,
        section: SymbolSection::Section(section),
        flags: SymbolFlags::None,
    });
    // Without this section, an outside linker would make the stack executable.
    object.add_section(Vec::new(), ".note.GNU-stack".into(), SectionKind::Other);
    Some(object.write().expect("the object is well formed"))
}
