//! LLVM's disassembler, which turns machine code back into instructions.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{null, null_mut};

use inkwell::targets::{InitializationConfig, Target};
use llvm_sys::disassembler::{
    LLVMCreateDisasm, LLVMDisasmContextRef, LLVMDisasmDispose, LLVMDisasmInstruction,
    LLVMDisassembler_Option_AsmPrinterVariant, LLVMDisassembler_ReferenceType_InOut_None,
    LLVMSetDisasmOptions,
};

use super::{CodegenOptions, Library, Syntax};

pub struct Disassembler(LLVMDisasmContextRef);

impl Disassembler {
    pub fn new(options: &CodegenOptions, _loaded: &Library) -> Disassembler {
        Target::initialize_x86(&InitializationConfig::default());
        if options.target.platform.is_arm() {
            super::global_state::initialize_arm();
        }
        let triple = CString::new(options.target.platform.to_string()).expect("it is plain text");
        // SAFETY: the triple is a C string, and the callback needs no data.
        let raw = unsafe { LLVMCreateDisasm(triple.as_ptr(), null_mut(), 0, None, Some(no_name)) };
        assert!(!raw.is_null(), "its target has been initialized");
        if options.syntax == Syntax::Intel {
            // SAFETY: the disassembler is alive.
            unsafe { LLVMSetDisasmOptions(raw, LLVMDisassembler_Option_AsmPrinterVariant) };
        }
        Disassembler(raw)
    }

    /// The length and the text of the first instruction of `code`, which lies at `address`.
    pub fn first(&self, code: &[u8], address: u64) -> Option<(usize, String)> {
        const ROOM: usize = 256;
        let mut text = [0_u8; ROOM];
        let (bytes, count, out) = (code.as_ptr().cast_mut(), code.len() as u64, text.as_mut_ptr());
        // SAFETY: each pointer comes with its length, and LLVM only reads the code.
        let length =
            unsafe { LLVMDisasmInstruction(self.0, bytes, count, address, out.cast(), ROOM) };
        let text = CStr::from_bytes_until_nul(&text).ok()?.to_string_lossy();
        (length > 0).then(|| (length, text.trim().to_owned()))
    }
}

impl Drop for Disassembler {
    fn drop(&mut self) {
        // SAFETY: nothing else holds the disassembler.
        unsafe { LLVMDisasmDispose(self.0) };
    }
}

/// LLVM asks this for the name of an address. Just by being there to ask, it makes a jump show its
/// target's address in place of the distance to it.
extern "C" fn no_name(
    _data: *mut c_void,
    _address: u64,
    kind: *mut u64,
    _from: u64,
    _name: *mut *const c_char,
) -> *const c_char {
    // SAFETY: LLVM passes the address of a variable.
    unsafe { *kind = LLVMDisassembler_ReferenceType_InOut_None };
    null()
}
