//! Room for deep recursion. Stages recurse over trees, and trees may nest 10,000 deep.

use super::memory;

/// This is enough for any stage of the compiler, LLVM included, on the deepest tree allowed.
pub const FOR_TREES: usize = 256 << 20;

/// Runs `work` on a stack of about `bytes`. Only the part that gets used costs memory.
#[cfg(not(windows))]
pub fn with_room<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    stacker::grow(affordable(bytes), work)
}

/// On Windows only a thread's stack is free until it is used.
#[cfg(windows)]
pub fn with_room<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(affordable(bytes));
        let thread = thread.spawn_scoped(scope, work).expect("there is room for one thread");
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Runs `work`, on more stack if little is left. It is for recursion that no tree's depth bounds.
pub fn growing<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, work)
}

/// Gives `bytes`, or less if a stack of that size would crowd out the heap.
pub fn affordable(bytes: usize) -> usize {
    bytes.min(memory::limit() / 4)
}

/// An interpreter makes no further call once the stack has grown down to this address.
pub struct Floor(usize);

impl Floor {
    /// Puts the floor `red_zone` bytes above the end of the stack, or halfway if there is less room.
    pub fn leaving(red_zone: usize) -> Floor {
        let room = stacker::remaining_stack().unwrap_or(0);
        Floor(stack_address().saturating_sub(room - red_zone.min(room / 2)))
    }

    #[inline]
    pub fn is_reached(&self) -> bool {
        stack_address() < self.0
    }
}

/// Gives the address of a local variable, which tells roughly how far the stack has grown.
#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}
