//! Copying with 32-byte vectors, which `memmove` may do even in a program for plain x86-64.

use core::arch::asm;
use core::arch::x86_64::__cpuid;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

pub const VECTOR_BYTES: usize = 32;
pub const STEP_BYTES: usize = 2 * VECTOR_BYTES;

/// Asks only once, since `cpuid` takes microseconds in a virtual machine.
pub fn is_present() -> bool {
    const UNKNOWN: u8 = 2;
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    if ANSWER.load(Relaxed) == UNKNOWN {
        ANSWER.store(ask().into(), Relaxed);
    }
    ANSWER.load(Relaxed) == 1
}

/// The processor must have AVX, and the system must save its registers.
fn ask() -> bool {
    const AVX_AND_XGETBV: u32 = 1 << 28 | 1 << 27;
    const XMM_AND_YMM: u32 = 0b110;
    if __cpuid(1).ecx & AVX_AND_XGETBV != AVX_AND_XGETBV {
        return false;
    }
    let saved: u32;
    // SAFETY: the instruction exists, and only reads a register.
    unsafe { asm!("xgetbv", in("ecx") 0, out("eax") saved, out("edx") _) };
    saved & XMM_AND_YMM == XMM_AND_YMM
}

/// # Safety
/// AVX must be present, and both blocks must have `STEP_BYTES`.
#[inline(always)]
pub unsafe fn copy(to: *mut u8, from: *const u8) {
    // SAFETY: the caller promises that.
    unsafe {
        asm!(
            "vmovdqu ymm0, [{from}]",
            "vmovdqu ymm1, [{from} + 32]",
            "vmovdqu [{to}], ymm0",
            "vmovdqu [{to} + 32], ymm1",
            to = in(reg) to, from = in(reg) from, out("xmm0") _, out("xmm1") _, options(nostack),
        )
    }
}

/// Without this, the SSE code that follows would be slow on Intel's processors.
///
/// # Safety
/// AVX must be present.
#[inline(always)]
pub unsafe fn finish() {
    // SAFETY: no caller expects the upper halves of the vector registers to be kept.
    unsafe { asm!("vzeroupper", options(nostack, nomem)) }
}
