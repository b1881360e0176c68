//! Windows, through `kernel32.dll`. The import table is in `asm/windows.s`.

use core::mem::MaybeUninit;
use core::ptr::{null, null_mut};
use core::sync::atomic::{AtomicU64, Ordering};

use crate::Word;
use crate::constants::functions;
use crate::crash::{self, Access};
use crate::portable::{OutputError, Stream, System};

type Handle = Word;

const STD_INPUT_HANDLE: i32 = -10;
const STD_OUTPUT_HANDLE: i32 = -11;
const STD_ERROR_HANDLE: i32 = -12;
const ERROR_HANDLE_EOF: u32 = 38;
const ERROR_HANDLE_DISK_FULL: u32 = 39;
const ERROR_BROKEN_PIPE: u32 = 109;
const ERROR_DISK_FULL: u32 = 112;
const ERROR_NO_DATA: u32 = 232;
const ERROR_PIPE_NOT_CONNECTED: u32 = 233;

unsafe extern "C" {
    safe fn GetStdHandle(which: i32) -> Handle;
    safe fn GetConsoleMode(file: Handle, mode: &mut u32) -> i32;
    safe fn GetLastError() -> u32;
    fn ReadFile(file: Handle, to: *mut u8, size: u32, done: &mut u32, overlap: *mut ()) -> i32;
    fn WriteFile(file: Handle, from: *const u8, size: u32, done: &mut u32, overlap: *mut ())
    -> i32;
    fn CreateThread(
        security: *const (),
        stack_bytes: Word,
        start: extern "C" fn(extern "C" fn() -> !) -> !,
        argument: extern "C" fn() -> !,
        flags: u32,
        id: *mut u32,
    ) -> Handle;
    safe fn ExitThread(status: u32) -> !;
    safe fn GetCurrentThreadId() -> u32;
    safe fn OpenThread(access: u32, is_inherited: i32, id: u32) -> Handle;
    safe fn WaitForSingleObject(object: Handle, milliseconds: u32) -> u32;
    fn MultiByteToWideChar(
        code_page: u32,
        flags: u32,
        from: *const u8,
        size: u32,
        to: *mut u16,
        room: u32,
    ) -> u32;
    fn WriteConsoleW(file: Handle, from: *const u16, size: u32, done: &mut u32, _: *mut ()) -> i32;
    safe fn AddVectoredExceptionHandler(first: u32, handler: Handler) -> Handle;
    safe fn ExitProcess(status: u32) -> !;

    /// Drops all the frames of this thread, and calls `then`.
    fn tiny_reset_stack(then: extern "C" fn() -> !) -> !;

    // MinGW's tables of constructors and destructors. Each starts with -1 and ends with 0.
    static __CTOR_LIST__: Word;
    static __DTOR_LIST__: Word;
    // The ends of MSVC's tables, which `asm/windows.s` marks.
    static tiny_constructors_start: Word;
    static tiny_constructors_end: Word;
    static tiny_destructors_start: Word;
    static tiny_destructors_end: Word;
}

type Handler = extern "C" fn(&&ExceptionRecord) -> i32;

#[repr(C)]
struct ExceptionRecord {
    code: u32,
    _flags_and_cause: [u32; 3],
    instruction: Word,
    _parameter_count: u32,
    /// For an access violation, the kind of access and the address.
    parameters: [Word; 2],
}

pub struct Streams;

impl System for Streams {
    fn read(&mut self, buffer: &mut [u8]) -> Option<usize> {
        let (file, size, mut done) = (GetStdHandle(STD_INPUT_HANDLE), buffer.len() as u32, 0);
        // SAFETY: the buffer has `size` bytes.
        let is_read = unsafe { ReadFile(file, buffer.as_mut_ptr(), size, &mut done, null_mut()) };
        let is_at_end = || matches!(GetLastError(), ERROR_BROKEN_PIPE | ERROR_HANDLE_EOF);
        (is_read != 0 || is_at_end()).then_some(done as usize)
    }

    #[inline(never)]
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<usize, OutputError> {
        let which = if stream == Stream::Output { STD_OUTPUT_HANDLE } else { STD_ERROR_HANDLE };
        let (file, size, mut done) = (GetStdHandle(which), bytes.len() as u32, 0);
        if is_console(file) {
            return write_to_console(file, bytes);
        }
        // SAFETY: the slice has `size` bytes.
        if unsafe { WriteFile(file, bytes.as_ptr(), size, &mut done, null_mut()) } != 0 {
            return Ok(done as usize);
        }
        Err(match GetLastError() {
            ERROR_BROKEN_PIPE | ERROR_NO_DATA | ERROR_PIPE_NOT_CONNECTED => OutputError::Closed,
            ERROR_DISK_FULL | ERROR_HANDLE_DISK_FULL => OutputError::DiskFull,
            _ => OutputError::Other,
        })
    }
}

