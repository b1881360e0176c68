//! The functions that compiled code calls. `src/back/llvm/codegen/imports.rs` declares them.

use core::ffi::c_char;

use crate::portable::{Console, Fault};
use crate::process::{output, stop, with_console};
use crate::script::{self, Evaluator, Texts};

#[unsafe(no_mangle)]
extern "C" fn tiny_input() -> i64 {
    with_console(Console::read_integer).unwrap_or_else(|error| stop(Fault::Read(error)))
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
    match with_console(|console| console.print_character(code)) {
        Some(Ok(())) => {}
        Some(Err(error)) => stop(Fault::Write(error)),
        None => script::raise(Fault::NotACodePoint(code)),
    }
}

/// # Safety
/// `message` must be a static text that ends in a zero byte.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_fail(message: *const c_char) -> ! {
    // SAFETY: the caller promises a static text.
    script::raise(Fault::Message(unsafe { Texts::at(message) }.text()))
}

/// `frame_bytes` is the most stack that one call may need.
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
    script::run(unsafe { Texts::at(steps) }, evaluator, max_depth, frame_bytes)
}
