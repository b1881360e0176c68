; These loops do not become calls of `wcslen`, which the runtime lacks.
; prints: 3 2

@long = global [4 x i32] [i32 7, i32 8, i32 9, i32 0]
@short = global [3 x i16] [i16 7, i16 8, i16 0]

declare void @tiny_print(i64)

define i32 @main() {
entry:
  br label %longs
longs:
  %i = phi i64 [ 0, %entry ], [ %i.next, %longs ]
  %long.at = getelementptr inbounds i32, ptr @long, i64 %i
  %long = load i32, ptr %long.at
  %i.next = add i64 %i, 1
  %long.more = icmp ne i32 %long, 0
  br i1 %long.more, label %longs, label %between
between:
  call void @tiny_print(i64 %i)
  br label %shorts
shorts:
  %j = phi i64 [ 0, %between ], [ %j.next, %shorts ]
  %short.at = getelementptr inbounds i16, ptr @short, i64 %j
  %short = load i16, ptr %short.at
  %j.next = add i64 %j, 1
  %short.more = icmp ne i16 %short, 0
  br i1 %short.more, label %shorts, label %done
done:
  call void @tiny_print(i64 %j)
  ret i32 0
}

!llvm.module.flags = !{!0}
!0 = !{i32 1, !"wchar_size", i32 4}
