//! This module gives a program a stack with room for its deepest recursion.

use crate::os;

/// This much stack is added for the runtime's own calls, and for those that do not count towards
/// the depth.
const SPARE_BYTES: u64 = 8 << 20;

/// Gives the size of a stack for calls that need at most `frame_bytes` at each level.
#[inline(never)]
pub fn bytes_for(max_depth: u32, frame_bytes: u32) -> u64 {
    let wanted = (u64::from(max_depth) + 1) * u64::from(frame_bytes) + SPARE_BYTES;
    wanted.min(os::max_stack_bytes())
}

/// Calls `then` on a new stack. It returns only if there is no room for one.
#[inline(never)]
pub fn move_to_new(mut bytes: u64, then: extern "C" fn() -> !) {
    // The estimate is generous, so under a cap on memory a smaller stack will most likely do.
    while bytes >= SPARE_BYTES {
        os::move_to_new_stack(bytes, then);
        bytes /= 2;
    }
}
