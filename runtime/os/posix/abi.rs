//! What the runtime needs of C's headers, on 64-bit Linux and on macOS.
//!
//! The runtime is built without Cargo, so it cannot use the `libc` crate. Instead
//! `src/base/os/runtime_abi.rs` compares each item with that crate whenever tinyc is built.

use core::ffi::{c_int, c_long, c_short, c_void};

const fn either(linux: c_int, macos: c_int) -> c_int {
    if cfg!(target_os = "macos") { macos } else { linux }
}

pub const EINTR: c_int = 4;
pub const EAGAIN: c_int = either(11, 35);
pub const ENOSPC: c_int = 28;
pub const EPIPE: c_int = 32;
pub const POLLIN: c_short = 1;
pub const POLLOUT: c_short = 4;
pub const PROT_NONE: c_int = 0;
pub const PROT_READ: c_int = 1;
pub const PROT_WRITE: c_int = 2;
pub const MAP_PRIVATE: c_int = 2;
pub const MAP_ANON: c_int = either(0x20, 0x1000);
pub const MAP_NORESERVE: c_int = either(0x4000, 0x40);
pub const RLIMIT_STACK: c_int = 3;
pub const _SC_PAGESIZE: c_int = either(30, 29);
pub const _SC_PHYS_PAGES: c_int = either(85, 200);
pub const SIGILL: c_int = 4;
pub const SIGTRAP: c_int = 5;
pub const SIGBUS: c_int = either(7, 10);
pub const SIGFPE: c_int = 8;
pub const SIGSEGV: c_int = 11;
pub const SIGPIPE: c_int = 13;
pub const SIGXFSZ: c_int = 25;
pub const SIG_IGN: usize = 1;
pub const SA_SIGINFO: c_int = either(4, 0x40);
pub const SA_ONSTACK: c_int = either(0x0800_0000, 1);

#[cfg(target_os = "macos")]
pub type PollCount = u32;
#[cfg(not(target_os = "macos"))]
pub type PollCount = u64;

#[repr(C)]
pub struct Poll {
    pub fd: c_int,
    pub events: c_short,
    pub revents: c_short,
}

#[repr(C)]
#[derive(Default)]
pub struct Limit {
    pub rlim_cur: u64,
    pub rlim_max: u64,
}

#[repr(C)]
#[derive(Default)]
pub struct SignalAction {
    pub sa_sigaction: usize,
    #[cfg(target_os = "macos")]
    pub sa_mask: u32,
    #[cfg(not(target_os = "macos"))]
    pub sa_mask: [u64; 16],
    pub sa_flags: c_int,
    #[cfg(not(target_os = "macos"))]
    pub sa_restorer: usize,
}

#[repr(C)]
pub struct SignalStack {
    pub ss_sp: *mut c_void,
    #[cfg(not(target_os = "macos"))]
    pub ss_flags: c_int,
    pub ss_size: usize,
    #[cfg(target_os = "macos")]
    pub ss_flags: c_int,
}

/// The start of `siginfo_t`.
#[repr(C)]
pub struct SignalInfo {
    pub si_signo: c_int,
    pub si_errno: c_int,
    pub si_code: c_int,
    #[cfg(target_os = "macos")]
    pub sender_and_status: [c_int; 3],
    pub si_addr: usize,
}

unsafe extern "C" {
    #[cfg_attr(target_os = "macos", link_name = "__error")]
    pub safe fn __errno_location() -> *mut c_int;
    pub fn read(file: c_int, buffer: *mut u8, count: usize) -> isize;
    pub fn write(file: c_int, bytes: *const u8, count: usize) -> isize;
    pub fn poll(requests: *mut Poll, count: PollCount, milliseconds: c_int) -> c_int;
    pub safe fn isatty(file: c_int) -> c_int;
    pub fn mmap(
        at: *mut c_void,
        bytes: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    pub fn mprotect(at: *mut c_void, bytes: usize, access: c_int) -> c_int;
    pub safe fn getrlimit(resource: c_int, limit: &mut Limit) -> c_int;
    pub safe fn sysconf(name: c_int) -> c_long;
    pub fn sigaction(signal: c_int, action: &SignalAction, old: Option<&mut SignalAction>)
    -> c_int;
    pub fn sigaltstack(stack: &SignalStack, old: Option<&mut SignalStack>) -> c_int;
    pub fn strlen(text: *const u8) -> usize;
    pub safe fn atexit(work: extern "C" fn()) -> c_int;
    pub safe fn exit(status: c_int) -> !;
}
