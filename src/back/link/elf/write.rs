//! Step four: writing the executable. Linux reads its segments, and tools read its sections.

use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use object::{Endianness, elf};

use super::LinkError;
use super::layout::{BASE_ADDRESS, Layout};
use super::sections::{EH_FRAME_HDR, Kind};
use super::symbols::Symbols;
use crate::back::link::PAGE_BYTES;

pub fn executable(
    layout: &Layout,
    symbols: &Symbols,
    has_executable_stack: bool,
) -> Result<Vec<u8>, LinkError> {
    let segments = segments(layout, has_executable_stack);
    let definitions = || symbols.locals.iter().chain(symbols.globals.values());
    let mut file = Vec::new();
    let mut writer = Writer::new_single_phase(Endianness::Little, layout.is_64_bit, &mut file);
    writer.write_file_header(&FileHeader {
        e_type: elf::ET_EXEC,
        e_machine: if layout.is_64_bit { elf::EM_X86_64 } else { elf::EM_386 },
        e_entry: symbols.global("_start", layout).expect("the runtime has an entry"),
        ..FileHeader::default()
    })?;
    writer.write_program_headers_placeholder(segments.len() as u32);
    for section in &layout.sections {
        writer.pad_until(section.file_offset);
        writer.write(&section.bytes);
    }

    let names: Vec<_> = definitions().map(|it| writer.add_string(it.name.as_bytes())).collect();
    writer.write_strtab()?;
    writer.write_null_symbol();
    for (definition, name) in definitions().zip(names) {
        writer.write_symbol(&Sym {
            st_name: writer.string_offset(Some(name)),
            // The table of sections starts with an empty entry.
            section: definition.section.map(|index| index as u32 + 1),
            st_info: definition.info,
            st_value: definition.address,
            st_size: definition.size,
            st_other: Default::default(),
            st_shndx: elf::SHN_ABS,
        });
    }

    let sections = layout.sections.iter();
    let names: Vec<_> = sections.map(|it| writer.add_section_name(it.name.as_bytes())).collect();
    writer.write_shstrtab()?;
    writer.write_null_section_header();
    for (index, section) in layout.sections.iter().enumerate() {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(names[index])),
            sh_type: match (section.kind, section.name) {
                (Kind::Zeros, _) => elf::SHT_NOBITS,
                (_, ".preinit_array") => elf::SHT_PREINIT_ARRAY,
                (_, ".init_array") => elf::SHT_INIT_ARRAY,
                (_, ".fini_array") => elf::SHT_FINI_ARRAY,
                _ => elf::SHT_PROGBITS,
            },
            sh_flags: match section.kind {
                Kind::Code => elf::SHF_ALLOC | elf::SHF_EXECINSTR,
                Kind::Constants => elf::SHF_ALLOC,
                Kind::Data | Kind::Zeros => elf::SHF_ALLOC | elf::SHF_WRITE,
                Kind::Debug => Default::default(),
            },
            sh_addr: section.address,
            sh_offset: section.file_offset,
            sh_size: section.size,
            sh_addralign: section.alignment,
            ..SectionHeader::default()
        });
    }
    writer.write_strtab_section_header();
    writer.write_symtab_section_header(symbols.locals.len() as u32 + 1);
    writer.write_shstrtab_section_header();

    // The headers come first in the file, but their contents are known only now.
    let mut headers = Vec::new();
    writer.write_headers_to(&mut headers, &segments)?;
    file[..headers.len()].copy_from_slice(&headers);
    Ok(file)
}

/// One segment holds the code, and one the data. The third shows where the index of the unwind
/// tables is. The last is empty, and sets the stack's permissions.
fn segments(layout: &Layout, has_executable_stack: bool) -> [ProgramHeader; 4] {
    let segment = |p_type, p_flags, p_offset, p_vaddr, [p_filesz, p_memsz]: [u64; 2]| {
        let (p_paddr, p_align) = (p_vaddr, PAGE_BYTES);
        ProgramHeader { p_type, p_flags, p_offset, p_vaddr, p_paddr, p_filesz, p_memsz, p_align }
    };
    let code_bytes = layout.end_of(Kind::Constants) - BASE_ADDRESS;
    let data = layout.sections.iter().find(|it| it.kind == Kind::Data).expect("`.got` is data");
    let data_sizes = [Kind::Data, Kind::Zeros].map(|kind| layout.end_of(kind) - data.address);
    let index = layout.section(EH_FRAME_HDR);
    let writable = elf::PF_R | elf::PF_W;
    let stack = if has_executable_stack { writable | elf::PF_X } else { writable };
    [
        segment(elf::PT_LOAD, elf::PF_R | elf::PF_X, 0, BASE_ADDRESS, [code_bytes; 2]),
        segment(elf::PT_LOAD, writable, data.file_offset, data.address, data_sizes),
        segment(elf::PT_GNU_EH_FRAME, elf::PF_R, index.file_offset, index.address, [index.size; 2]),
        segment(elf::PT_GNU_STACK, stack, 0, 0, [0; 2]),
    ]
}

impl From<object::write::Error> for LinkError {
    fn from(error: object::write::Error) -> LinkError {
        LinkError::Unsupported(format!("this executable ({error})"))
    }
}
