//! Windows, through `kernel32.dll`. The import table is in `asm/windows.s`.

use core::ptr::{null, null_mut};
use core::sync::atomic::{AtomicU64, Ordering};

use crate::portable::{OutputError, Stream, System};
use crate::{Word, evaluation, process};

/// An overflow uses up the stack's guard page, so a second one would end the program.
pub const STACK_SURVIVES_OVERFLOW: bool = false;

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
    /// The handler's argument leads to an exception record, which starts with its code.
    safe fn AddVectoredExceptionHandler(first: u32, handler: extern "C" fn(&&u32) -> i32)
    -> Handle;
    safe fn ExitProcess(status: u32) -> !;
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

/// Writes some of `bytes` as UTF-16, and says how many. A console would decode plain bytes in its
/// own code page, and a change of that would outlast the program.
fn write_to_console(console: Handle, bytes: &[u8]) -> Result<usize, OutputError> {
    const UTF_8: u32 = 65001;
    const ROOM: usize = 1024;
    const MAX_TAIL_BYTES: usize = 3;
    let mut length = bytes.len().min(ROOM);
    // A character that does not fit whole waits for the next write.
    while length > ROOM - MAX_TAIL_BYTES && matches!(bytes.get(length), Some(0x80..0xC0)) {
        length -= 1;
    }
    let mut wide = [0; ROOM];
    // SAFETY: `bytes` has `length` bytes, and `wide` has `ROOM` units, of which `count` get filled.
    let is_written = unsafe {
        let (from, to) = (bytes.as_ptr(), wide.as_mut_ptr());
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

/// Gives the processor's faults a message.
pub fn handle_signals() {
    const ILLEGAL_INSTRUCTION: u32 = 0xC000_001D;
    const DIVISION_BY_ZERO: u32 = 0xC000_0094;
    const INTEGER_OVERFLOW: u32 = 0xC000_0095;
    const STACK_OVERFLOW: u32 = 0xC000_00FD;
    const CONTINUE_SEARCH: i32 = 0;

    extern "C" fn on_exception(code: &&u32) -> i32 {
        match **code {
            ILLEGAL_INSTRUCTION => process::unknown_instruction(),
            DIVISION_BY_ZERO | INTEGER_OVERFLOW => process::bad_division(),
            STACK_OVERFLOW => evaluation::on_full_stack(),
            _ => CONTINUE_SEARCH,
        }
    }
    AddVectoredExceptionHandler(0, on_exception);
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
