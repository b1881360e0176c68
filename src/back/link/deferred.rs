//! Deferred mapping: large arrays are left for the runtime to map.
//!
//! If a memory limit leaves no room for an executable's zeroed globals, Linux kills it before it
//! starts, with no message. So they are cut off the last segment, and their range is written into
//! the runtime's `tiny_deferred`. They keep their addresses and their section.

use std::mem::offset_of;

use object::elf::{self, ProgramHeader32, ProgramHeader64};
use object::read::elf::{ElfFile, FileHeader, ProgramHeader};
use object::{Endianness, File, Object, ObjectSection, ObjectSymbol};

use super::PAGE_BYTES;

/// Fewer zeros than this stay in the segment. The runtime alone has about 200 KiB.
const LARGE_BYTES: u64 = 256 << 10;

/// Leaves an executable of unexpected shape, such as a stripped one, as it is.
pub fn defer_large_arrays(executable: &mut [u8]) {
    let edits = match File::parse(&*executable) {
        Ok(File::Elf32(file)) => edits(&file, offset_of!(ProgramHeader32<Endianness>, p_memsz)),
        Ok(File::Elf64(file)) => edits(&file, offset_of!(ProgramHeader64<Endianness>, p_memsz)),
        _ => None,
    };
    for (offset, bytes) in edits.into_iter().flatten() {
        executable[offset..][..bytes.len()].copy_from_slice(&bytes);
    }
}

/// The bytes to write, with their offsets in the file.
fn edits<Elf: FileHeader>(file: &ElfFile<Elf>, size_field: usize) -> Option<[(usize, Vec<u8>); 2]> {
    let endian = file.endian();
    let segments = file.elf_program_headers();
    let index = segments.iter().rposition(|segment| segment.p_type(endian) == elf::PT_LOAD)?;
    let start: u64 = segments[index].p_vaddr(endian).into();
    let cut = (start + segments[index].p_filesz(endian).into()).next_multiple_of(PAGE_BYTES);
    let end = start + segments[index].p_memsz(endian).into();
    let zeros = end.checked_sub(cut).filter(|&zeros| zeros >= LARGE_BYTES)?;

    let headers = file.elf_header().e_phoff(endian).into() as usize;
    let header = headers + index * size_of::<Elf::ProgramHeader>();
    let range = file.symbol_by_name("tiny_deferred")?;
    let section = file.section_by_index(range.section_index()?).ok()?;
    let range = section.file_range()?.0 + range.address() - section.address();
    Some([
        (header + size_field, (cut - start).to_le_bytes()[..size_of::<Elf::Word>()].to_vec()),
        (range as usize, [cut, zeros].map(u64::to_le_bytes).concat()),
    ])
}
