; Each kind of definition is found, a weak name that nothing defines is null, and `main` is an alias.
; prints: 0 2 3 4 0

$once = comdat any

@common = common global i64 0, align 32
@weak = weak global i64 2
@once = linkonce_odr global i64 3, comdat
@pair = global [2 x i64] [i64 9, i64 4]
@second = alias i64, getelementptr (i64, ptr @pair, i32 1)
@absent = extern_weak global i64
@table = global [5 x ptr] [ptr @common, ptr @weak, ptr @once, ptr @second, ptr @absent]
@main = alias i32 (), ptr @start

declare void @tiny_print(i64)

define internal i32 @start() {
entry:
  br label %loop
loop:
  %index = phi i32 [ 0, %entry ], [ %next, %loop ]
  %slot = getelementptr ptr, ptr @table, i32 %index
  %address = load volatile ptr, ptr %slot
  %value = load i64, ptr %address
  call void @tiny_print(i64 %value)
  %next = add i32 %index, 1
  %more = icmp ult i32 %next, 4
  br i1 %more, label %loop, label %done
done:
  %present = icmp ne ptr @absent, null
  %flag = zext i1 %present to i64
  call void @tiny_print(i64 %flag)
  ret i32 0
}
