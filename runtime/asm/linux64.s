# The parts of the runtime that Rust cannot express, for x86-64 Linux.
# The Rust files that declare these functions describe them.

        .macro  replaceable name
        .weak   \name
        .endm

        .text
        .globl  _start, tiny_system_call, tiny_switch_stack, tiny_attempt, tiny_abandon
        .globl  tiny_fail_at, tiny_copy_long, tiny_fill_long, tiny_divide_narrow

_start:
        .cfi_startproc
        .cfi_undefined %rip             # A debugger's backtrace ends here.
        call    tiny_start
        .cfi_endproc

tiny_switch_stack:
        .cfi_startproc
        .cfi_undefined %rip
        mov     %rdi, %rsp
        call    *%rsi
        .cfi_endproc

tiny_system_call:
        mov     %rdi, %rax
        mov     (%rsi), %rdi
        mov     16(%rsi), %rdx
        mov     24(%rsi), %r10
        mov     32(%rsi), %r8
        mov     40(%rsi), %r9
        mov     8(%rsi), %rsi
        syscall
        ret

tiny_attempt:
        .cfi_startproc
        .cfi_undefined %rip
        .irp    saved, %rbx, %rbp, %r12, %r13, %r14, %r15, %rax     # The last keeps the stack aligned.
        push    \saved
        .endr
        mov     %rsp, attempt_stack(%rip)
        call    *%rsi
tiny_abandon:
        mov     attempt_stack(%rip), %rsp
        .irp    saved, %rcx, %r15, %r14, %r13, %r12, %rbp, %rbx
        pop     \saved
        .endr
        ret
        .cfi_endproc

        .weak   tiny_main
tiny_main:
        jmp     main

# Takes a message and a place. The jump lets `break tiny_fail` stop a debugger at every error.
tiny_fail_at:
        mov     %rsi, tiny_place(%rip)
        jmp     tiny_fail

tiny_copy_long:
        mov     %rdi, %rax
        mov     %rdx, %rcx
        rep movsb
        ret

tiny_fill_long:
        mov     %rdx, %rcx
        mov     %rdi, %rdx
        mov     %esi, %eax
        rep stosb
        mov     %rdx, %rax
        ret

tiny_divide_narrow:
        mov     %rdx, %rcx
        mov     %rdi, %rax
        mov     %rsi, %rdx
        div     %rcx
        ret

        .data
        .balign 8
        .globl  tiny_deferred, tiny_zeroed
tiny_deferred:
        .quad   0, 0
tiny_zeroed:
        .quad   __bss_start, _end

        .bss
        .balign 8
attempt_stack:
        .zero   8
        .weak   tiny_place
tiny_place:
        .zero   8
        .weak   tiny_prompts
tiny_prompts:
        .zero   1
        .weak   tiny_unchecked
tiny_unchecked:
        .zero   1
        .text
