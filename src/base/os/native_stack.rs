//! Room for deep recursion. Stages recurse over trees, and trees may nest 10,000 deep.

use super::memory;

/// Enough for any stage of the compiler, LLVM included, on the deepest tree allowed.
pub const FOR_TREES: usize = 256 << 20;

/// Runs `work` on a stack of about `bytes`. Only the part that gets used costs memory.
#[cfg(not(windows))]
pub fn with_room<T: Send>(bytes: usize, work: impl FnOnce() -> T + Send) -> T {
    stacker::grow(affordable(bytes), || overflow::reported(work))
}

/// Under a cap on memory the stack may be too small for a deep tree. This reports the overflow as
/// `out of memory`, where it would look like a crash.
#[cfg(not(windows))]
mod overflow {
    use std::cell::Cell;
    use std::ffi::{c_int, c_void};
    use std::mem::zeroed;
    use std::ptr::null_mut;
    use std::sync::OnceLock;

    /// A fault this close to the end of the stack is an overflow.
    const NEAR_BYTES: usize = 64 << 10;

    thread_local!(static STACK_END: Cell<usize> = const { Cell::new(0) });
    static EARLIER_ACTION: OnceLock<libc::sigaction> = OnceLock::new();

    pub fn reported<T>(work: impl FnOnce() -> T) -> T {
        // SAFETY: all zeros is a valid `sigaction`. Rust gives each thread a stack for signals.
        EARLIER_ACTION.get_or_init(|| unsafe {
            let (mut action, mut earlier): (libc::sigaction, _) = (zeroed(), zeroed());
            action.sa_sigaction = on_fault as *const () as usize;
            action.sa_flags = libc::SA_SIGINFO | libc::SA_ONSTACK;
            libc::sigaction(libc::SIGSEGV, &action, &mut earlier);
            earlier
        });
        let end = stacker::remaining_stack().map_or(0, |room| super::stack_address() - room);
        let outer = STACK_END.replace(end);
        let result = work();
        STACK_END.set(outer);
        result
    }

    extern "C" fn on_fault(signal: c_int, info: &libc::siginfo_t, _: *mut c_void) {
        // SAFETY: this signal comes with an address.
        let address = unsafe { info.si_addr() }.addr();
        if STACK_END.get() != 0 && address.abs_diff(STACK_END.get()) < NEAR_BYTES {
            super::memory::exhausted();
        }
        if let Some(earlier) = EARLIER_ACTION.get() {
            // SAFETY: the system gave us this action. On return the fault recurs, and goes to it.
            unsafe { libc::sigaction(signal, earlier, null_mut()) };
        }
    }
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

/// Runs `work`, on a new stack segment if little is left. For recursion that the nesting limit does
/// not bound.
pub fn growing<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 16 << 20, work)
}

/// Caps a stack's size, so that it cannot crowd out the heap.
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

/// Roughly the stack pointer.
#[inline]
fn stack_address() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}
