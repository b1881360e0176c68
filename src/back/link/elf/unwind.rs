//! The index of the unwind tables. A debugger reads `.eh_frame` whole, but `perf` walks a stack
//! only if `.eh_frame_hdr` lets it search by address.

use gimli::{BaseAddresses, CieOrFde, EhFrame, LittleEndian, UnwindSection};

use super::layout::Layout;
use super::sections::{EH_FRAME, EH_FRAME_HDR};

/// An entry of the index has 8 bytes, and the table that it leads to has at least 16.
pub fn room_for_index(table_bytes: u64) -> u64 {
    12 + table_bytes / 2
}

/// The addresses must have been relocated. A table that cannot be read is left out.
pub fn write_index(layout: &mut Layout) {
    let (tables, base) = (layout.section(EH_FRAME), layout.section(EH_FRAME_HDR).address);
    let mut frames = EhFrame::new(&tables.bytes, LittleEndian);
    frames.set_address_size(layout.pointer_bytes() as u8);
    let bases = BaseAddresses::default().set_eh_frame(tables.address);
    let (mut entries, mut functions) = (frames.entries(&bases), Vec::new());
    while let Ok(Some(entry)) = entries.next() {
        if let CieOrFde::Fde(partial) = entry
            && let Ok(table) = partial.parse(EhFrame::cie_from_offset)
        {
            functions.push([table.initial_address(), tables.address + table.offset() as u64]);
        }
    }
    functions.sort();

    // The version, and how the three kinds of number that follow are written.
    let mut index = vec![1, 0x1B, 0x03, 0x3B];
    let heading = [tables.address.wrapping_sub(base + 4), functions.len() as u64];
    let offsets = functions.into_iter().flatten().map(|address| address.wrapping_sub(base));
    index.extend(heading.into_iter().chain(offsets).flat_map(|it| (it as u32).to_le_bytes()));
    let room = &mut layout.section_mut(EH_FRAME_HDR).bytes;
    room.iter_mut().zip(index).for_each(|(place, byte)| *place = byte);
}
