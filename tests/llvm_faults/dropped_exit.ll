; `indvars` drops the test of %within, since it takes the loop to stop at %sought, which is below 5.
; But %sought is negative, so the loop should stop at 12.
declare void @tiny_print(i64)
declare i64 @tiny_input()

define i32 @main() {
entry:
  %read = call i64 @tiny_input()
  %short = trunc i64 %read to i16
  %sought = sub i16 0, %short
  %is_low = icmp slt i16 %sought, 5
  br label %search
search:
  %count = phi i16 [ 0, %entry ], [ %step, %search ]
  %step = add i16 %count, 1
  %within = icmp ult i16 %count, 12
  %may_go_on = and i1 %is_low, %within
  %missed = icmp ne i16 %count, %sought
  %goes_on = and i1 %missed, %may_go_on
  br i1 %goes_on, label %search, label %done
done:
  %result = sext i16 %count to i64
  call void @tiny_print(i64 %result)
  ret i32 0
}
