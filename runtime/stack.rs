//! A stack with room for a program's deepest recursion.

use crate::os;

/// Extra room for the runtime's own calls, and for those that do not count towards the depth.
const SPARE_BYTES: u64 = 8 << 20;

static mut IS_DEPTH_LIMITED: bool = false;

/// Calls `then` on a stack for `max_depth` levels of calls, of at most `frame_bytes` each.
#[inline(never)]
pub fn run_deep(max_depth: u32, frame_bytes: u32, then: extern "C" fn() -> !) -> ! {
    // SAFETY: only one thread runs at a time.
    unsafe { IS_DEPTH_LIMITED = true };
    let wanted = (u64::from(max_depth) + 1) * u64::from(frame_bytes) + SPARE_BYTES;
    let mut bytes = wanted.min(os::max_stack_bytes());
    // The estimate is generous, so under a cap on memory a smaller stack will most likely do.
    while bytes >= SPARE_BYTES {
        os::move_to_new_stack(bytes, then);
        bytes -= bytes / 8;
    }
    then()
}

/// Whether the program has said how deep its calls can nest.
pub fn is_depth_limited() -> bool {
    // SAFETY: only one thread runs at a time.
    unsafe { IS_DEPTH_LIMITED }
}
