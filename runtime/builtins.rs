//! LLVM calls these functions unasked, where a C compiler would rely on libc and libgcc.
//!
//! The loops here are volatile so that the optimizer cannot turn them into calls of themselves.

use crate::Word;

/// x86 copies or fills a block with one instruction. Below this many bytes, a loop is done before
/// that instruction has got going.
const LONG_BYTES: usize = 256;

unsafe extern "C" {
    fn tiny_copy_long(to: *mut u8, from: *const u8, count: Word) -> *mut u8;
    fn tiny_fill_long(to: *mut u8, byte: i32, count: Word) -> *mut u8;
}

/// This is several bytes that move together, at any address.
#[repr(C, packed)]
struct Unaligned<T>(T);

/// # Safety
/// Both blocks must have `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, count: Word) -> *mut u8 {
    // SAFETY: the caller makes the same promise.
    unsafe { memmove(to, from, count) }
}

/// # Safety
/// Both blocks must have `count` bytes. They may overlap.
#[unsafe(no_mangle)]
#[inline(never)]
unsafe extern "C" fn memmove(to: *mut u8, from: *const u8, count: Word) -> *mut u8 {
    let length = count as usize;
    let words = 0..length / 8;
    let last_bytes = words.end * 8..length;
    // SAFETY: the caller promises `count` bytes at each, and both ranges lie within them.
    unsafe {
        let move_word = |index| copy(from.cast::<Unaligned<u64>>(), to.cast(), index);
        let move_byte = |index| copy(from, to, index);
        if length >= LONG_BYTES && to.addr().abs_diff(from.addr()) >= length {
            return tiny_copy_long(to, from, count);
        } else if to.addr() < from.addr() {
            words.for_each(move_word);
            last_bytes.for_each(move_byte);
        } else {
            // Going backwards reads each byte before it is overwritten.
            last_bytes.rev().for_each(move_byte);
            words.rev().for_each(move_word);
        }
    }
    to
}

/// # Safety
/// The block must have `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut u8, byte: i32, count: Word) -> *mut u8 {
    let length = count as usize;
    let word = u64::from_ne_bytes([byte as u8; 8]);
    // SAFETY: the caller promises `count` bytes, and both ranges lie within them.
    unsafe {
        if length >= LONG_BYTES {
            return tiny_fill_long(to, byte, count);
        }
        let words = to.cast::<Unaligned<u64>>();
        (0..length / 8).for_each(|index| words.add(index).write_volatile(Unaligned(word)));
        (length / 8 * 8..length).for_each(|index| to.add(index).write_volatile(byte as u8));
    }
    to
}

/// # Safety
/// Both arrays must have an element `index`.
unsafe fn copy<T>(from: *const T, to: *mut T, index: usize) {
    // SAFETY: the caller promises both elements.
    unsafe { to.add(index).write_volatile(from.add(index).read()) }
}

/// # Safety
/// Both blocks must have `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const u8, right: *const u8, count: Word) -> i32 {
    // SAFETY: the caller promises `count` bytes at each.
    let byte = |block: *const u8, index| i32::from(unsafe { block.add(index).read_volatile() });
    let mut differences = (0..count as usize).map(|index| byte(left, index) - byte(right, index));
    differences.find(|&difference| difference != 0).unwrap_or(0)
}

/// # Safety
/// Both blocks must have `count` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn bcmp(left: *const u8, right: *const u8, count: Word) -> i32 {
    // SAFETY: the caller makes the same promise.
    unsafe { memcmp(left, right, count) }
}

/// # Safety
/// The text must end in a zero byte.
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn strlen(text: *const u8) -> Word {
    // SAFETY: reading stops at the zero byte that the caller promises.
    (0..).take_while(|&index| unsafe { text.add(index).read_volatile() } != 0).count() as Word
}

/// A 32-bit processor has no instructions for 64-bit numbers. LLVM always calls a function to
/// divide them, and at `-Oz` also to shift them. The names are libgcc's.
#[cfg(platform = "linux32")]
mod wide {
    unsafe extern "C" {
        /// Divides with the processor's instruction, which traps unless the quotient fits.
        fn tiny_divide_narrow(dividend: u64, divisor: u32) -> u32;
    }

    #[unsafe(no_mangle)]
    extern "C" fn __ashldi3(value: u64, count: u32) -> u64 {
        value.wrapping_shl(count)
    }

    #[unsafe(no_mangle)]
    extern "C" fn __lshrdi3(value: u64, count: u32) -> u64 {
        value.wrapping_shr(count)
    }

    #[unsafe(no_mangle)]
    extern "C" fn __ashrdi3(value: i64, count: u32) -> i64 {
        value.wrapping_shr(count)
    }

    #[unsafe(no_mangle)]
    extern "C" fn __muldi3(left: i64, right: i64) -> i64 {
        left.wrapping_mul(right)
    }

    #[unsafe(no_mangle)]
    extern "C" fn __mulodi4(left: i64, right: i64, overflowed: &mut i32) -> i64 {
        let product = left.wrapping_mul(right);
        // `overflowing_mul` is no use here, since LLVM could turn it into a call of this function.
        let is_exact = match left {
            0 => true,
            -1 => right != i64::MIN,
            _ => __divdi3(product, left) == right,
        };
        *overflowed = (!is_exact).into();
        product
    }

    #[unsafe(no_mangle)]
    #[inline(never)]
    extern "C" fn __udivdi3(mut dividend: u64, divisor: u64) -> u64 {
        if let Ok(divisor @ 1..) = u32::try_from(divisor) {
            // This is long division with two digits of 32 bits each.
            let (high, low) = ((dividend >> 32) as u32, dividend as u32);
            let rest = u64::from(high % divisor) << 32 | u64::from(low);
            // SAFETY: the upper half of `rest` is less than the divisor, so the quotient fits.
            let low_quotient = unsafe { tiny_divide_narrow(rest, divisor) };
            return u64::from(high / divisor) << 32 | u64::from(low_quotient);
        }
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

    #[unsafe(no_mangle)]
    extern "C" fn __divdi3(dividend: i64, divisor: i64) -> i64 {
        let magnitude = __udivdi3(dividend.unsigned_abs(), divisor.unsigned_abs()) as i64;
        if (dividend < 0) == (divisor < 0) { magnitude } else { magnitude.wrapping_neg() }
    }

    #[unsafe(no_mangle)]
    extern "C" fn __moddi3(dividend: i64, divisor: i64) -> i64 {
        dividend.wrapping_sub(__divdi3(dividend, divisor).wrapping_mul(divisor))
    }
}
