//! Messages for the faults that the processor raises. No language can catch one.
//!
//! The languages check their own divisions, indices and call depth, so they only ever meet a full
//! stack or a missing instruction. The other faults come from IR that the user wrote.

use crate::portable::{FULL_STACK, Fault, LACKS_INSTRUCTION};
use crate::{Word, process, stack};

unsafe extern "C" {
    /// A weak symbol that is 0, or 1 in a program built from the user's own IR.
    safe static tiny_unchecked: u8;
}

/// What an instruction tried to do with an address.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "each system tells only some of these")]
pub enum Access {
    Read,
    Write,
    Jump,
    Unknown,
}

pub fn stop(message: &[u8]) -> ! {
    process::stop(Fault::Message(message), None)
}

pub extern "C" fn full_stack() -> ! {
    // A program that counts its calls stops by itself when they nest too deep. If its stack fills
    // first, the depth was legal, and memory was short.
    if tiny_unchecked == 0 || stack::is_depth_limited() {
        stop(FULL_STACK.as_bytes())
    }
    stop(b"stack overflow: recursion too deep, or a frame too large")
}

pub fn bad_address(access: Access, address: Word) -> ! {
    let message: &[u8] = match access {
        Access::Read => b"bad memory address: cannot read from {}",
        Access::Write => b"bad memory address: cannot write to {}",
        Access::Jump => b"bad memory address: cannot jump to {}",
        Access::Unknown => b"bad memory address: cannot use {}",
    };
    process::stop(Fault::WithAddress(message, address as usize as u64), None)
}

/// x86 raises this fault for several mistakes, and reports no address.
#[cfg(not(platform = "hosted"))]
pub fn general_protection() -> ! {
    stop(b"bad memory address (misaligned or out of range), or a privileged instruction")
}

pub fn bad_division() -> ! {
    stop(b"division by zero, or a quotient that does not fit")
}

pub fn trap() -> ! {
    stop(b"the program called `llvm.trap`, or reached `unreachable`")
}

pub fn breakpoint() -> ! {
    stop(b"the program called `llvm.debugtrap`, and no debugger is attached")
}

/// Distinguishes a trap, which is invalid on purpose, from an instruction too new for this CPU.
///
/// # Safety
/// `instruction` must be the address of the instruction that the processor refused.
pub unsafe fn invalid_instruction(instruction: Word) -> ! {
    const ADDRESS_SIZE_PREFIX: u8 = 0x67;
    const UD1: [u8; 2] = [0x0F, 0xB9];
    const UD2: [u8; 2] = [0x0F, 0x0B];
    let code = core::ptr::with_exposed_provenance::<u8>(instruction as usize);
    // SAFETY: the processor has just fetched these bytes.
    let opcode = unsafe {
        let code = if code.read() == ADDRESS_SIZE_PREFIX { code.add(1) } else { code };
        code.cast::<[u8; 2]>().read()
    };
    match opcode {
        UD1 => stop(b"the program called `llvm.ubsantrap`"),
        UD2 => trap(),
        _ => stop(LACKS_INSTRUCTION.as_bytes()),
    }
}
