//! The functions that compiled code calls. `src/back/llvm/codegen/imports.rs` declares them.
//!
//! A script is an Impcore program's list of definitions and tests, each of which may fail on its own.

use core::ffi::c_char;

use crate::constants::{PlaceRecord, Texts, current_place};
use crate::evaluation::{self, Evaluator};
use crate::portable::{Console, Fault};
use crate::process::{input, output, run_main};
use crate::stack;

#[unsafe(no_mangle)]
extern "C" fn tiny_input() -> i64 {
    input(Console::read_integer)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_input_integer() -> i64 {
    input(Console::scan_integer)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_input_byte() -> u8 {
    input(Console::scan_byte)
}

#[unsafe(no_mangle)]
extern "C" fn tiny_at_end() -> bool {
    input(Console::is_at_end)
}

#[unsafe(no_mangle)]
pub extern "C" fn tiny_print(value: i64) {
    output(|console| console.print_line(value));
}

#[unsafe(no_mangle)]
extern "C" fn tiny_print_bare(value: i64) {
    output(|console| console.print(value));
}

#[unsafe(no_mangle)]
extern "C" fn tiny_print_character(code: i32) {
    output(|console| console.print_character(code));
}

#[unsafe(no_mangle)]
extern "C" fn tiny_print_byte(byte: u32) {
    output(|console| console.print_byte(byte as u8));
}

/// # Safety
/// `text` must have `length` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_write(text: *const u8, length: u32) {
    // SAFETY: the caller promises the bytes.
    let text = unsafe { core::slice::from_raw_parts(text, length as usize) };
    output(|console| console.write(text));
}

/// # Safety
/// `message` must be a static text that ends in a zero byte.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tiny_fail(message: *const c_char) -> ! {
    // SAFETY: the caller promises a static text.
    let message = unsafe { Texts::at(message) }.text();
    evaluation::raise(Fault::Message(message), current_place())
}

/// Raises an error whose message has `value` in place of `{}`.
///
/// # Safety
/// `message` must be a static text that ends in a zero byte.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_fail_with(
    message: *const c_char,
    place: Option<&PlaceRecord>,
    value: i64,
) -> ! {
    // SAFETY: the caller promises a static text.
    let message = unsafe { Texts::at(message) }.text();
    evaluation::raise(Fault::WithValue(message, value), place.map(PlaceRecord::place))
}

/// Accepts the value of a script's current expression, and returns the number of the next. A debug
/// build calls this instead of returning the value.
#[unsafe(no_mangle)]
extern "C" fn tiny_deliver(value: i32) -> u32 {
    evaluation::deliver(value)
}

/// Runs `main` on a stack for calls that need at most `frame_bytes` at each level.
#[unsafe(no_mangle)]
extern "C" fn tiny_run_deep(max_depth: u32, frame_bytes: u32) -> ! {
    stack::run_deep(max_depth, frame_bytes, run_main)
}

/// `frame_bytes` is the most stack that one level of calls may need.
///
/// # Safety
/// `steps` must be a static script of the form that [`crate::portable::Step`] describes.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_run_script(
    steps: *const c_char,
    evaluator: Evaluator,
    max_depth: u32,
    frame_bytes: u32,
) -> ! {
    // SAFETY: the caller promises a static script.
    evaluation::run(unsafe { Texts::at(steps) }, evaluator, max_depth, frame_bytes)
}
