; Each of these rarer relocations leads back to `@value`, or to the small number `small`.
; prints: 41 41 41 41 100

module asm ".globl small; .set small, 100"

@value = global i64 41

declare void @tiny_print(i64)

define void @show(ptr %address) {
  %value = load i64, ptr %address
  call void @tiny_print(i64 %value)
  ret void
}

define i32 @main() {
  %table = call ptr asm "1: leaq 1b(%rip), $0; movabsq $$_GLOBAL_OFFSET_TABLE_-1b, %rcx; addq %rcx, $0", "=&r,~{rcx}"()
  %offset = call ptr asm "movabsq $$value@GOTOFF, $0; addq $1, $0", "=&r,r"(ptr %table)
  call void @show(ptr %offset)
  %slot = call ptr asm "movabsq $$value@GOT, $0; movq ($1,$0), $0", "=&r,r"(ptr %table)
  call void @show(ptr %slot)
  %near.slot = call ptr asm "leaq _GLOBAL_OFFSET_TABLE_(%rip), $0; movq value@GOT($0), $0", "=r"()
  call void @show(ptr %near.slot)
  %plain = call ptr asm ".reloc ., R_X86_64_NONE, value; movl $$value, ${0:k}", "=r"()
  call void @show(ptr %plain)
  %narrow = call i64 asm "xorl %eax, %eax; 1: movb $$0, %al; .reloc 1b+1, R_X86_64_8, small", "={rax}"()
  call void @tiny_print(i64 %narrow)
  ret i32 0
}
