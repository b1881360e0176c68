# The functions of libc and libgcc that LLVM calls unasked on 32-bit x86.
# Each name is weak, so a program may define its own.

        .macro  supply name, function
        .weak   \name
        .set    \name, \function
        .endm

        supply  memcpy, tiny_memmove
        supply  memmove, tiny_memmove
        supply  memset, tiny_memset
        supply  memcmp, tiny_memcmp
        supply  bcmp, tiny_memcmp
        supply  strlen, tiny_strlen
        supply  __ashldi3, tiny_shl
        supply  __lshrdi3, tiny_lshr
        supply  __ashrdi3, tiny_ashr
        supply  __muldi3, tiny_mul
        supply  __mulodi4, tiny_mulo
        supply  __udivdi3, tiny_udiv
        supply  __umoddi3, tiny_urem
        supply  __divdi3, tiny_sdiv
        supply  __moddi3, tiny_srem

# `frem`. The x87's instruction for it may need several rounds.
        .macro  remainder name, size, bytes
        .weak   \name
\name:
        fld\size 4+\bytes(%esp)
        fld\size 4(%esp)
1:      fprem
        fnstsw  %ax
        test    $4, %ah
        jnz     1b
        fstp    %st(1)
        ret
        .endm

# `llvm.minnum` and `llvm.maxnum`. If one operand is not a number, they give the other.
        .macro  extreme name, jump_if_first, size, bytes
        .weak   \name
\name:
        fld\size 4+\bytes(%esp)
        fucom   %st(0)
        fnstsw  %ax
        sahf
        fld\size 4(%esp)
        jp      2f                      # The second is not a number.
        fucom   %st(1)
        fnstsw  %ax
        sahf
        jp      1f                      # The first is not.
        \jump_if_first 2f
1:      fxch
2:      fstp    %st(1)
        ret
        .endm

        .text
        extreme fmin, jb, l, 8
        extreme fminf, jb, s, 4
        extreme fmax, ja, l, 8
        extreme fmaxf, ja, s, 4
        remainder fmod, l, 8
        remainder fmodf, s, 4
