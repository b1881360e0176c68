//! `memmove`, `memset` and the like. LLVM emits calls to them, and there is no libc.
//! `asm/library*.s` exports them under libc's names.
//!
//! The loops are volatile, or the optimizer would turn each into a call of itself.

use core::ops::Range;

use crate::Word;
#[cfg(not(platform = "linux32"))]
use crate::avx;

/// x86 copies or fills a block with one `rep` instruction, which is slow to start. Below this many
/// bytes, a loop wins.
const LONG_BYTES: usize = 256;
/// A loop with AVX wins for longer.
const LONG_COPY_BYTES: usize = if cfg!(platform = "linux32") { LONG_BYTES } else { 4096 };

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
    // SAFETY: the caller promises `count` bytes at each, and each step moves some of those.
    unsafe {
        if length >= LONG_COPY_BYTES && to.addr().abs_diff(from.addr()) >= length {
            return tiny_copy_long(to, from, count);
        }
        let mut rest = Move { to, from, bytes: 0..length, goes_up: to.addr() < from.addr() };
        #[cfg(not(platform = "linux32"))]
        if length >= LONG_BYTES && avx::is_present() {
            // A vector that straddles two cache lines takes twice as long to store.
            let end = if rest.goes_up { to.addr().wrapping_neg() } else { to.addr() + length };
            let mut head = rest.split(end % avx::VECTOR_BYTES);
            head.finish();
            rest.in_steps(avx::STEP_BYTES, |to, from| avx::copy(to, from));
            avx::finish();
        }
        rest.finish();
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

/// The bytes that are still to be moved. They go in the order in which each is read before it is
/// overwritten.
struct Move {
    to: *mut u8,
    from: *const u8,
    bytes: Range<usize>,
    goes_up: bool,
}

impl Move {
    /// Takes away the bytes that go next. There must be so many.
    #[inline(always)]
    fn split(&mut self, count: usize) -> Move {
        let Range { start, end } = self.bytes;
        let (next, rest) = match self.goes_up {
            true => (start..start + count, start + count..end),
            false => (end - count..end, start..end - count),
        };
        self.bytes = rest;
        Move { bytes: next, ..*self }
    }

    #[inline(always)]
    fn in_steps(&mut self, size: usize, copy: impl Fn(*mut u8, *const u8)) {
        while self.bytes.len() >= size {
            let offset = self.split(size).bytes.start;
            copy(self.to.wrapping_add(offset), self.from.wrapping_add(offset));
        }
    }

    /// # Safety
    /// Both blocks must have the bytes.
    #[inline(always)]
    unsafe fn finish(&mut self) {
        type Long = Unaligned<u64>;
        // SAFETY: each step is within the bytes.
        unsafe {
            self.in_steps(8, |to, from| {
                to.cast::<Long>().write_volatile(from.cast::<Long>().read())
            });
            self.in_steps(1, |to, from| to.write_volatile(from.read()));
        }
    }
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
