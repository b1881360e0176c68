//! All that depends on the operating system. The rest of the code is the same on every host.

pub mod allocator;
pub mod files;
pub mod fork;
pub mod interrupt;
mod jumps;
#[cfg_attr(static_llvm, expect(dead_code, reason = "a linked-in LLVM needs no search"))]
pub mod llvm_search;
pub mod memory;
pub mod native_stack;
pub mod process;
#[cfg(has_hosted_runtime)]
mod runtime_abi;
pub mod streams;
pub mod supervise;
pub mod terminal;

/// The host's target triple.
pub const HOST: &str = env!("TINYC_HOST");
pub const IS_WINDOWS: bool = cfg!(windows);
/// The stand-ins for LLVM's functions are written for these processors.
pub const CAN_LOAD_LLVM: bool = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

/// Readies the process for a command, whatever settings it has inherited from its parent.
pub fn prepare() {
    process::reset_signals();
    memory::report_exhaustion_in_libraries();
    streams::enable_colors();
}
