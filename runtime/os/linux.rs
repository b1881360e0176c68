//! Linux, through its system calls.

use crate::Word;
use crate::constants::functions;
use crate::crash::{self, Access};
use crate::portable::{
    NO_ROOM_FOR_ARRAYS, OutputError, RUN_TIME_ERROR, STOPPED_BY_SIGNAL, Stream, System,
};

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
const READ_AND_WRITE: Word = 3;
const PRIVATE_ANONYMOUS: Word = 0x2 | 0x20;

/// The address above all the frames of the stack that is in use.
static mut STACK_TOP: Word = 0;

unsafe extern "C" {
    fn tiny_system_call(number: Word, arguments: *const [Word; 6]) -> Word;
    fn tiny_switch_stack(top: Word, then: extern "C" fn() -> !) -> !;
    /// The start and the length of the zeroed globals that the kernel was not asked to load, or two
    /// zeros. `src/back/link/deferred.rs` fills them in.
    safe static tiny_deferred: [u64; 2];
    /// The start and the end of all the zeroed globals, which may be too far away for code to name.
    safe static tiny_zeroed: [Word; 2];
    // Every linker defines these at the bounds of the sections that they name.
    static __preinit_array_start: Word;
    static __preinit_array_end: Word;
    static __init_array_start: Word;
    static __init_array_end: Word;
    static __fini_array_start: Word;
    static __fini_array_end: Word;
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

/// Sets up memory and signal handlers, before any of the program runs.
pub fn prepare() {
    map_deferred_globals();
    prefer_huge_pages();
    handle_signals();
    let marker = 0_u8;
    // SAFETY: only one thread runs at a time.
    unsafe { STACK_TOP = address(&marker) };
}

pub fn run_constructors() {
    // SAFETY: each pair of names encloses a table of constructors.
    unsafe {
        functions(&raw const __preinit_array_start, &raw const __preinit_array_end)
            .chain(functions(&raw const __init_array_start, &raw const __init_array_end))
            .for_each(|constructor| constructor());
    }
}

pub fn run_destructors() {
    // SAFETY: the two names enclose the table of destructors.
    let table = unsafe { functions(&raw const __fini_array_start, &raw const __fini_array_end) };
    table.rev().for_each(|destructor| destructor());
}

/// The kernel silently kills a program whose arrays it cannot load. So the runtime maps large ones
/// itself, at the addresses that the linker chose.
fn map_deferred_globals() {
    const FIXED: Word = 0x10;
    let [start, bytes] = tiny_deferred.map(|number| number as Word);
    let mapping = [start, bytes, READ_AND_WRITE, PRIVATE_ANONYMOUS | FIXED, Word::MAX, 0];
    // SAFETY: the linker has set this range aside, and nothing has used it yet.
    if bytes != 0 && unsafe { call(Call::Map, mapping) }.is_err() {
        // The console is among the globals that have no memory.
        let say = |text: &str| Streams.write(Stream::Error, text.as_bytes());
        let _ = (say("Run-time error: "), say(NO_ROOM_FOR_ARRAYS), say("\n"));
        exit(RUN_TIME_ERROR);
    }
}

const SIGILL: Word = 4;
const SIGTRAP: Word = 5;
const SIGBUS: Word = 7;
const SIGFPE: Word = 8;
const SIGSEGV: Word = 11;

/// Turns SIGPIPE and SIGXFSZ into errors of `write`, and the processor's faults into messages.
fn handle_signals() {
    const SIGPIPE: Word = 13;
    const SIGXFSZ: Word = 25;
    const SIG_IGN: Word = 1;
    const SA_SIGINFO: Word = 4;
    const SA_ONSTACK: Word = 0x0800_0000;
    /// The kernel insists on a restorer, although no handler returns.
    const SA_RESTORER: Word = 0x0400_0000;
    const MASK_BYTES: Word = 8;
    const STACK_BYTES: usize = 64 << 10;
    static mut STACK: [u8; STACK_BYTES] = [0; STACK_BYTES];

    let stack = [address(&raw mut STACK), 0, STACK_BYTES as Word];
    // SAFETY: `stack` is a `stack_t`, and nothing else uses its memory.
    let _ = unsafe { call(Call::SignalStack, [address(&stack), 0]) };
    let handle = |signal, handler| {
        let action = [handler, SA_SIGINFO | SA_ONSTACK | SA_RESTORER, 0, 0, 0];
        // SAFETY: `action` is the kernel's `sigaction`, with an empty mask.
        let _ = unsafe { call(Call::SignalAction, [signal, address(&action), 0, MASK_BYTES]) };
    };
    for signal in [SIGPIPE, SIGXFSZ] {
        handle(signal, SIG_IGN);
    }
    for signal in [SIGILL, SIGTRAP, SIGBUS, SIGFPE, SIGSEGV] {
        handle(signal, address(on_fault as *const ()));
    }
}

/// The start of the kernel's `siginfo_t`.
#[repr(C)]
struct SignalInfo {
    _number_and_errno: [i32; 2],
    code: i32,
    address: Word,
}

/// `context` is the start of the kernel's `ucontext_t`, which holds the registers.
extern "C" fn on_fault(signal: i32, info: &SignalInfo, context: &[Word; 25]) -> ! {
    const SI_KERNEL: i32 = 0x80;
    const FPE_INTDIV: i32 = 1;
    const IS_WRITE: Word = 2;
    #[cfg(platform = "linux64")]
    let (stack_pointer, instruction, page_fault) = (context[20], context[21], context[24]);
    #[cfg(platform = "linux32")]
    let (stack_pointer, instruction, page_fault) = (context[12], context[19], context[18]);
    match (signal as Word, info.code) {
        (_, ..=0) => crash::stop(STOPPED_BY_SIGNAL.as_bytes()),
        // SAFETY: the signal is about this instruction.
        (SIGILL, _) => unsafe { crash::invalid_instruction(instruction) },
        (SIGTRAP, _) => crash::breakpoint(),
        (SIGFPE, FPE_INTDIV) => crash::bad_division(),
        (SIGFPE, _) => crash::stop(b"floating-point exception"),
        (_, SI_KERNEL) => crash::general_protection(),
        _ if info.address == instruction => crash::bad_address(Access::Jump, info.address),
        _ if is_in_stack(info.address, stack_pointer) => crash::full_stack(),
        _ if page_fault & IS_WRITE != 0 => crash::bad_address(Access::Write, info.address),
        _ => crash::bad_address(Access::Read, info.address),
    }
}

/// Whether an address lies among the frames. These have memory, unless the stack has run out.
fn is_in_stack(fault: Word, stack_pointer: Word) -> bool {
    /// A push, a leaf's variables and the probe of a large frame all land below the stack pointer.
    const REACH_BYTES: Word = 8 << 10;
    // SAFETY: only one thread runs at a time.
    let frames = stack_pointer.saturating_sub(REACH_BYTES)..unsafe { STACK_TOP };
    // A stack pointer that was overwritten is often a small number. Stacks lie above the globals.
    frames.contains(&fault) && stack_pointer > tiny_zeroed[1]
}

/// Asks for pages of 2 MiB under large arrays, which saves page faults and misses in the TLB.
fn prefer_huge_pages() {
    const HUGE_PAGE_BYTES: Word = 2 << 20;
    const MADV_HUGEPAGE: Word = 14;
    let [start, end] = tiny_zeroed;
    let start = start.next_multiple_of(HUGE_PAGE_BYTES);
    if end >= start + HUGE_PAGE_BYTES {
        // SAFETY: the advice changes nothing that is in the memory.
        let _ = unsafe { call(Call::Advise, [start, end - start, MADV_HUGEPAGE]) };
    }
}

/// The stack must overflow before memory runs out, or the kernel kills the program with no message.
pub fn max_stack_bytes() -> u64 {
    // Offsets of two fields of `sysinfo`, in words.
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
    const UNRESERVED_STACK: Word = 0x4000 | 0x2_0000;
    const GUARD_BYTES: Word = 1 << 20;
    let bytes = bytes as Word & !0xFFF;
    let mapping = [0, bytes, READ_AND_WRITE, PRIVATE_ANONYMOUS | UNRESERVED_STACK, Word::MAX, 0];
    // SAFETY: the mapping is new, so nothing else uses it, and `then` does not come back.
    unsafe {
        if let Ok(bottom) = call(Call::Map, mapping) {
            let _ = call(Call::Protect, [bottom, GUARD_BYTES, 0]);
            STACK_TOP = bottom + bytes;
            tiny_switch_stack(STACK_TOP, then);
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

/// Makes a system call. The error is an `errno`.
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
