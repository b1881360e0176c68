//! `memmove`, `memset` and the like. LLVM emits calls to them, and there is no libc.
//! `asm/library*.s` exports them under libc's names.
//!
//! The loops are volatile, or the optimizer would turn each into a call of itself.

use crate::Word;

/// x86 copies or fills a block with one `rep` instruction, which is slow to start. Below this many
/// bytes, a loop wins.
const LONG_BYTES: usize = 256;

unsafe extern "C" {
    fn tiny_copy_long(to: *mut u8, from: *const u8, count: Word) -> *mut u8;
    fn tiny_fill_long(to: *mut u8, byte: i32, count: Word) -> *mut u8;
}

/// A value that may lie at any address.
#[repr(C, packed)]
struct Unaligned<T>(T);

/// # Safety
/// Both blocks must have `count` bytes. They may overlap.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_memmove(to: *mut u8, from: *const u8, count: Word) -> *mut u8 {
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
unsafe extern "C" fn tiny_memset(to: *mut u8, byte: i32, count: Word) -> *mut u8 {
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
unsafe extern "C" fn tiny_memcmp(left: *const u8, right: *const u8, count: Word) -> i32 {
    // SAFETY: the caller promises `count` bytes at each.
    let byte = |block: *const u8, index| i32::from(unsafe { block.add(index).read_volatile() });
    let mut differences = (0..count as usize).map(|index| byte(left, index) - byte(right, index));
    differences.find(|&difference| difference != 0).unwrap_or(0)
}

/// # Safety
/// The text must end in a zero byte.
#[unsafe(no_mangle)]
#[inline(never)]
pub unsafe extern "C" fn tiny_strlen(text: *const u8) -> Word {
    // SAFETY: reading stops at the zero byte that the caller promises.
    (0..).take_while(|&index| unsafe { text.add(index).read_volatile() } != 0).count() as Word
}
