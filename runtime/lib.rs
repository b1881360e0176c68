//! The runtime of compiled programs. It does not allocate, and only its hosted form needs libc.
//!
//! `build/runtime.rs` compiles it once for each value of the `platform` setting. The hosted runtime is
//! compiled for tinyc's own host. The static ones are all compiled as x86-64 code,
//! since no other `core` need be installed. `build/retarget.rs` moves that bitcode to the real target.
//! So nothing here may depend on the width of a pointer: static data holds no pointers, and what
//! crosses to assembly, to the system or to the program is a [`Word`] or has a fixed width.
//!
//! Enums need care too. If one variant has a number where another has a pointer, the optimizer may
//! copy both as a pointer, and on a 32-bit target that loses half of the number.

#![no_std]
#![warn(clippy::undocumented_unsafe_blocks)]

#[cfg(any(platform = "linux64", platform = "windows"))]
mod avx;
#[cfg(not(platform = "hosted"))]
mod builtins;
mod constants;
mod crash;
mod evaluation;
mod exports;
#[cfg_attr(platform = "windows", path = "os/windows.rs")]
#[cfg_attr(platform = "hosted", path = "os/posix/mod.rs")]
#[cfg_attr(any(platform = "linux64", platform = "linux32"), path = "os/linux.rs")]
mod os;
#[allow(unused_imports, dead_code, reason = "the interpreters use the rest")]
mod portable;
mod process;
mod script;
mod stack;
#[cfg(not(platform = "hosted"))]
mod wide;

/// An integer as wide as the target's pointers.
#[cfg(platform = "linux32")]
type Word = u32;
#[cfg(not(platform = "linux32"))]
type Word = u64;

// rustc can only assemble for the host. `build/retarget.rs` adds the assembly of other platforms.
#[cfg(platform = "linux64")]
core::arch::global_asm!(
    include_str!("asm/linux64.s"),
    include_str!("asm/library64.s"),
    options(att_syntax, raw)
);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    crash::stop(b"internal error in tinyc's runtime; please report it")
}
