//! Tells the runtime that a program is the user's own IR, whose recursion nothing limits.
//!
//! A program in one of the languages counts its calls, so if its stack fills, memory was short. IR
//! gets another message. It is linked with one more object, which sets a flag of the runtime.

use object::write::{Object, StandardSection, Symbol, SymbolSection};
use object::{
    Architecture, BinaryFormat, Endianness, SectionKind, SymbolFlags, SymbolKind, SymbolScope,
};

use crate::back::target::Runtime;

pub fn unchecked_mark(runtime: Runtime) -> Option<Vec<u8>> {
    let (format, architecture) = match runtime {
        Runtime::Linux64 => (BinaryFormat::Elf, Architecture::X86_64),
        Runtime::Linux32 => (BinaryFormat::Elf, Architecture::I386),
        Runtime::Windows => (BinaryFormat::Coff, Architecture::X86_64),
    };
    let mut object = Object::new(format, architecture, Endianness::Little);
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
    if format == BinaryFormat::Elf {
        // Without this section, the stack would be executable.
        object.add_section(Vec::new(), ".note.GNU-stack".into(), SectionKind::Other);
    }
    Some(object.write().expect("the object is well formed"))
}
