; Constructors run from the lowest priority up, and destructors from the highest down. Equal
; priorities keep the order that clang gives them.
; prints: 1 2 3 0 4 5 6 7

@llvm.global_ctors = appending global [4 x { i32, ptr, ptr }] [
  { i32, ptr, ptr } { i32 65535, ptr @three, ptr null },
  { i32, ptr, ptr } { i32 65535, ptr @zero, ptr null },
  { i32, ptr, ptr } { i32 1000, ptr @two, ptr null },
  { i32, ptr, ptr } { i32 102, ptr @one, ptr null }]
@llvm.global_dtors = appending global [3 x { i32, ptr, ptr }] [
  { i32, ptr, ptr } { i32 102, ptr @seven, ptr null },
  { i32, ptr, ptr } { i32 65535, ptr @five, ptr null },
  { i32, ptr, ptr } { i32 1000, ptr @six, ptr null }]

declare void @tiny_print(i64)

define internal void @zero() { call void @tiny_print(i64 0) ret void }
define internal void @one() { call void @tiny_print(i64 1) ret void }
define internal void @two() { call void @tiny_print(i64 2) ret void }
define internal void @three() { call void @tiny_print(i64 3) ret void }
define internal void @five() { call void @tiny_print(i64 5) ret void }
define internal void @six() { call void @tiny_print(i64 6) ret void }
define internal void @seven() { call void @tiny_print(i64 7) ret void }

define i32 @main() {
  call void @tiny_print(i64 4)
  ret i32 0
}
