//! Step one: joining the sections of the objects, and giving each an address.
//!
//! ```text
//! read and execute:  headers  .text  .eh_frame  .eh_frame_hdr  .rodata
//! read and write:    .data  .fini_array  .got  .init_array  .bss
//! not loaded:        .debug_…
//! ```

use std::collections::BTreeSet;

use object::{Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionIndex, SymbolIndex};
use rustc_hash::FxHashMap;

use super::formula::{Formula, Target};
use super::sections::{self, BSS, EH_FRAME, EH_FRAME_HDR, GOT, Kind, Output};
use super::{Input, LinkError, unwind};
use crate::back::link::PAGE_BYTES;

/// The address at which x86 Linux programs are usually loaded.
pub const BASE_ADDRESS: u64 = 0x40_0000;
/// Room for the file's header and the table of segments.
const HEADER_BYTES: u64 = 0x140;

/// The three maps are keyed by the index of an input, and an item in it.
#[derive(Default)]
pub struct Layout<'a> {
    pub is_64_bit: bool,
    /// In the order of the file.
    pub sections: Vec<Section<'a>>,
    /// Where each section went, unless it was dropped.
    places: FxHashMap<(usize, SectionIndex), Place>,
    /// A common symbol has no section, and leaves it to the linker to find it room.
    commons: FxHashMap<(usize, SymbolIndex), Place>,
    /// A slot in the global offset table for each symbol that is reached through one.
    got_slots: FxHashMap<(usize, RelocationTarget), Place>,
}

/// A section of the executable.
pub struct Section<'a> {
    pub kind: Kind,
    pub name: &'a str,
    pub alignment: u64,
    pub size: u64,
    /// Empty for [`Kind::Zeros`].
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

impl<'a> Layout<'a> {
    pub fn new(inputs: &[Input<'a>]) -> Result<Layout<'a>, LinkError> {
        let mut parts = Vec::new();
        for (number, input) in inputs.iter().enumerate() {
            for section in input.sections() {
                parts.extend(sections::output_for(&section)?.map(|to| (to, number, section)));
            }
        }
        parts.sort_by_key(|(.., section)| section.name().map(sections::priority).ok());
        let outputs: BTreeSet<_> =
            parts.iter().map(|part| part.0).chain([EH_FRAME, EH_FRAME_HDR, GOT, BSS]).collect();
        let sections = outputs.into_iter().map(Section::new).collect();
        let mut layout = Layout { is_64_bit: inputs[0].is_64(), sections, ..Layout::default() };

        for (output, number, section) in parts {
            // A debugger would take padding in `.eh_frame` for its end.
            let alignment = if output == EH_FRAME { 4 } else { section.align() };
            let place = layout.append(output, section.data()?, section.size(), alignment);
            layout.places.insert((number, section.index()), place);
            for (_, relocation) in section.relocations() {
                if Formula::of(&relocation, &inputs[number])?.target == Target::Slot {
                    layout.add_got_slot(number, relocation.target());
                }
            }
        }
        for (number, input) in inputs.iter().enumerate() {
            for symbol in input.symbols().filter(|symbol| symbol.is_common()) {
                // In place of an address, such a symbol has its alignment.
                let place = layout.append(BSS, &[], symbol.size(), symbol.address());
                layout.commons.insert((number, symbol.index()), place);
            }
        }
        layout.append(EH_FRAME_HDR, &[], unwind::room_for_index(layout.section(EH_FRAME).size), 4);
        layout.assign_addresses();
        Ok(layout)
    }

    pub fn place_of_section(&self, input: usize, section: SectionIndex) -> Option<Place> {
        self.places.get(&(input, section)).copied()
    }

    /// Where a symbol's own object defines it, if it does.
    pub fn place_of_symbol(&self, input: usize, symbol: &object::Symbol) -> Option<Place> {
        let Some(section) = symbol.section_index() else {
            return self.commons.get(&(input, symbol.index())).copied();
        };
        let start = self.place_of_section(input, section)?;
        Some(Place { offset: start.offset.wrapping_add(symbol.address()), ..start })
    }

    pub fn got_slot(&self, input: usize, symbol: RelocationTarget) -> Place {
        self.got_slots[&(input, symbol)]
    }

    pub fn address(&self, place: Place) -> u64 {
        self.sections[place.section].address.wrapping_add(place.offset)
    }

    pub fn section(&self, output: Output) -> &Section<'a> {
        &self.sections[self.index(output)]
    }

    pub fn section_mut(&mut self, output: Output) -> &mut Section<'a> {
        let index = self.index(output);
        &mut self.sections[index]
    }

    /// The address at which the sections of this kind, and of those before it, end.
    pub fn end_of(&self, kind: Kind) -> u64 {
        let last = self.sections.iter().rfind(|section| section.kind <= kind);
        last.map_or(BASE_ADDRESS, |section| section.address + section.size)
    }

    pub fn pointer_bytes(&self) -> usize {
        if self.is_64_bit { 8 } else { 4 }
    }

    fn index(&self, output: Output) -> usize {
        self.sections.partition_point(|section| (section.kind, section.name) < output)
    }

    /// Adds `size` bytes to a section. Those that `bytes` lacks are zeros.
    fn append(&mut self, output: Output, bytes: &[u8], size: u64, alignment: u64) -> Place {
        const NO_OPERATION: u8 = 0x90;
        let index = self.index(output);
        let section = &mut self.sections[index];
        let offset = section.size.next_multiple_of(alignment.max(1));
        section.size = offset + size;
        section.alignment = section.alignment.max(alignment);
        if section.kind != Kind::Zeros {
            let padding = if section.kind == Kind::Code { NO_OPERATION } else { 0 };
            section.bytes.resize(offset as usize, padding);
            section.bytes.extend(bytes);
            section.bytes.resize(section.size as usize, 0);
        }
        Place { section: index, offset }
    }

    fn add_got_slot(&mut self, input: usize, symbol: RelocationTarget) {
        if !self.got_slots.contains_key(&(input, symbol)) {
            let size = self.pointer_bytes() as u64;
            let slot = self.append(GOT, &[], size, size);
            self.got_slots.insert((input, symbol), slot);
        }
    }

    fn assign_addresses(&mut self) {
        let (mut file_end, mut memory_end) = (HEADER_BYTES, 0);
        for section in &mut self.sections {
            // A page is either writable or not, so the data is loaded one page further on.
            let base = BASE_ADDRESS + if section.kind == Kind::Data { PAGE_BYTES } else { 0 };
            let aligned = |position: u64| position.next_multiple_of(section.alignment);
            (section.address, section.file_offset) = match section.kind {
                Kind::Code | Kind::Constants | Kind::Data => {
                    (aligned(base + file_end), aligned(base + file_end) - base)
                }
                Kind::Zeros => (aligned(memory_end), file_end),
                Kind::Debug => (0, aligned(file_end)),
            };
            file_end = section.file_offset + section.bytes.len() as u64;
            memory_end = section.address + section.size;
        }
    }
}

impl Section<'_> {
    fn new((kind, name): Output<'_>) -> Section<'_> {
        Section { kind, name, alignment: 1, size: 0, bytes: vec![], file_offset: 0, address: 0 }
    }
}
