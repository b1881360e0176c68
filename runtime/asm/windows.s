# The parts of the runtime that Rust cannot express, for x86-64 Windows.
# The Rust files that declare these functions describe them.

# GNU ld lets no other object use a weak definition. So these are strong, and the linker is told to
# take the first of two.
        .macro  replaceable name
        .globl  \name
        .endm

        .text
        .globl  tiny_attempt, tiny_abandon, tiny_reset_stack, __chkstk, ___chkstk_ms, __main
        .globl  tiny_fail_at, tiny_copy_long, tiny_fill_long, tiny_divide_narrow

tiny_attempt:
        .irp    saved, %rbx, %rbp, %rsi, %rdi, %r12, %r13, %r14, %r15
        push    \saved
        .endr
        sub     $200, %rsp              # The callee's home space, ten vectors, and alignment.
        .irp    n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movaps  %xmm\n, 16*\n-64(%rsp)
        .endr
        mov     %rsp, attempt_stack(%rip)
        call    *%rdx
tiny_abandon:
        mov     attempt_stack(%rip), %rsp
        .irp    n, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        movaps  16*\n-64(%rsp), %xmm\n
        .endr
        add     $200, %rsp
        .irp    saved, %r15, %r14, %r13, %r12, %rdi, %rsi, %rbp, %rbx
        pop     \saved
        .endr
        ret

tiny_reset_stack:
        mov     %gs:8, %rsp             # The top of this thread's stack.
        sub     $64, %rsp
        call    *%rcx

# A stack grows by one page at a time, so a function with a frame of %rax bytes touches each first.
__chkstk:
___chkstk_ms:
        push    %rax
        push    %rcx
        mov     %rsp, %rcx
1:      sub     $4096, %rcx
        testb   $0, (%rcx)
        sub     $4096, %rax
        ja      1b
        pop     %rcx
        pop     %rax
__main:                                 # MinGW's `main` calls this to run constructors. They have run.
        ret

        .weak   tiny_main
tiny_main:
        jmp     main

# Takes a message and a place. The jump lets `break tiny_fail` stop a debugger at every error.
tiny_fail_at:
        mov     %rdx, tiny_place(%rip)
        jmp     tiny_fail

tiny_copy_long:
        push    %rsi
        push    %rdi
        mov     %rcx, %rax
        mov     %rcx, %rdi
        mov     %rdx, %rsi
        mov     %r8, %rcx
        rep movsb
        pop     %rdi
        pop     %rsi
        ret

tiny_fill_long:
        push    %rdi
        mov     %rcx, %r9
        mov     %rcx, %rdi
        mov     %edx, %eax
        mov     %r8, %rcx
        rep stosb
        mov     %r9, %rax
        pop     %rdi
        ret

tiny_divide_narrow:
        mov     %rcx, %rax
        div     %r8
        ret

# Linkers sort sections by what follows the `$`, so MSVC's tables come to lie between these marks.
        .macro  mark name, section
        .section \section, "dr"
        .balign 8
        .globl  \name
\name:
        .quad   0
        .endm
        mark    tiny_constructors_start, .CRT$XCA
        mark    tiny_constructors_end, .CRT$XCZ
        mark    tiny_destructors_start, .CRT$XTA
        mark    tiny_destructors_end, .CRT$XTZ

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
        .globl  _fltused                # Code for MSVC refers to this if it uses floating point.
_fltused:
        .zero   1

# The import table, so that linking needs no import library. Linkers sort the parts by their digit.
        .section .idata$2, "dr"
        .rva    lookups
        .long   0, 0
        .rva    library, addresses
        .zero   20
        .section .idata$7, "dr"
library:
        .asciz  "kernel32.dll"
        .section .idata$4, "dr"
        .balign 8
lookups:
        .section .idata$5, "dr"
        .balign 8
addresses:

        .irp    name, AddVectoredExceptionHandler, CreateThread, ExitProcess, ExitThread, GetConsoleMode, GetCurrentThreadId, GetLastError, GetStdHandle, MultiByteToWideChar, OpenThread, ReadFile, WaitForSingleObject, WriteConsoleW, WriteFile
        .section .idata$6, "dr"
        .balign 2
name_of_\name:
        .short  0
        .asciz  "\name"
        .section .idata$4, "dr"
        .rva    name_of_\name
        .long   0
        .section .idata$5, "dr"
address_of_\name:
        .rva    name_of_\name
        .long   0
        .text
        .globl  \name
\name:
        jmp     *address_of_\name(%rip)
        .endr

        .section .idata$4, "dr"
        .quad   0
        .section .idata$5, "dr"
        .quad   0
        .text
