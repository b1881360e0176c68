//! Windows, through `kernel32.dll`. The import table is in `asm/windows.s`.

use core::ptr::{null, null_mut};

use crate::portable::{OutputError, Stream, System};
use crate::{Word, process};

pub const MAX_STACK_BYTES: u64 = 8 << 30;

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
        start: extern "C" fn() -> !,
        argument: *const (),
        flags: u32,
        id: *mut u32,
    ) -> Handle;
    safe fn WaitForSingleObject(object: Handle, milliseconds: u32) -> u32;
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

/// Whether standard input is a terminal, and whether standard output is.
pub fn terminals() -> (bool, bool) {
    let is_terminal = |which| GetConsoleMode(GetStdHandle(which), &mut 0) != 0;
    (is_terminal(STD_INPUT_HANDLE), is_terminal(STD_OUTPUT_HANDLE))
}

/// Gives the processor's faults a message.
pub fn handle_signals() {
    const ILLEGAL_INSTRUCTION: u32 = 0xC000_001D;
    const STACK_OVERFLOW: u32 = 0xC000_00FD;
    const CONTINUE_SEARCH: i32 = 0;

    extern "C" fn on_exception(code: &&u32) -> i32 {
        match **code {
            ILLEGAL_INSTRUCTION => process::unknown_instruction(),
            STACK_OVERFLOW => process::out_of_stack(),
            _ => CONTINUE_SEARCH,
        }
    }
    AddVectoredExceptionHandler(0, on_exception);
}

/// Calls `then` on a new thread, since on Windows that is how to get a stack of a chosen size. It
/// returns only if there is no room for one.
pub fn move_to_new_stack(bytes: u64, then: extern "C" fn() -> !) {
    const SIZE_IS_A_RESERVATION: u32 = 0x1_0000;
    const FOREVER: u32 = u32::MAX;
    // SAFETY: the pointers may all be null, and this thread only waits from here on.
    let thread =
        unsafe { CreateThread(null(), bytes, then, null(), SIZE_IS_A_RESERVATION, null_mut()) };
    if thread != 0 {
        WaitForSingleObject(thread, FOREVER);
    }
}

pub fn exit(status: u8) -> ! {
    ExitProcess(status.into())
}