/// Writes some of `bytes` as UTF-16, and returns how many. A console would decode plain bytes in
/// its own code page, and a change of that would outlast the program.
fn write_to_console(console: Handle, bytes: &[u8]) -> Result<usize, OutputError> {
    const UTF_8: u32 = 65001;
    const ROOM: usize = 1024;
    const MAX_TAIL_BYTES: usize = 3;
    let mut length = bytes.len().min(ROOM);
    // A character that does not fit whole waits for the next write.
    while length > ROOM - MAX_TAIL_BYTES && matches!(bytes.get(length), Some(0x80..0xC0)) {
        length -= 1;
    }
    // Zeroing this would call `memset`, which the program may have replaced.
    let mut wide = MaybeUninit::<[u16; ROOM]>::uninit();
    // SAFETY: `bytes` has `length` bytes, and `wide` has `ROOM` units, of which `count` get filled.
    let is_written = unsafe {
        let (from, to) = (bytes.as_ptr(), wide.as_mut_ptr().cast());
        let count = MultiByteToWideChar(UTF_8, 0, from, length as u32, to, ROOM as u32);
        WriteConsoleW(console, to, count, &mut 0, null_mut()) != 0
    };
    if is_written { Ok(length) } else { Err(OutputError::Other) }
}

fn is_console(file: Handle) -> bool {
    GetConsoleMode(file, &mut 0) != 0
}

/// Whether standard input is a terminal, and whether standard output is.
pub fn terminals() -> (bool, bool) {
    (is_console(GetStdHandle(STD_INPUT_HANDLE)), is_console(GetStdHandle(STD_OUTPUT_HANDLE)))
}

/// Installs the exception handler, before any of the program runs.
pub fn prepare() {
    AddVectoredExceptionHandler(0, on_exception);
}

extern "C" fn on_exception(record: &&ExceptionRecord) -> i32 {
    const BREAKPOINT: u32 = 0x8000_0003;
    const ACCESS_VIOLATION: u32 = 0xC000_0005;
    const ILLEGAL_INSTRUCTION: u32 = 0xC000_001D;
    const DIVISION_BY_ZERO: u32 = 0xC000_0094;
    const INTEGER_OVERFLOW: u32 = 0xC000_0095;
    const PRIVILEGED_INSTRUCTION: u32 = 0xC000_0096;
    const STACK_OVERFLOW: u32 = 0xC000_00FD;
    const CONTINUE_SEARCH: i32 = 0;
    match record.code {
        BREAKPOINT => crash::breakpoint(),
        ACCESS_VIOLATION => match record.parameters {
            [_, Word::MAX] => crash::general_protection(),
            [_, address] if address == record.instruction => {
                crash::bad_address(Access::Jump, address)
            }
            [0, address] => crash::bad_address(Access::Read, address),
            [_, address] => crash::bad_address(Access::Write, address),
        },
        // SAFETY: the exception is about this instruction.
        ILLEGAL_INSTRUCTION => unsafe { crash::invalid_instruction(record.instruction) },
        DIVISION_BY_ZERO | INTEGER_OVERFLOW => crash::bad_division(),
        PRIVILEGED_INSTRUCTION => crash::general_protection(),
        // The handler runs on the full stack, where there is no room to write a message.
        // SAFETY: the program is ending, and the message needs nothing from its frames.
        STACK_OVERFLOW => unsafe { tiny_reset_stack(crash::full_stack) },
        _ => CONTINUE_SEARCH,
    }
}

pub fn run_constructors() {
    // SAFETY: these are the tables of constructors.
    unsafe {
        functions(&raw const tiny_constructors_start, &raw const tiny_constructors_end)
            .chain(mingw_table(&raw const __CTOR_LIST__).rev())
            .for_each(|constructor| constructor());
    }
}

pub fn run_destructors() {
    // SAFETY: these are the tables of destructors.
    unsafe {
        mingw_table(&raw const __DTOR_LIST__)
            .chain(
                functions(&raw const tiny_destructors_start, &raw const tiny_destructors_end).rev(),
            )
            .for_each(|destructor| destructor());
    }
}

/// # Safety
/// `list` must be the start of one of MinGW's two tables.
unsafe fn mingw_table(list: *const Word) -> impl DoubleEndedIterator<Item = extern "C" fn()> {
    let start = list.wrapping_add(1);
    // SAFETY: reading stops at the 0 that ends the table.
    unsafe {
        let count = (0..).take_while(|&index| start.add(index).read_volatile() != 0).count();
        functions(start, start.add(count))
    }
}

/// Windows reports a stack overflow by itself if the memory runs out first.
pub fn max_stack_bytes() -> u64 {
    8 << 30
}

/// Calls `then` on a new thread, since on Windows that is how to get a stack of a chosen size. It
/// returns only if there is no room for one.
pub fn move_to_new_stack(bytes: u64, then: extern "C" fn() -> !) {
    const SIZE_IS_A_RESERVATION: u32 = 0x1_0000;
    const SYNCHRONIZE: u32 = 0x10_0000;
    const INFINITE: u32 = u32::MAX;
    static OLD_THREAD: AtomicU64 = AtomicU64::new(0);

    extern "C" fn start(then: extern "C" fn() -> !) -> ! {
        // Wine can hang if a program ends while one of its threads is still ending.
        WaitForSingleObject(OLD_THREAD.load(Ordering::Acquire), INFINITE);
        then()
    }
    OLD_THREAD.store(OpenThread(SYNCHRONIZE, 0, GetCurrentThreadId()), Ordering::Release);
    // SAFETY: both pointers may be null, and this thread does nothing more.
    let thread =
        unsafe { CreateThread(null(), bytes, start, then, SIZE_IS_A_RESERVATION, null_mut()) };
    if thread != 0 {
        ExitThread(0);
    }
}

pub fn exit(status: u8) -> ! {
    ExitProcess(status.into())
}
