; Data, constants, zeros and code may each be aligned to more than a page.
; prints: 0 0 0 0

@first = global i8 1
@data = global i8 1, align 32768
@constant = constant i8 1, align 16384
@zeros = global i8 0, align 65536
@table = global [4 x ptr] [ptr @data, ptr @constant, ptr @zeros, ptr @misalignment]

declare void @tiny_print(i64)

define void @misalignment(i32 %index, i64 %alignment) align 8192 {
  %slot = getelementptr ptr, ptr @table, i32 %index
  %pointer = load volatile ptr, ptr %slot
  %address = ptrtoint ptr %pointer to i64
  %rest = urem i64 %address, %alignment
  call void @tiny_print(i64 %rest)
  ret void
}

define i32 @main() {
  call void @misalignment(i32 0, i64 32768)
  call void @misalignment(i32 1, i64 16384)
  call void @misalignment(i32 2, i64 65536)
  call void @misalignment(i32 3, i64 8192)
  ret i32 0
}
