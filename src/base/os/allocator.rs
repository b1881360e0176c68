//! Memory for the trees of very large programs.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, but it asks Linux for huge pages under large blocks. That spares most
/// of the page faults on a program of a million statements.
pub struct HugePages;

// SAFETY: every block comes from `System`, and advice changes no byte of it.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `System` asks of us just what we ask of our caller.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `System` asks of us just what we ask of our caller.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the block came from `System`, with this layout.
        advised(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

#[cfg(target_os = "linux")]
fn advised(block: *mut u8, bytes: usize) -> *mut u8 {
    const LARGE_BYTES: usize = 4 << 20;
    if bytes >= LARGE_BYTES && !block.is_null() {
        let before = block.addr() % rustix::param::page_size();
        let first_page = block.wrapping_sub(before).cast();
        // SAFETY: these pages are mapped, since the block lies in them.
        unsafe { libc::madvise(first_page, before + bytes, libc::MADV_HUGEPAGE) };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn advised(block: *mut u8, _bytes: usize) -> *mut u8 {
    block
}
