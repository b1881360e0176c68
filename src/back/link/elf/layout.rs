//! Step one: joining the sections of the objects, and giving each an address.
//!
//! ```text
//! read and execute:  headers  .text  .rodata  .eh_frame
//! read and write:    .got  .data  .bss
//! not loaded:        .debug_…
//! ```

use object::elf::{self, SectionFlags};
use object::{Object, ObjectSection, SectionIndex, SectionKind, SymbolIndex};
use rustc_hash::FxHashMap;

use super::LinkError;
use super::input::{Input, symbol_needing_slot};

/// The address at which x86 Linux programs are usually loaded.
pub const BASE_ADDRESS: u64 = 0x40_0000;
pub const PAGE_BYTES: u64 = 0x1000;
/// This leaves room for the file's header and the table of segments.
const HEADER_BYTES: u64 = 0x100;

pub struct Layout<'a> {
    pub is_64_bit: bool,
    /// These are in the order of the file.
    pub sections: Vec<Section<'a>>,
    /// This says where each section of each input went. Some, such as comments, are dropped.
    places: FxHashMap<(usize, SectionIndex), Place>,
    /// Each symbol that is reached through the global offset table has a slot there.
    got_slots: FxHashMap<(usize, SymbolIndex), Place>,
}

/// A section of the executable.
pub struct Section<'a> {
    pub name: &'a str,
    pub flags: SectionFlags,
    pub alignment: u64,
    pub size: u64,
    /// This stays empty for `.bss`, whose zeros take no room in the file.
    pub bytes: Vec<u8>,
    pub file_offset: u64,
    pub address: u64,
}

/// A byte of the executable, as an index into `sections` and an offset there.
#[derive(Clone, Copy)]
pub struct Place {
    pub section: usize,
    pub offset: u64,
}

const TEXT: usize = 0;
const RODATA: usize = 1;
const EH_FRAME: usize = 2;
pub const GOT: usize = 3;
const DATA: usize = 4;
pub const BSS: usize = 5;

impl<'a> Layout<'a> {
    pub fn new(inputs: &[Input<'a>]) -> Result<Layout<'a>, LinkError> {
        let writable = elf::SHF_ALLOC | elf::SHF_WRITE;
        let sections = vec![
            Section::new(".text", elf::SHF_ALLOC | elf::SHF_EXECINSTR),
            Section::new(".rodata", elf::SHF_ALLOC),
            Section::new(".eh_frame", elf::SHF_ALLOC),
            Section::new(".got", writable),
            Section::new(".data", writable),
            Section::new(".bss", writable),
        ];
        let mut layout = Layout {
            is_64_bit: inputs[0].is_64(),
            sections,
            places: FxHashMap::default(),
            got_slots: FxHashMap::default(),
        };
        for (number, input) in inputs.iter().enumerate() {
            for section in input.sections() {
                let Some(output) = layout.output_for(section.name()?, section.kind())? else {
                    continue;
                };
                // A debugger would take padding in `.eh_frame` for its end.
                let alignment = if output == EH_FRAME { 4 } else { section.align().max(1) };
                let place = layout.append(output, section.data()?, section.size(), alignment);
                layout.places.insert((number, section.index()), place);
                for (_, relocation) in section.relocations() {
                    if let Some(symbol) = symbol_needing_slot(&relocation, input) {
                        layout.add_got_slot(number, symbol);
                    }
                }
            }
        }
        layout.assign_addresses();
        Ok(layout)
    }

    pub fn place_of(&self, input: usize, section: SectionIndex) -> Option<Place> {
        self.places.get(&(input, section)).copied()
    }

    pub fn got_slot(&self, input: usize, symbol: SymbolIndex) -> Place {
        self.got_slots[&(input, symbol)]
    }

    pub fn address(&self, place: Place) -> u64 {
        self.sections[place.section].address + place.offset
    }

    pub fn pointer_bytes(&self) -> usize {
        if self.is_64_bit { 8 } else { 4 }
    }

    /// Gives the section of the executable that takes an input section, if any does.
    fn output_for(&mut self, name: &'a str, kind: SectionKind) -> Result<Option<usize>, LinkError> {
        Ok(Some(match kind {
            _ if name == ".eh_frame" => EH_FRAME,
            _ if name.starts_with(".debug_") => {
                let known = self.sections.iter().position(|section| section.name == name);
                known.unwrap_or_else(|| {
                    self.sections.push(Section::new(name, SectionFlags::default()));
                    self.sections.len() - 1
                })
            }
            SectionKind::Text => TEXT,
            SectionKind::ReadOnlyData | SectionKind::ReadOnlyString => RODATA,
            SectionKind::Data => DATA,
            SectionKind::UninitializedData => BSS,
            SectionKind::Tls | SectionKind::UninitializedTls => {
                return Err(LinkError::Unsupported("thread-local variables".into()));
            }
            _ => return Ok(None),
        }))
    }

    fn append(&mut self, output: usize, bytes: &[u8], size: u64, alignment: u64) -> Place {
        const NO_OPERATION: u8 = 0x90;
        let section = &mut self.sections[output];
        let offset = section.size.next_multiple_of(alignment);
        section.size = offset + size;
        section.alignment = section.alignment.max(alignment);
        if output != BSS {
            section.bytes.resize(offset as usize, if output == TEXT { NO_OPERATION } else { 0 });
            section.bytes.extend(bytes);
        }
        Place { section: output, offset }
    }

    fn add_got_slot(&mut self, input: usize, symbol: SymbolIndex) {
        if !self.got_slots.contains_key(&(input, symbol)) {
            let size = self.pointer_bytes();
            let slot = self.append(GOT, &[0; 8][..size], size as u64, size as u64);
            self.got_slots.insert((input, symbol), slot);
        }
    }

    fn assign_addresses(&mut self) {
        let mut end = HEADER_BYTES;
        for (index, section) in self.sections.iter_mut().enumerate() {
            section.file_offset = end.next_multiple_of(section.alignment);
            end = section.file_offset + section.bytes.len() as u64;
            section.address = match index {
                TEXT..GOT => BASE_ADDRESS + section.file_offset,
                // A page is either writable or not, so the data is loaded one page further on.
                GOT..=BSS => BASE_ADDRESS + PAGE_BYTES + section.file_offset,
                _ => 0,
            };
        }
    }
}

impl Section<'_> {
    fn new(name: &str, flags: SectionFlags) -> Section<'_> {
        Section { name, flags, alignment: 1, size: 0, bytes: vec![], file_offset: 0, address: 0 }
    }
}
