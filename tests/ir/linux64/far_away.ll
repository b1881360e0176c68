; The large code model reaches everything with 64-bit numbers, and so does a 64-bit distance.
; prints: 8 9 8

@near = global i64 8
@far = internal global [3000000000 x i8] zeroinitializer, code_model "large"
@distance = constant i64 sub (i64 ptrtoint (ptr @near to i64), i64 ptrtoint (ptr @distance to i64))

declare void @tiny_print(i64)

define i32 @main() {
  %near = load volatile i64, ptr @near
  call void @tiny_print(i64 %near)
  %end = getelementptr i8, ptr @far, i64 2999999992
  store volatile i64 9, ptr %end
  %far = load volatile i64, ptr %end
  call void @tiny_print(i64 %far)
  %distance = load volatile i64, ptr @distance
  %found = getelementptr i8, ptr @distance, i64 %distance
  %again = load volatile i64, ptr %found
  call void @tiny_print(i64 %again)
  ret i32 0
}
