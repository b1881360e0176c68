//! Linux, through its system calls.

use crate::portable::{OutputError, Stream, System};
use crate::{Word, evaluation, process};

/// The guard below a stack stays in place, so it also catches the next overflow.
pub const STACK_SURVIVES_OVERFLOW: bool = true;

#[cfg(platform = "linux64")]
const MAX_STACK_BYTES: u64 = 8 << 30;
#[cfg(platform = "linux32")]
const MAX_STACK_BYTES: u64 = 1 << 30;

#[cfg(platform = "linux64")]
#[derive(Clone, Copy)]
enum Call {
    Read = 0,
    Write = 1,
    Poll = 7,
    Map = 9,
    Protect = 10,
    SignalAction = 13,
    Control = 16,
    Advise = 28,
    SystemInfo = 99,
    SignalStack = 131,
    Exit = 231,
}

#[cfg(platform = "linux32")]
#[derive(Clone, Copy)]
enum Call {
    Read = 3,
    Write = 4,
    Control = 54,
    SystemInfo = 116,
    Protect = 125,
    Poll = 168,
    SignalAction = 174,
    SignalStack = 186,
    Map = 192,
    Advise = 219,
    Exit = 252,
}

const EINTR: Word = 4;
const EAGAIN: Word = 11;
const ENOSPC: Word = 28;
const EPIPE: Word = 32;
const POLLIN: u16 = 1;
const POLLOUT: u16 = 4;

unsafe extern "C" {
    fn tiny_system_call(number: Word, arguments: *const [Word; 6]) -> Word;
    fn tiny_switch_stack(top: Word, then: extern "C" fn() -> !) -> !;
    // A linker puts these two names at the ends of the zeroed globals.
    static __bss_start: u8;
    static _end: u8;
}

pub struct Streams;

impl System for Streams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        // SAFETY: the buffer has this many bytes.
        unsafe { transfer(Call::Read, 0, address(buffer.as_mut_ptr()), buffer.len(), POLLIN) }.ok()
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let file = if stream == Stream::Output { 1 } else { 2 };
        // SAFETY: the slice has this many bytes.
        let written = unsafe { transfer(Call::Write, file, address(bytes), bytes.len(), POLLOUT) };
        written.map_err(|error| match error {
            EPIPE => OutputError::Closed,
            ENOSPC => OutputError::DiskFull,
            _ => OutputError::Other,
        })
    }
}

/// Whether standard input is a terminal, and whether standard output is.
pub fn terminals() -> (bool, bool) {
    const TCGETS: Word = 0x5401;
    let mut settings = [0u32; 16];
    // SAFETY: `settings` is larger than a `termios`.
    let mut is_terminal =
        |file| unsafe { call(Call::Control, [file, TCGETS, address(&raw mut settings)]) }.is_ok();
    (is_terminal(0), is_terminal(1))
}

/// Makes a closed pipe and a cap on file size errors of `write`, and
/// gives the processor's faults a message.
pub fn handle_signals() {
    const SIGILL: Word = 4;
    const SIGFPE: Word = 8;
    const SIGSEGV: Word = 11;
    const SIGPIPE: Word = 13;
    const SIGXFSZ: Word = 25;
    const SIG_IGN: Word = 1;
    const SA_ONSTACK: Word = 0x0800_0000;
    /// The kernel insists on a restorer, although no handler returns.
    const SA_RESTORER: Word = 0x0400_0000;
    /// Without this flag, the signal would stay blocked after the handler has jumped away.
    const SA_NODEFER: Word = 0x4000_0000;
    const MASK_BYTES: Word = 8;
    const STACK_BYTES: usize = 64 << 10;
    static mut STACK: [u8; STACK_BYTES] = [0; STACK_BYTES];

    unsafe extern "C" {
        /// This weak symbol is 0, unless the program was built from the user's own IR.
        safe static tiny_unchecked: u8;
    }

    extern "C" fn on_fault(signal: i32) -> ! {
        if signal == SIGILL as i32 {
            process::unknown_instruction()
        } else if signal == SIGFPE as i32 {
            process::bad_division()
        } else if tiny_unchecked != 0 {
            process::crash(b"bad memory address, or recursion too deep")
        } else {
            evaluation::on_full_stack()
        }
    }

    let stack = [address(&raw mut STACK), 0, STACK_BYTES as Word];
    // SAFETY: `stack` is a `stack_t`, and nothing else uses its memory.
    let _ = unsafe { call(Call::SignalStack, [address(&stack), 0]) };
    let on_fault = address(on_fault as *const ());
    for (signal, handler) in [
        (SIGPIPE, SIG_IGN),
        (SIGXFSZ, SIG_IGN),
        (SIGILL, on_fault),
        (SIGFPE, on_fault),
        (SIGSEGV, on_fault),
    ] {
        let action = [handler, SA_ONSTACK | SA_RESTORER | SA_NODEFER, 0, 0, 0];
        // SAFETY: `action` is the kernel's `sigaction`, with an empty mask.
        let _ = unsafe { call(Call::SignalAction, [signal, address(&action), 0, MASK_BYTES]) };
    }
}

