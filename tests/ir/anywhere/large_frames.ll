; A frame of many pages works, whether or not its size is a constant.
; prints: 5 6

@count = global i32 300000

declare void @tiny_print(i64)

define i32 @main() {
  %fixed = alloca [300000 x i8], align 4096
  %count = load volatile i32, ptr @count
  %varying = alloca i8, i32 %count, align 8
  store volatile i64 5, ptr %fixed
  store volatile i64 6, ptr %varying
  %first = load volatile i64, ptr %fixed
  %second = load volatile i64, ptr %varying
  call void @tiny_print(i64 %first)
  call void @tiny_print(i64 %second)
  ret i32 0
}
