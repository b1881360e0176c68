//! All that depends on the operating system. The rest of the code is the same on every host.

pub mod allocator;
pub mod files;
pub mod fork;
pub mod interrupt;
#[cfg_attr(static_llvm, expect(dead_code, reason = "a linked-in LLVM needs no search"))]
pub mod llvm_search;
pub mod memory;
pub mod native_stack;
pub mod process;
pub mod streams;
pub mod supervise;
pub mod terminal;

/// The host's target triple.
pub const HOST: &str = env!("TINYC_HOST");
pub const IS_X86: bool = cfg!(any(target_arch = "x86_64", target_arch = "x86"));
/// Whether the host is x86-64 Linux, the one system on which tinyc makes and runs executables.
pub const IS_X86_LINUX: bool = cfg!(all(target_arch = "x86_64", target_os = "linux"));

/// Readies the process for a command, whatever settings it has inherited from its parent.
pub fn prepare() {
    process::reset_signals();
    memory::report_exhaustion_in_libraries();
    streams::enable_colors();
}