/// Asks for pages of 2 MiB under large arrays, which saves page faults and misses in the TLB.
pub fn prefer_huge_pages() {
    const HUGE_PAGE_BYTES: Word = 2 << 20;
    const MADV_HUGEPAGE: Word = 14;
    let start = address(&raw const __bss_start).next_multiple_of(HUGE_PAGE_BYTES);
    let end = address(&raw const _end);
    if end >= start + HUGE_PAGE_BYTES {
        // SAFETY: the advice changes nothing that is in the memory.
        let _ = unsafe { call(Call::Advise, [start, end - start, MADV_HUGEPAGE]) };
    }
}

/// A stack must be full before the memory is, since the kernel ends a program that uses that up.
pub fn max_stack_bytes() -> u64 {
    // These are the places of two fields of a `sysinfo`, counted in words.
    const TOTAL_MEMORY: usize = 4;
    const MEMORY_UNIT: usize = 13;
    let mut info: [Word; 16] = [0; 16];
    // SAFETY: `info` is as large as a `sysinfo`.
    if unsafe { call(Call::SystemInfo, [address(&raw mut info)]) }.is_err() {
        return MAX_STACK_BYTES;
    }
    let memory = info[TOTAL_MEMORY] as usize * info[MEMORY_UNIT] as usize;
    MAX_STACK_BYTES.min(memory as u64 / 2)
}

/// Calls `then` on a new stack, whose pages cost nothing until they are used. It returns only if
/// there is no room for one.
pub fn move_to_new_stack(bytes: u64, then: extern "C" fn() -> !) {
    const READ_AND_WRITE: Word = 3;
    const PRIVATE_ANONYMOUS_UNRESERVED_STACK: Word = 0x2 | 0x20 | 0x4000 | 0x2_0000;
    const GUARD_BYTES: Word = 1 << 20;
    let bytes = bytes as Word & !0xFFF;
    let mapping = [0, bytes, READ_AND_WRITE, PRIVATE_ANONYMOUS_UNRESERVED_STACK, Word::MAX, 0];
    // SAFETY: the mapping is new, so nothing else uses it, and `then` does not come back.
    unsafe {
        if let Ok(bottom) = call(Call::Map, mapping) {
            let _ = call(Call::Protect, [bottom, GUARD_BYTES, 0]);
            tiny_switch_stack(bottom + bytes, then);
        }
    }
}

pub fn exit(status: u8) -> ! {
    loop {
        // SAFETY: this system call takes no pointers.
        let _ = unsafe { call(Call::Exit, [status.into()]) };
    }
}

/// Reads or writes, and waits for `event` if the parent process left the file non-blocking.
///
/// # Safety
/// `buffer` must have `length` bytes.
#[inline(never)]
unsafe fn transfer(
    direction: Call,
    file: Word,
    buffer: Word,
    length: usize,
    event: u16,
) -> Result<usize, Word> {
    loop {
        // SAFETY: the caller promises the buffer.
        match unsafe { call(direction, [file, buffer, length as Word]) } {
            Err(EINTR | EAGAIN) => {
                let mut request = [file as u16, 0, event, 0];
                // SAFETY: `request` is one `pollfd`.
                let _ = unsafe { call(Call::Poll, [address(&raw mut request), 1, Word::MAX]) };
            }
            result => return result.map(|count| count as usize),
        }
    }
}

/// Makes a system call, and gives its result or the number of its error.
///
/// # Safety
/// The arguments must be what the call expects.
unsafe fn call<const N: usize>(call: Call, arguments: [Word; N]) -> Result<Word, Word> {
    const MAX_ERROR: Word = 4095;
    let mut registers = [0; 6];
    registers[..N].copy_from_slice(&arguments);
    // SAFETY: the caller promises that the arguments suit the call.
    let result = unsafe { tiny_system_call(call as Word, &registers) };
    if matches!(result.wrapping_neg(), 1..=MAX_ERROR) {
        Err(result.wrapping_neg())
    } else {
        Ok(result)
    }
}

fn address<T: ?Sized>(pointer: *const T) -> Word {
    pointer.cast::<u8>().expose_provenance() as Word
}
