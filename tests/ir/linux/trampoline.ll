; A trampoline is code on the stack, so the stack of this program must be executable.
; prints: 12

declare void @tiny_print(i64)

define internal i32 @add(ptr nest %captured, i32 %n) {
  %other = load i32, ptr %captured
  %sum = add i32 %other, %n
  ret i32 %sum
}

define void @call(ptr %closure) noinline {
  %result = call i32 %closure(i32 7)
  %wide = zext i32 %result to i64
  call void @tiny_print(i64 %wide)
  ret void
}

define i32 @main() {
  %five = alloca i32
  %code = alloca [40 x i8], align 16
  store i32 5, ptr %five
  call void @llvm.init.trampoline(ptr %code, ptr @add, ptr %five)
  %closure = call ptr @llvm.adjust.trampoline(ptr %code)
  call void @call(ptr %closure)
  ret i32 0
}
