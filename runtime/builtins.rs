//! The functions that LLVM's code generator calls unasked.
//!
//! The copies are volatile so that the optimizer cannot turn them into calls of themselves.

use crate::Word;

/// # Safety
/// Both blocks must have `count` bytes, and must not overlap.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, count: Word) -> *mut u8 {
    for index in 0..count as usize {
        // SAFETY: the caller promises `count` bytes at each.
        unsafe { to.add(index).write_volatile(from.add(index).read()) };
    }
    to
}

/// # Safety
/// The block must have `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut u8, byte: i32, count: Word) -> *mut u8 {
    for index in 0..count as usize {
        // SAFETY: the caller promises `count` bytes.
        unsafe { to.add(index).write_volatile(byte as u8) };
    }
    to
}

/// A 32-bit processor cannot divide 64-bit numbers. Only unsigned division is asked for: by
/// number output, and by the optimizer when it counts a loop's turns.
#[cfg(platform = "linux32")]
mod division {
    #[unsafe(no_mangle)]
    #[inline(never)]
    extern "C" fn __udivdi3(mut dividend: u64, divisor: u64) -> u64 {
        let mut quotient = 0;
        for bit in (0..=divisor.leading_zeros().saturating_sub(dividend.leading_zeros())).rev() {
            if dividend >= divisor << bit {
                dividend -= divisor << bit;
                quotient |= 1 << bit;
            }
        }
        quotient
    }

    #[unsafe(no_mangle)]
    extern "C" fn __umoddi3(dividend: u64, divisor: u64) -> u64 {
        dividend - __udivdi3(dividend, divisor) * divisor
    }
}
