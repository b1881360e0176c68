//! Any 64-bit Linux or macOS, through its C library. This is the hosted runtime, which `cc` links.

mod abi;
mod assembly;

use core::ffi::{c_int, c_short};
use core::ops::Range;
use core::ptr::null_mut;

pub use abi::strlen;

use crate::crash::{self, Access};
use crate::portable::{Console, OutputError, STOPPED_BY_SIGNAL, Stream, System};
use crate::process::{tiny_start, with_console};
use abi::*;

const MAX_STACK_BYTES: u64 = 8 << 30;
const GUARD_BYTES: usize = 1 << 20;

/// The stack that is in use, with the guard below it.
static mut STACK: Range<usize> = 0..0;

/// The C library would call `main` itself, but the runtime must come first, and may have to call it on
/// another stack. So it takes over as the last constructor.
#[used]
#[cfg_attr(target_os = "macos", unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs"))]
#[cfg_attr(not(target_os = "macos"), unsafe(link_section = ".init_array"))]
static START: extern "C" fn() -> ! = tiny_start;

/// On Linux, the user's destructors run after all that `atexit` knows of. This one runs after them.
#[used]
#[cfg(not(target_os = "macos"))]
#[unsafe(link_section = ".fini_array.00101")]
static END: extern "C" fn() = flush_at_exit;

pub struct Streams;

impl System for Streams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        // SAFETY: the buffer has this many bytes.
        transfer(0, POLLIN, |file| unsafe { read(file, buffer.as_mut_ptr(), buffer.len()) }).ok()
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let file = if stream == Stream::Output { 1 } else { 2 };
        // SAFETY: the slice has this many bytes.
        let written =
            transfer(file, POLLOUT, |file| unsafe { write(file, bytes.as_ptr(), bytes.len()) });
        written.map_err(|error| match error {
            EPIPE => OutputError::Closed,
            ENOSPC => OutputError::DiskFull,
            _ => OutputError::Other,
        })
    }
}

/// Reads or writes, and waits for `events` if the parent process left the file non-blocking.
fn transfer(
    fd: c_int,
    events: c_short,
    mut call: impl FnMut(c_int) -> isize,
) -> Result<usize, c_int> {
    loop {
        if let Ok(count) = call(fd).try_into() {
            return Ok(count);
        }
        // SAFETY: the C library gives the address of `errno`, and there is one request.
        unsafe {
            match *__errno_location() {
                EINTR | EAGAIN => poll(&mut Poll { fd, events, revents: 0 }, 1, -1),
                error => return Err(error),
            };
        }
    }
}

/// Whether standard input is a terminal, and whether standard output is.
pub fn terminals() -> (bool, bool) {
    (isatty(0) == 1, isatty(1) == 1)
}

pub fn prepare() {
    handle_signals();
    atexit(flush_at_exit);
    let mut limit = Limit::default();
    getrlimit(RLIMIT_STACK, &mut limit);
    let top = (&raw const limit).addr();
    // SAFETY: only one thread runs at a time.
    unsafe {
        STACK = top.saturating_sub(limit.rlim_cur.min(MAX_STACK_BYTES) as usize + GUARD_BYTES)..top
    };
}

/// The user's own IR may call C's `exit`, or print in a destructor, which runs after this.
extern "C" fn flush_at_exit() {
    let _ = with_console(|console| {
        console.mode.output_is_terminal = true;
        Console::flush(console)
    });
}

/// The C library runs these.
pub fn run_constructors() {}
pub fn run_destructors() {}

/// Turns SIGPIPE and SIGXFSZ into errors of `write`, and the processor's faults into messages.
fn handle_signals() {
    const BYTES: usize = 128 << 10;
    static mut MEMORY: [u8; BYTES] = [0; BYTES];
    let stack = SignalStack { ss_sp: (&raw mut MEMORY).cast(), ss_flags: 0, ss_size: BYTES };
    let action = |sa_sigaction| SignalAction {
        sa_sigaction,
        sa_flags: SA_SIGINFO | SA_ONSTACK,
        ..Default::default()
    };
    // SAFETY: nothing else uses that memory, and the handler has the signature that the flags promise.
    unsafe {
        sigaltstack(&stack, None);
        for signal in [SIGPIPE, SIGXFSZ] {
            sigaction(signal, &SignalAction { sa_sigaction: SIG_IGN, ..Default::default() }, None);
        }
        for signal in [SIGILL, SIGTRAP, SIGBUS, SIGFPE, SIGSEGV] {
            sigaction(signal, &action(on_fault as *const () as usize), None);
        }
    }
}

extern "C" fn on_fault(signal: c_int, info: &SignalInfo) -> ! {
    let stack = &raw const STACK;
    match signal {
        // Both systems give a code of their own kind to each fault, and none of these.
        _ if !(1..0x10000).contains(&info.si_code) => crash::stop(STOPPED_BY_SIGNAL.as_bytes()),
        // SAFETY: the signal is about this instruction.
        SIGILL => unsafe { crash::invalid_instruction(info.si_addr as u64) },
        // ARM has one instruction for all of LLVM's traps.
        SIGTRAP if cfg!(target_arch = "aarch64") => crash::trap(),
        SIGTRAP => crash::breakpoint(),
        SIGFPE => crash::bad_division(),
        // SAFETY: only one thread runs at a time.
        _ if unsafe { &*stack }.contains(&info.si_addr) => crash::full_stack(),
        _ => crash::bad_address(Access::Unknown, info.si_addr as u64),
    }
}

/// The stack must overflow before memory runs out, or the kernel kills the program with no message.
pub fn max_stack_bytes() -> u64 {
    let memory = u64::try_from(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    memory.map_or(MAX_STACK_BYTES, |memory| MAX_STACK_BYTES.min(memory / 2))
}

/// Calls `then` on a new stack, whose pages cost nothing until they are used. It returns only if
/// there is no room for one.
pub fn move_to_new_stack(bytes: u64, then: extern "C" fn() -> !) {
    let (bytes, flags) = (bytes as usize & !0xFFFF, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE);
    // SAFETY: the mapping is new, so nothing else uses it, and `then` does not come back.
    unsafe {
        let bottom = mmap(null_mut(), bytes, PROT_READ | PROT_WRITE, flags, -1, 0);
        if bottom.addr() != usize::MAX {
            mprotect(bottom, GUARD_BYTES, PROT_NONE);
            let top = bottom.expose_provenance() + bytes;
            STACK = bottom.addr()..top;
            assembly::switch_stack(top, then);
        }
    }
}

pub fn exit(status: u8) -> ! {
    abi::exit(status.into())
}
