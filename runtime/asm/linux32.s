# The parts of the runtime that Rust cannot express, for 32-bit Linux.
# The Rust files that declare these functions describe them.

        .text
        .globl  _start, tiny_system_call, tiny_switch_stack, tiny_attempt, tiny_abandon
        .globl  tiny_fail_at, tiny_copy_long, tiny_fill_long, tiny_divide_narrow

_start:
        .cfi_startproc
        .cfi_undefined %eip             # A debugger's backtrace ends here.
        call    tiny_start
        .cfi_endproc

tiny_switch_stack:
        .cfi_startproc
        .cfi_undefined %eip
        mov     8(%esp), %eax
        mov     4(%esp), %esp
        call    *%eax
        .cfi_endproc

tiny_system_call:
        .irp    saved, %ebx, %esi, %edi, %ebp
        push    \saved
        .endr
        mov     20(%esp), %eax
        mov     24(%esp), %ebp
        mov     (%ebp), %ebx
        mov     4(%ebp), %ecx
        mov     8(%ebp), %edx
        mov     12(%ebp), %esi
        mov     16(%ebp), %edi
        mov     20(%ebp), %ebp
        int     $0x80
        jmp     restore_and_return

tiny_attempt:
        .cfi_startproc
        .cfi_undefined %eip
        .irp    saved, %ebx, %esi, %edi, %ebp
        push    \saved
        .endr
        mov     %esp, attempt_stack
        sub     $8, %esp                # Keep the stack aligned.
        pushl   28(%esp)                # The expression.
        call    *36(%esp)
tiny_abandon:
        mov     attempt_stack, %esp
restore_and_return:
        .irp    saved, %ebp, %edi, %esi, %ebx
        pop     \saved
        .endr
        ret
        .cfi_endproc

        .weak   tiny_main
tiny_main:
        jmp     main

# Takes a message and a place. The jump lets `break tiny_fail` stop a debugger at every error.
tiny_fail_at:
        mov     8(%esp), %eax
        mov     %eax, tiny_place
        jmp     tiny_fail

tiny_copy_long:
        push    %esi
        push    %edi
        mov     12(%esp), %edi
        mov     16(%esp), %esi
        mov     20(%esp), %ecx
        mov     %edi, %eax
        rep movsb
        pop     %edi
        pop     %esi
        ret

tiny_fill_long:
        push    %edi
        mov     8(%esp), %edi
        mov     12(%esp), %eax
        mov     16(%esp), %ecx
        rep stosb
        mov     8(%esp), %eax
        pop     %edi
        ret

tiny_divide_narrow:
        mov     4(%esp), %eax
        mov     8(%esp), %edx
        divl    12(%esp)
        ret

        .data
        .balign 8
        .globl  tiny_deferred, tiny_zeroed
tiny_deferred:
        .quad   0, 0
tiny_zeroed:
        .long   __bss_start, _end

        .bss
        .balign 4
attempt_stack:
        .zero   4
        .weak   tiny_place
tiny_place:
        .zero   4
        .weak   tiny_prompts
tiny_prompts:
        .zero   1
        .weak   tiny_unchecked
tiny_unchecked:
        .zero   1
        .text
