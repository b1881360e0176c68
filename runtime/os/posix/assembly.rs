//! What neither Rust nor POSIX can express: weak symbols, and moving between stacks and frames. The
//! files in `asm` do the same for the static runtimes.

use core::arch::{global_asm, naked_asm};
use core::ffi::c_char;

use crate::constants::{PlaceRecord, tiny_place};
use crate::evaluation::Evaluator;
use crate::exports::tiny_fail;

/// Mach-O puts a `_` before each name.
macro_rules! symbol {
    ($name:literal) => {
        concat!(cfg_select! { target_os = "macos" => "_", _ => "" }, $name)
    };
}

/// Starts a definition that the program may replace.
macro_rules! weak {
    ($name:literal) => {
        concat!(
            cfg_select! {
                target_os = "macos" => concat!(".globl _", $name, "\n.weak_definition "),
                _ => ".weak ",
            },
            symbol!($name),
            "\n",
            symbol!($name),
            ":"
        )
    };
}

global_asm!(
    ".data",
    ".balign 8",
    weak!("tiny_place"),
    ".zero 8",
    weak!("tiny_prompts"),
    ".zero 1",
    weak!("tiny_unchecked"),
    ".zero 1",
    ".text",
    ".balign 4",
    weak!("tiny_main"),
    concat!(cfg_select! { target_arch = "aarch64" => "b ", _ => "jmp " }, symbol!("main")),
);

/// The stack pointer within the attempt that is under way.
static mut ATTEMPT: usize = 0;

/// # Safety
/// As for `tiny_fail`.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_fail_at(
    message: *const c_char,
    place: Option<&'static PlaceRecord>,
) -> ! {
    // SAFETY: only one thread runs at a time, and the caller promises a static text.
    unsafe {
        tiny_place = place;
        tiny_fail(message)
    }
}

#[unsafe(no_mangle)]
extern "C" fn tiny_attempt(expression: u32, evaluator: Evaluator) -> i32 {
    // SAFETY: the slot is valid, and attempts do not nest.
    unsafe { attempt(expression, evaluator, &raw mut ATTEMPT) }
}

/// # Safety
/// An attempt must be under way.
#[unsafe(no_mangle)]
unsafe extern "C" fn tiny_abandon() -> ! {
    // SAFETY: that attempt has filled the slot.
    unsafe { finish_attempt(0, ATTEMPT) }
}

/// Saves the registers that a callee must keep, stores the stack pointer in `slot`, and calls
/// `evaluator`.
#[unsafe(naked)]
unsafe extern "C" fn attempt(expression: u32, evaluator: Evaluator, slot: *mut usize) -> i32 {
    naked_asm!(
        cfg_select! {
            target_arch = "aarch64" => "
                stp x29, x30, [sp, #-160]!
                stp x19, x20, [sp, #16] \n stp x21, x22, [sp, #32] \n stp x23, x24, [sp, #48]
                stp x25, x26, [sp, #64] \n stp x27, x28, [sp, #80]
                stp d8, d9, [sp, #96] \n stp d10, d11, [sp, #112]
                stp d12, d13, [sp, #128] \n stp d14, d15, [sp, #144]
                mov x29, sp
                str x29, [x2]
                blr x1
                mov x1, sp
                b {finish}",
            // The last push keeps the stack aligned.
            _ => "
                push rbx \n push rbp \n push r12 \n push r13 \n push r14 \n push r15 \n push rax
                mov [rdx], rsp
                call rsi
                mov edi, eax
                mov rsi, rsp
                jmp {finish}",
        },
        finish = sym finish_attempt,
    )
}

/// Returns `value` from the `attempt` that has left this stack pointer.
#[unsafe(naked)]
unsafe extern "C" fn finish_attempt(value: i32, stack: usize) -> ! {
    naked_asm!(cfg_select! {
        target_arch = "aarch64" => "
            mov sp, x1
            ldp x19, x20, [sp, #16] \n ldp x21, x22, [sp, #32] \n ldp x23, x24, [sp, #48]
            ldp x25, x26, [sp, #64] \n ldp x27, x28, [sp, #80]
            ldp d8, d9, [sp, #96] \n ldp d10, d11, [sp, #112]
            ldp d12, d13, [sp, #128] \n ldp d14, d15, [sp, #144]
            ldp x29, x30, [sp], #160
            ret",
        _ => "
            mov eax, edi
            mov rsp, rsi
            pop rcx \n pop r15 \n pop r14 \n pop r13 \n pop r12 \n pop rbp \n pop rbx
            ret",
    })
}

/// # Safety
/// `top` must be the end of memory that nothing else uses.
#[unsafe(naked)]
pub unsafe extern "C" fn switch_stack(top: usize, then: extern "C" fn() -> !) -> ! {
    naked_asm!(cfg_select! {
        target_arch = "aarch64" => "mov sp, x0 \n mov x29, xzr \n blr x1",
        _ => "mov rsp, rdi \n xor ebp, ebp \n call rsi",
    })
}
