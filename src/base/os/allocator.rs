//! The global allocator of both commands.

use std::alloc::{GlobalAlloc, Layout, System};

use super::memory;

/// The system's allocator with two additions. Running out of memory gives a plain message, and
/// large blocks get huge pages, which spares most page faults on a very large program.
pub struct Allocator;

// SAFETY: every block comes from `System`, and advice changes no byte of it.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `System` asks of us just what we ask of our caller.
        advised(or_exit(unsafe { System.alloc(layout) }), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: `System` asks of us just what we ask of our caller.
        or_exit(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: the block came from `System`, with this layout.
        advised(or_exit(unsafe { System.realloc(block, layout, bytes) }), bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from `System`, with this layout.
        unsafe { System.dealloc(block, layout) }
    }
}

fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() { memory::exhausted() } else { block }
}

fn advised(block: *mut u8, bytes: usize) -> *mut u8 {
    const LARGE_BYTES: usize = 4 << 20;
    if bytes >= LARGE_BYTES {
        ask_for_huge_pages(block, bytes);
    }
    block
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(block: *mut u8, bytes: usize) {
    let before = block.addr() % rustix::param::page_size();
    let first_page = block.wrapping_sub(before).cast();
    // SAFETY: these pages are mapped, since the block lies in them.
    unsafe { libc::madvise(first_page, before + bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_block: *mut u8, _bytes: usize) {}
