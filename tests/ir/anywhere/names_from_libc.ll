; A name from libc means what the program says. Neither the optimizer nor the runtime assumes
; libc's meaning, and a loop that counts bytes does not become a call of this `strlen`.
; prints: -1 -2 -3 -4 4 7 aaa

@word = global [5 x i8] c"four\00"
@letters = global [3 x i8] zeroinitializer

declare void @tiny_print(i64)
declare void @tiny_write(ptr, i32)

define i64 @strlen(ptr %text) noinline { ret i64 -1 }
define i32 @abs(i32 %n) noinline { ret i32 -2 }
define i64 @memcmp(i64 %n) noinline { ret i64 -3 }
define internal i64 @memset(i64 %n) noinline { ret i64 %n }
@bcmp = global i64 7

define i64 @count(ptr %text) noinline {
entry:
  br label %loop
loop:
  %index = phi i64 [ 0, %entry ], [ %next, %loop ]
  %at = getelementptr inbounds i8, ptr %text, i64 %index
  %byte = load i8, ptr %at
  %next = add nuw i64 %index, 1
  %more = icmp ne i8 %byte, 0
  br i1 %more, label %loop, label %done
done:
  ret i64 %index
}

define i32 @main() {
  %strlen = call i64 @strlen(ptr @word)
  call void @tiny_print(i64 %strlen)
  %abs = call i32 @abs(i32 -9)
  %abs.wide = sext i32 %abs to i64
  call void @tiny_print(i64 %abs.wide)
  %memcmp = call i64 @memcmp(i64 0)
  call void @tiny_print(i64 %memcmp)
  %memset = call i64 @memset(i64 -4)
  call void @tiny_print(i64 %memset)
  %length = call i64 @count(ptr @word)
  call void @tiny_print(i64 %length)
  %bcmp = load volatile i64, ptr @bcmp
  call void @tiny_print(i64 %bcmp)
  %three = sub i64 %length, 1
  call void @llvm.memset.p0.i64(ptr @letters, i8 97, i64 %three, i1 false)
  call void @tiny_write(ptr @letters, i32 3)
  ret i32 0
}
