; for i := 0 to 63 do if i mod 4 = 1 then t := i * n, with n = 7. That leaves 427 in t.
; `loop-vectorize` takes the least of the products for the last.
declare void @tiny_print(i64)
declare i64 @tiny_input()

define i32 @main() {
entry:
  %read = call i64 @tiny_input()
  %n = srem i64 %read, 10
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %loop ]
  %t = phi i64 [ 0, %entry ], [ %last, %loop ]
  %low = and i64 %i, 3
  %chosen = icmp eq i64 %low, 1
  %product = mul nsw i64 %i, %n
  %last = select i1 %chosen, i64 %product, i64 %t
  %next = add nuw nsw i64 %i, 1
  %is_last = icmp eq i64 %next, 64
  br i1 %is_last, label %done, label %loop, !llvm.loop !0
done:
  call void @tiny_print(i64 %last)
  ret i32 0
}

; With this hint, the fault does not hang on any processor's costs.
!0 = distinct !{!0, !1, !2}
!1 = !{!"llvm.loop.vectorize.enable", i1 true}
!2 = !{!"llvm.loop.vectorize.width", i32 4}
