; `frem` is exact however far apart its operands are, and has the sign of the first.
; prints: -150 250 400

@doubles = global [3 x double] [double -7.5, double 2.0, double 0x7E70000000000000]
@floats = global [2 x float] [float 11.5, float -3.0]

declare void @tiny_print(i64)

define void @print_hundredths(double %x) {
  %scaled = fmul double %x, 100.0
  %whole = fptosi double %scaled to i64
  call void @tiny_print(i64 %whole)
  ret void
}

define i32 @main() {
  %a = load volatile double, ptr @doubles
  %b = load volatile double, ptr getelementptr (double, ptr @doubles, i32 1)
  %first = frem double %a, %b
  call void @print_hundredths(double %first)
  %c = load volatile float, ptr @floats
  %d = load volatile float, ptr getelementptr (float, ptr @floats, i32 1)
  %second = frem float %c, %d
  %second.wide = fpext float %second to double
  call void @print_hundredths(double %second.wide)
  ; This is 2 to the power of 1,000.
  %huge = load volatile double, ptr getelementptr (double, ptr @doubles, i32 2)
  %third = frem double %huge, 6.0
  call void @print_hundredths(double %third)
  ret i32 0
}
