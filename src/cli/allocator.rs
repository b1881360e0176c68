//! Memory for the trees of very large programs.

use std::alloc::{GlobalAlloc, Layout, System};

const PAGE_BYTES: usize = 4 << 10;
const LARGE_BYTES: usize = 4 << 20;

/// The system's allocator, asking for huge pages under large blocks. With small pages, a quarter of
/// the time to check a million statements goes on page faults.
pub struct HugePages;

// SAFETY: every block is `System`'s, and advice changes no byte of it.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above.
        advised(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn advised(block: *mut u8, bytes: usize) -> *mut u8 {
    if bytes >= LARGE_BYTES && !block.is_null() {
        let before = block.addr() % PAGE_BYTES;
        // SAFETY: these pages are mapped, as the block lies in them.
        unsafe {
            libc::madvise(block.wrapping_sub(before).cast(), before + bytes, libc::MADV_HUGEPAGE)
        };
    }
    block
}
