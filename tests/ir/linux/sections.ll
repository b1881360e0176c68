; A named section stays whole, between the two names that the linker gives its ends. Constructors
; can be put in their tables by hand, and assembly can define names.
; prints: 1 2 30 77 1234 0

module asm ".data; .globl from_assembly; from_assembly: .quad 77; .text"
module asm ".globl absolute; .set absolute, 1234; .comm shared, 8, 8"

@ten = global i64 10, section "numbers"
@between = global i64 99
@twenty = global i64 20, section "numbers"
@late = global ptr @two, section ".init_array"
@early = global ptr @one, section ".preinit_array"
@__start_numbers = external global [0 x i64]
@__stop_numbers = external global [0 x i64]
@from_assembly = external global i64
@absolute = external global i8
@shared = external global i64

declare void @tiny_print(i64)

define void @one() section "code" { call void @tiny_print(i64 1) ret void }
define void @two() { call void @tiny_print(i64 2) ret void }

define i32 @main() {
  %first = load i64, ptr @__start_numbers
  %last = load i64, ptr getelementptr (i64, ptr @__stop_numbers, i32 -1)
  %sum = add i64 %first, %last
  call void @tiny_print(i64 %sum)
  %assembled = load i64, ptr @from_assembly
  call void @tiny_print(i64 %assembled)
  call void @tiny_print(i64 ptrtoint (ptr @absolute to i64))
  %shared = load i64, ptr @shared
  call void @tiny_print(i64 %shared)
  ret i32 0
}
