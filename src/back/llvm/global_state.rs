//! The state that LLVM keeps for the whole process.

use std::ffi::{CStr, c_char};
use std::sync::{Once, OnceLock};

use inkwell::targets::{InitializationConfig, Target};

pub fn initialize() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        Target::initialize_x86(&InitializationConfig { disassembler: false, ..Default::default() });
    });
}

/// Sets options that only LLVM's command line reaches. No other thread may be compiling.
pub fn set(options: &[&CStr]) {
    let arguments: Vec<_> = [c"tinyc"].iter().chain(options).map(|text| text.as_ptr()).collect();
    // SAFETY: the count is that of the pointers, and each leads to a C string.
    unsafe {
        llvm_sys::support::LLVMParseCommandLineOptions(
            arguments.len() as i32,
            arguments.as_ptr(),
            c"".as_ptr(),
        );
    }
}

/// Has LLVM call `handler` where it would otherwise abort. Only the first handler counts.
pub fn on_fatal_error(handler: fn(&str) -> !) {
    static HANDLER: OnceLock<fn(&str) -> !> = OnceLock::new();
    extern "C" fn forward(reason: *const c_char) {
        // SAFETY: LLVM passes a C string.
        let reason = unsafe { CStr::from_ptr(reason) }.to_string_lossy();
        HANDLER.wait()(reason.trim_end());
    }
    if HANDLER.set(handler).is_ok() {
        // SAFETY: this happens once, and `forward` neither returns nor unwinds.
        unsafe { inkwell::support::error_handling::install_fatal_error_handler(forward) };
    }
}
