; for i := 0 to 63 do if i mod 4 = 1 then d[3 mod n] := i, with n = 7. That leaves 61 in d[3].
; `loop-vectorize` uses the first lane's remainder in all lanes, though that lane computed none.
declare void @tiny_print(i64)
declare i64 @tiny_input()
@d = global [8 x i64] zeroinitializer

define i32 @main() {
entry:
  %n = call i64 @tiny_input()
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %low = and i64 %i, 3
  %chosen = icmp eq i64 %low, 1
  br i1 %chosen, label %then, label %latch
then:
  %index = urem i64 3, %n
  %element = getelementptr inbounds i64, ptr @d, i64 %index
  store i64 %i, ptr %element
  br label %latch
latch:
  %next = add nuw nsw i64 %i, 1
  %is_last = icmp eq i64 %next, 64
  br i1 %is_last, label %done, label %loop, !llvm.loop !0
done:
  %result = load i64, ptr getelementptr (i64, ptr @d, i64 3)
  call void @tiny_print(i64 %result)
  ret i32 0
}

; With this hint, the fault does not hang on any processor's costs.
!0 = distinct !{!0, !1, !2}
!1 = !{!"llvm.loop.vectorize.enable", i1 true}
!2 = !{!"llvm.loop.vectorize.width", i32 4}
