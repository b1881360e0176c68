//! How much memory this process may have, and what happens when it runs out.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::io;

use super::process::exit_at_once;
use super::streams::print_error;
use crate::base::status::Status;

/// Exits with a plain message, without allocating.
pub fn exhausted() -> ! {
    print_error(
        "error: out of memory\n  = help: `ulimit -v` and `ulimit -d` show any caps on it\n",
    );
    exit_at_once(Status::Failure.code().into())
}

/// Probes the system's allocator directly, since a failure in ours ends the command.
pub fn has_room_for(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the size is not 0, and the block is freed with the layout that it was made with.
    unsafe {
        let block = black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

/// Exits if the last system call failed for lack of memory. A library that aborts or panics for
/// that reason has not met a bug.
pub fn exit_if_exhausted() {
    if io::Error::last_os_error().kind() == io::ErrorKind::OutOfMemory {
        exhausted();
    }
}

/// LLVM aborts when it runs out of memory and has no hook for that, so catch the abort.
pub(super) fn report_exhaustion_in_libraries() {
    #[cfg(unix)]
    {
        extern "C" fn on_abort(_: i32) {
            const PROBE_BYTES: usize = 4 << 20;
            let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
            // C++ does not always leave the reason in `errno`, so this asks the system once more.
            // SAFETY: the mapping is new, and nothing uses it.
            unsafe {
                libc::mmap(std::ptr::null_mut(), PROBE_BYTES, libc::PROT_WRITE, flags, -1, 0)
            };
            // If the handler returns, the abort takes its usual course.
            exit_if_exhausted();
        }
        // SAFETY: the handler makes only system calls, which are safe at any time.
        unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as usize) };
    }
}

/// The machine's memory, or the cap that `ulimit` sets if that is lower.
#[cfg(unix)]
pub fn limit() -> usize {
    use rustix::process::{Resource, getrlimit};

    // SAFETY: `sysconf` takes no pointers.
    let pages = unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) } as u64;
    let installed = pages.saturating_mul(rustix::param::page_size() as u64);
    let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    let least = caps.into_iter().flatten().fold(installed, u64::min);
    usize::try_from(least).unwrap_or(usize::MAX)
}

/// Windows has no such caps, so assume an ordinary laptop.
#[cfg(not(unix))]
pub fn limit() -> usize {
    usize::try_from(8u64 << 30).unwrap_or(usize::MAX)
}
