# The functions of libc and libgcc that LLVM calls unasked on x86-64.
# A program may define its own. The file of each system has the macro `replaceable` for that.

        .macro  supply name, function
        replaceable \name
        .set    \name, \function
        .endm

        supply  memcpy, tiny_memmove
        supply  memmove, tiny_memmove
        supply  memset, tiny_memset
        supply  memcmp, tiny_memcmp
        supply  bcmp, tiny_memcmp
        supply  strlen, tiny_strlen
        supply  __ashlti3, tiny_shl
        supply  __lshrti3, tiny_lshr
        supply  __ashrti3, tiny_ashr
        supply  __multi3, tiny_mul
        supply  __muloti4, tiny_mulo
        supply  __udivti3, tiny_udiv
        supply  __umodti3, tiny_urem
        supply  __divti3, tiny_sdiv
        supply  __modti3, tiny_srem

# `frem`. Only the x87 has an instruction for it, which may need several rounds.
        .macro  remainder name, size
        replaceable \name
\name:
        push    %rax
        movsd   %xmm1, (%rsp)
        fld\size (%rsp)
        movsd   %xmm0, (%rsp)
        fld\size (%rsp)
1:      fprem
        fnstsw  %ax
        test    $4, %ah
        jnz     1b
        fstp    %st(1)
        fstp\size (%rsp)
        movsd   (%rsp), %xmm0
        pop     %rax
        ret
        .endm

# `llvm.minnum` and `llvm.maxnum`, at `-Oz`. If one operand is not a number, they give the other.
        .macro  extreme name, choose, size
        replaceable \name
\name:
        ucomis\size %xmm1, %xmm1
        jp      1f
        \choose\size %xmm1, %xmm0
1:      ret
        .endm

        .text
        extreme fmin, mins, d
        extreme fminf, mins, s
        extreme fmax, maxs, d
        extreme fmaxf, maxs, s
        remainder fmod, l
        remainder fmodf, s
