; The least and the greatest of two numbers, as doubles and as floats. A NaN loses to any number.
; prints: -3 5 -3 5 -3 5 -3 5 7 7 7 7 9 9 9 9

declare void @tiny_print(i64)

define void @print(double %x) {
  %whole = fptosi double %x to i64
  call void @tiny_print(i64 %whole)
  ret void
}

define void @extremes(double %a, double %b) noinline {
  %least = call double @llvm.minnum.f64(double %a, double %b)
  call void @print(double %least)
  %greatest = call double @llvm.maxnum.f64(double %a, double %b)
  call void @print(double %greatest)
  %c = fptrunc double %a to float
  %d = fptrunc double %b to float
  %lesser = call float @llvm.minnum.f32(float %c, float %d)
  %lesser.wide = fpext float %lesser to double
  call void @print(double %lesser.wide)
  %greater = call float @llvm.maxnum.f32(float %c, float %d)
  %greater.wide = fpext float %greater to double
  call void @print(double %greater.wide)
  ret void
}

define i32 @main() {
  call void @extremes(double -3.0, double 5.0)
  call void @extremes(double 5.0, double -3.0)
  call void @extremes(double 0x7FF8000000000000, double 7.0)
  call void @extremes(double 9.0, double 0x7FF8000000000000)
  ret i32 0
}
