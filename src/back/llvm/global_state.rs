//! The state that LLVM keeps for the whole process.

use std::ffi::{CStr, c_char};
use std::io;
use std::sync::{Once, OnceLock};

use inkwell::targets::{InitializationConfig, Target};

use crate::base::os::fork::Fork;

/// Readies the x86 target, and has LLVM call `on_fatal_error` where it would otherwise abort.
pub fn initialize(on_fatal_error: fn(&str) -> !) {
    static HANDLER: OnceLock<fn(&str) -> !> = OnceLock::new();
    extern "C" fn forward(reason: *const c_char) {
        // SAFETY: LLVM passes a C string.
        let reason = unsafe { CStr::from_ptr(reason) }.to_string_lossy();
        HANDLER.wait()(reason.trim_end());
    }
    if HANDLER.set(on_fatal_error).is_ok() {
        // SAFETY: this happens once, and `forward` neither returns nor unwinds.
        unsafe { inkwell::support::error_handling::install_fatal_error_handler(forward) };
        Target::initialize_x86(&InitializationConfig { disassembler: false, ..Default::default() });
        // At its usual depth of 12, the SLP vectorizer takes ten times as long as all other passes
        // over a few hundred operations that depend on each other.
        set_options(&[c"-slp-recursion-max-depth=4"]);
        // A short loop that straddles two blocks of 32 bytes may take twice as long to fetch.
        set_options(&[c"-x86-experimental-pref-innermost-loop-alignment=5"]);
    }
}

/// Few builds need this target, so it is readied only when one does.
pub fn initialize_arm() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| Target::initialize_aarch64(&InitializationConfig::default()));
}

/// Sets options that only LLVM's command line reaches. No other thread may be compiling.
pub fn set_options(options: &[&CStr]) {
    let arguments: Vec<_> = [c"tinyc"].iter().chain(options).map(|text| text.as_ptr()).collect();
    let count = arguments.len() as i32;
    // SAFETY: the count is that of the pointers, and each leads to a C string.
    unsafe {
        llvm_sys::support::LLVMParseCommandLineOptions(count, arguments.as_ptr(), c"".as_ptr())
    };
}

/// Runs `work` in a copy of the process, where it may set options, and where a fatal error is only
/// printed. No other thread may be compiling.
pub fn isolated(work: impl FnOnce()) -> io::Result<Fork> {
    Fork::start(|| {
        // SAFETY: this takes no pointers, and the copy has only one thread.
        unsafe { llvm_sys::error_handling::LLVMResetFatalErrorHandler() };
        work();
    })
}
