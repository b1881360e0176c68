//! The life of a program: its start, its one console, and the ways it ends.

use crate::constants::current_place;
use crate::os;
use crate::portable::{Console, Fault, Mode, OutputError, Place, RUN_TIME_ERROR, ReadError};

const PLAIN: Mode = Mode { prompts: false, input_is_terminal: false, output_is_terminal: false };

static mut CONSOLE: Console<os::Streams> = Console::new(os::Streams, PLAIN);
static mut STATUS: u8 = 0;

unsafe extern "C" {
    safe fn main() -> i32;
    // The files in `asm` define these two as weak symbols: defaults that a program may replace.
    /// Calls `main` by default. A program overrides it to run something first, while its top level
    /// stays in `main` for the debugger.
    safe fn tiny_main() -> i32;
    /// 0 by default, and 1 in a program built with `--prompts`.
    safe static tiny_prompts: u8;
}

/// Every program starts here, by way of a few instructions in `asm`, or as a constructor.
#[unsafe(no_mangle)]
pub extern "C" fn tiny_start() -> ! {
    // This comes first, since until then the runtime's own variables may have no memory.
    os::prepare();
    let (input_is_terminal, output_is_terminal) = os::terminals();
    let mode = Mode { prompts: tiny_prompts != 0, input_is_terminal, output_is_terminal };
    with_console(|console| console.mode = mode);
    os::run_constructors();
    finish_with(tiny_main())
}

pub extern "C" fn run_main() -> ! {
    finish_with(main())
}

/// In the languages `main` returns 0, but in a user's own IR it may return any exit status.
fn finish_with(status: i32) -> ! {
    // SAFETY: only one thread runs at a time.
    unsafe { STATUS = status as u8 };
    finish()
}

/// Lends the one console to `work`, which must call neither the program nor anything in this file.
#[inline(always)]
pub fn with_console<T>(work: impl FnOnce(&mut Console<os::Streams>) -> T) -> T {
    let console = &raw mut CONSOLE;
    // SAFETY: only one thread runs at a time, and calls of this function do not nest.
    work(unsafe { &mut *console })
}

/// Reads from standard input, and ends the program if that fails.
#[inline(always)]
pub fn input<T>(read: impl FnOnce(&mut Console<os::Streams>) -> Result<T, ReadError>) -> T {
    with_console(read).unwrap_or_else(|error| stop_reading(error))
}

#[cold]
#[inline(never)]
fn stop_reading(error: ReadError) -> ! {
    stop(Fault::Read(error), current_place())
}

/// Writes to standard output, and ends the program if that fails.
#[inline(always)]
pub fn output(write: impl FnOnce(&mut Console<os::Streams>) -> Result<(), OutputError>) {
    if let Err(error) = with_console(write) {
        stop(Fault::Write(error), None);
    }
}

pub fn record_failure() {
    // SAFETY: only one thread runs at a time.
    unsafe { STATUS = RUN_TIME_ERROR };
}

pub fn report(fault: Fault, place: Option<Place>) {
    if !fault.is_closed_pipe() {
        record_failure();
        with_console(|console| console.report_fault(fault, place));
    }
}

/// Ends the program with a run-time error.
#[cold]
#[inline(never)]
pub fn stop(fault: Fault, place: Option<Place>) -> ! {
    report(fault, place);
    exit()
}

pub fn finish() -> ! {
    os::run_destructors();
    output(Console::flush);
    exit()
}

fn exit() -> ! {
    // SAFETY: only one thread runs at a time.
    os::exit(unsafe { STATUS })
}
