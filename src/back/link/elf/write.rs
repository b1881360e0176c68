//! Step four: writing the executable. Linux reads its segments, and tools read its sections.

use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use object::{Endianness, elf};

use super::LinkError;
use super::layout::{BASE_ADDRESS, BSS, GOT, Layout, PAGE_BYTES};
use super::symbols::Symbols;

pub fn executable(layout: &Layout, symbols: &Symbols) -> Result<Vec<u8>, LinkError> {
    let segments = segments(layout);
    let definitions = || symbols.locals.iter().chain(symbols.globals.values());
    let mut file = Vec::new();
    let mut writer = Writer::new_single_phase(Endianness::Little, layout.is_64_bit, &mut file);
    writer.write_file_header(&FileHeader {
        e_type: elf::ET_EXEC,
        e_machine: if layout.is_64_bit { elf::EM_X86_64 } else { elf::EM_386 },
        e_entry: layout.address(symbols.global("_start")?),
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
            section: Some(definition.place.section as u32 + 1),
            st_info: definition.info,
            st_value: layout.address(definition.place),
            st_size: definition.size,
            st_other: Default::default(),
            st_shndx: Default::default(),
        });
    }

    let sections = layout.sections.iter();
    let names: Vec<_> = sections.map(|it| writer.add_section_name(it.name.as_bytes())).collect();
    writer.write_shstrtab()?;
    writer.write_null_section_header();
    for (index, section) in layout.sections.iter().enumerate() {
        writer.write_section_header(&SectionHeader {
            sh_name: writer.section_name_offset(Some(names[index])),
            sh_type: if index == BSS { elf::SHT_NOBITS } else { elf::SHT_PROGBITS },
            sh_flags: section.flags,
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

    // Only now is all that the headers say known.
    let mut headers = Vec::new();
    writer.write_headers_to(&mut headers, &segments)?;
    file[..headers.len()].copy_from_slice(&headers);
    Ok(file)
}

/// One segment holds the code, and one the data. The third is empty, and asks for a stack that cannot be executed.
fn segments(layout: &Layout) -> [ProgramHeader; 3] {
    let segment = |p_type, p_flags, p_offset, p_vaddr, [p_filesz, p_memsz]: [u64; 2]| {
        let (p_paddr, p_align) = (p_vaddr, PAGE_BYTES);
        ProgramHeader { p_type, p_flags, p_offset, p_vaddr, p_paddr, p_filesz, p_memsz, p_align }
    };
    let (first, bss) = (&layout.sections[GOT], &layout.sections[BSS]);
    let data_bytes = bss.file_offset - first.file_offset;
    let data_sizes = [data_bytes, data_bytes + bss.size];
    [
        segment(elf::PT_LOAD, elf::PF_R | elf::PF_X, 0, BASE_ADDRESS, [first.file_offset; 2]),
        segment(elf::PT_LOAD, elf::PF_R | elf::PF_W, first.file_offset, first.address, data_sizes),
        segment(elf::PT_GNU_STACK, elf::PF_R | elf::PF_W, 0, 0, [0; 2]),
    ]
}

impl From<object::write::Error> for LinkError {
    fn from(error: object::write::Error) -> LinkError {
        LinkError::Unsupported(format!("this executable ({error})"))
    }
}
