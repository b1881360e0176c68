//! The runtime of compiled programs: the helpers that LLVM calls, faults, the stack, and the console.

use crate::harness::{Test, tests};
use crate::linker::run_ir;
use crate::support::{Invocation, Sandbox, TestFile, project_path, require, with_wine};

const LEVELS: [&str; 6] = ["-O0", "-O1", "-O2", "-O3", "-Os", "-Oz"];
const WINDOWS: &str = "x86_64-pc-windows-gnu";
const TARGETS: [&str; 5] = [
    "x86_64-unknown-linux-gnu",
    "i386-unknown-linux-gnu",
    "i686-unknown-linux-gnu",
    WINDOWS,
    "x86_64-pc-windows-msvc",
];

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_stack_has_room_for_every_part_of_a_split_function,
        the_stack_has_room_for_a_chain_that_is_inlined_into_a_recursion,
        a_full_stack_is_no_error_of_a_windows_program,
        a_windows_console_shows_utf_8,
    ];
    for target in TARGETS {
        tests.push(Test::new(format!("helpers::{target}"), || the_helpers_are_right(target)));
        tests.push(Test::new(format!("shift::{target}"), || a_loop_may_become_a_shift(target)));
        tests.push(Test::new(format!("i128::{target}"), || wide_arithmetic_is_right(target)));
        tests.push(Test::new(format!("faults::{target}"), || each_fault_is_named(target)));
        tests.push(Test::new(format!("own_helpers::{target}"), || {
            the_runtime_calls_no_helper_of_the_program(target)
        }));
    }
    tests
}

fn executable(sandbox: &Sandbox, target: &str) -> Invocation {
    if !target.contains("windows") {
        return sandbox.executable("built.exe");
    }
    require("wine");
    with_wine(sandbox.command("wine", "built.exe"))
}

/// Has clang compile a file of C or of LLVM IR, and links that with the runtime alone.
fn build_with_clang(sandbox: &Sandbox, file: &str, target: &str, level: &str) {
    require("clang-22");
    require("ld");
    sandbox.write("empty.tiny", "");
    sandbox.tinyc(&format!("--emit=runtime --target {target} empty.tiny -o runtime.o")).succeeds();
    let flags = format!("-w -c -fno-stack-protector --target={target} {level} {file} -o object.o");
    sandbox.command("clang-22", &flags).succeeds();
    let emulation = match target {
        _ if target.contains("windows") => "i386pep --entry tiny_start --subsystem console",
        _ if target.starts_with("x86_64") => "elf_x86_64",
        _ => "elf_i386",
    };
    sandbox.command("ld", &format!("-m {emulation} object.o runtime.o -o built.exe")).succeeds();
}

/// These are the numbers that `helpers.c` is to read, and those that it must then write.
#[derive(Default)]
struct Transcript {
    input: Vec<i64>,
    output: Vec<i64>,
}

impl Transcript {
    fn new() -> Transcript {
        let edges = [0, 1, 2, 31, 32, 33, 1000, (1 << 32) - 1, 1 << 32, 3_037_000_500, i64::MAX];
        let mut numbers: Vec<i64> = edges.into_iter().flat_map(|edge| [edge, -edge]).collect();
        numbers.extend([i64::MIN, 0x0123_4567_89AB_CDEF, 0x7654_3210_FEDC]);
        let offsets = [0, 1, 8, 17, 251, 400];
        let counts = [0, 1, 15, 16, 17, 100, 256, 399, 600];

        let mut transcript = Transcript::default();
        transcript.input.push(numbers.len().pow(2) as i64);
        for &a in &numbers {
            numbers.iter().for_each(|&b| transcript.arithmetic(a, b));
        }
        transcript.input.push((offsets.len().pow(2) * counts.len()) as i64);
        for to in offsets {
            for from in offsets {
                counts.into_iter().for_each(|count| transcript.memory(to, from, count));
            }
        }
        transcript
    }

    fn arithmetic(&mut self, a: i64, b: i64) {
        let (product, overflowed) = a.overflowing_mul(b);
        let shift = b & 63;
        self.input.extend([a, b]);
        self.output.extend([product, overflowed.into(), product, overflowed.into()]);
        self.output.extend([a << shift, (a as u64 >> shift) as i64, a >> shift]);
        // The divisor is read again for each remainder, or LLVM would derive that from the quotient.
        if b != 0 {
            self.input.push(b);
            self.output.extend([(a as u64 / b as u64) as i64, (a as u64 % b as u64) as i64]);
        }
        if b != 0 && b != -1 {
            self.input.push(b);
            self.output.extend([a / b, a % b]);
        }
    }

    fn memory(&mut self, to: usize, from: usize, count: usize) {
        let checksum = |bytes: &[u8]| -> i64 {
            let add = |sum: u32, &byte: &u8| sum.wrapping_mul(31).wrapping_add(byte.into());
            bytes.iter().fold(0, add).into()
        };
        let mut bytes: Vec<u8> = (0..2048).map(|index| (index % 251) as u8).collect();
        self.input.extend([to, from, count].map(|number| number as i64));
        let order = bytes[to..][..count].cmp(&bytes[from..][..count]);
        let length = bytes[from..].iter().position(|&byte| byte == 0).unwrap();
        self.output.extend([order as i64, order.is_ne().into(), length as i64]);
        bytes.copy_within(from..from + count, to);
        self.output.extend([to as i64, checksum(&bytes)]);
        bytes.copy_within(from..from + count, 1024 + to);
        bytes[from..][..count].fill(to as u8);
        self.output.extend([1024 + to as i64, from as i64, checksum(&bytes)]);
    }
}

fn the_helpers_are_right(target: &str) {
    let lines = |numbers: &[i64]| numbers.iter().map(|it| format!("{it}\n")).collect::<String>();
    let Transcript { input, output } = Transcript::new();
    let source = std::fs::read(project_path("tests/runtime/helpers.c")).unwrap();
    let sandbox = Sandbox::with("helpers.c", source);
    for level in LEVELS {
        build_with_clang(&sandbox, "helpers.c", target, level);
        let written = executable(&sandbox, target).stdin(lines(&input)).succeeds();
        let wrong = written.lines().zip(&output).position(|(line, it)| line != it.to_string());
        assert_eq!((wrong, written.lines().count()), (None, output.len()), "{level}");
    }
}

fn a_loop_may_become_a_shift(target: &str) {
    let file =
        TestFile::read(&project_path("tests/programs/structured/doubling_under_a_flag.tiny"));
    let sandbox = Sandbox::with("prog.tiny", file.source());
    let build =
        |flags: &str| sandbox.tinyc("prog.tiny --target").arg(target).words(flags).succeeds();
    assert_eq!(build("-Oz -S -o -").contains("__ashldi3"), !target.starts_with("x86_64"));
    for level in LEVELS {
        build(&format!("{level} -o built.exe"));
        assert_eq!(executable(&sandbox, target).stdin("50").succeeds(), "3298534883328\n");
    }
}

fn the_stack_has_room_for_every_part_of_a_split_function() {
    let nest = |depth, open: &str, close: &str| {
        format!("{}(f (- n 1)){}", open.repeat(depth), close.repeat(depth))
    };
    let wide = format!("(define f (n) (if (= n 0) 0 {})) (f 99000)", nest(200, "(+ 1 ", ")"));
    let deep = format!("(define f (n) (+ 1 {})) (f 900)", nest(9000, "(if n ", " 0)"));
    for (program, flags, result) in [
        (&wide, "-O0 --split-above=20", "f\n19800000\n"),
        (&wide, "-O1 -m32 --split-above=20", "f\n19800000\n"),
        (&deep, "-O0 --max-depth=2000", "f\n901\n"),
    ] {
        let sandbox = Sandbox::with("prog.imp", program);
        assert_eq!(sandbox.tinyc("run prog.imp").words(flags).succeeds(), result, "{flags}");
    }
}

fn the_stack_has_room_for_a_chain_that_is_inlined_into_a_recursion() {
    // The chain never runs, but each of its reads needs a place in the frame of `f`.
    let link = |index: usize| {
        let next = if index < 27 { format!("g{}", index + 1) } else { "1".into() };
        let result = format!("{}read * {next}{}", "read * (read + (".repeat(6), "))".repeat(6));
        format!(
            "function g{index} : integer;\n\
             begin while t = 9 do read(t); return {result} end g{index};\n"
        )
    };
    let program = format!(
        "program p: var t : integer;\n{}\
         function f(n : integer) : integer;\n\
         begin if n = 0 then return 0; if n = -5 then t := g0; return f(n - 1) * 3 - n * t end f;\n\
         begin output(f(read)) end p.",
        String::from_iter((0..28).map(link))
    );
    assert_eq!(
        Sandbox::with("prog", program).tinyc("run -O2 prog").stdin("99000").succeeds(),
        "0\n"
    );
}

fn wide_arithmetic_is_right(target: &str) {
    let operations = ["mul", "udiv", "urem", "sdiv", "srem", "shl", "lshr", "ashr"];
    let results = |a: i128, b: i128| {
        let (ua, ub, count) = (a as u128, b as u128, b & 127);
        let [udiv, urem, lshr] = [ua / ub, ua % ub, ua >> count].map(|it| it as i128);
        [a.wrapping_mul(b), udiv, urem, a / b, a % b, a << count, lshr, a >> count]
    };
    let mut ir = String::from(
        "declare void @tiny_print(i64)
        define void @print(i128 %n) {
          %high = lshr i128 %n, 64
          %upper = trunc i128 %high to i64
          %lower = trunc i128 %n to i64
          call void @tiny_print(i64 %upper)
          call void @tiny_print(i64 %lower)
          ret void
        }\n",
    );
    for name in operations {
        let mask = if name.contains("sh") { 127 } else { -1 };
        ir += &format!(
            "define void @{name}(i128 %a, i128 %b) noinline {{
              %right = and i128 %b, {mask}
              %n = {name} i128 %a, %right
              call void @print(i128 %n)
              ret void
            }}\n"
        );
    }
    ir += "define i32 @main() {\n";
    let numbers = [3, -70, u64::MAX.into(), 1 << 64, -(7 << 90) - 5, i128::MAX, i128::MIN];
    let mut expected = String::new();
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        for (name, result) in operations.into_iter().zip(results(a, b)) {
            ir += &format!("call void @{name}(i128 {a}, i128 {b})\n");
            expected += &format!("{}\n{}\n", (result >> 64) as i64, result as i64);
        }
    }
    let sandbox = Sandbox::with("p.ll", ir + "ret i32 0 }");
    for level in ["-O0", "-Oz"] {
        let printed = run_ir(&sandbox, &format!("{level} --target {target}")).succeeds();
        assert!(printed == expected, "{level}");
    }
}

/// The program prints 1, and then makes the mistake whose number it reads.
fn each_fault_is_named(target: &str) {
    const OVERFLOW: &str = "stack overflow: recursion too deep, or a frame too large";
    let mistakes = [
        ("call void @llvm.trap()", "the program called `llvm.trap`"),
        ("call void @llvm.debugtrap()", "the program called `llvm.debugtrap`"),
        ("call void @llvm.ubsantrap(i8 3)", "the program called `llvm.ubsantrap`"),
        ("call void @falls_off()", "reached `unreachable`"),
        (r#"call void asm sideeffect ".byte 0x0F, 0x04", ""()"#, "lacks an instruction"),
        (r#"call void asm sideeffect "hlt", ""()"#, "or a privileged instruction"),
        ("%a = sdiv i32 1, %zero store volatile i32 %a, ptr @sink", "division by zero"),
        ("%b = udiv i64 1, %zero.long store volatile i64 %b, ptr @sink", "division by zero"),
        ("%c = srem i32 -2147483648, %minus store volatile i32 %c, ptr @sink", "does not fit"),
        ("load volatile i8, ptr inttoptr (i32 171 to ptr)", "address: cannot read from 0xab\n"),
        ("store volatile i8 0, ptr null", "bad memory address: cannot write to 0x0\n"),
        ("store volatile i8 0, ptr @fixed", "bad memory address: cannot write to 0x"),
        ("call void inttoptr (i32 32 to ptr)()", "bad memory address: cannot jump to 0x20\n"),
        ("call void %local()", "bad memory address: cannot jump to 0x"),
        ("store volatile i8 0, ptr %far.below", "bad memory address"),
        ("call void @endless()", OVERFLOW),
        ("call void @huge_frame()", OVERFLOW),
        ("%d = alloca i8, i32 %huge store volatile i8 0, ptr %d", OVERFLOW),
    ];
    let (mut cases, mut blocks) = (String::new(), String::new());
    for (number, (code, _)) in mistakes.iter().enumerate() {
        cases += &format!("i64 {number}, label %case{number}\n");
        blocks += &format!("case{number}: {code}\n br label %done\n");
    }
    let ir = format!(
        "@sink = global i64 0
        @fixed = constant i8 1
        declare i64 @tiny_input()
        declare void @tiny_print(i64)
        define void @falls_off() {{ unreachable }}
        define void @endless() {{ call void @endless() store volatile i8 0, ptr @sink ret void }}
        define void @huge_frame() {{
          %frame = alloca [400000000 x i8]
          store volatile i8 0, ptr %frame
          ret void
        }}
        define i32 @main() {{
          %local = alloca i64
          %far.below = getelementptr i8, ptr %local, i32 -1000000000
          %zero.long = load volatile i64, ptr @sink
          %zero = trunc i64 %zero.long to i32
          %minus = sub i32 %zero, 1
          %huge = add i32 %zero, 400000000
          call void @tiny_print(i64 1)
          %choice = call i64 @tiny_input()
          switch i64 %choice, label %done [ {cases} ]
        {blocks}
        done:
          ret i32 0
        }}"
    );
    let sandbox = Sandbox::with("prog.ll", ir);
    sandbox.tinyc("prog.ll -o built.exe --target").arg(target).succeeds();
    for (number, (code, message)) in mistakes.into_iter().enumerate() {
        let run = executable(&sandbox, target).stdin(number.to_string());
        let outcome = run.exits(3, &["Run-time error: ", message]);
        assert_eq!((&*outcome.stdout, outcome.stderr.lines().count()), ("1\n", 1), "{code}");
    }
}

/// The program's own versions of these trap, so the runtime must get by without them.
fn the_runtime_calls_no_helper_of_the_program(target: &str) {
    let size = if target.starts_with("x86_64") { "i64" } else { "i32" };
    let mut ir = String::from(
        r#"@text = constant [3 x i8] c"no\00"
        declare i64 @tiny_input()
        declare void @tiny_fail(ptr)
        define i32 @main() { call i64 @tiny_input() call void @tiny_fail(ptr @text) unreachable }"#,
    );
    for heading in [
        format!("ptr @memcpy(ptr, ptr, {size})"),
        format!("ptr @memmove(ptr, ptr, {size})"),
        format!("ptr @memset(ptr, i32, {size})"),
        format!("i32 @memcmp(ptr, ptr, {size})"),
        format!("{size} @strlen(ptr)"),
    ] {
        ir += &format!("\ndefine {heading} {{ call void @llvm.trap() unreachable }}");
    }
    let sandbox = Sandbox::with("p.ll", ir);
    for (input, message) in [("1", "Run-time error: no\n"), ("one", "\"one\", which is not")] {
        run_ir(&sandbox, &format!("--target {target}")).stdin(input).exits(3, &[message]);
    }
}

/// `surroundings` has the same test for Linux, and for `tiny`.
fn a_full_stack_is_no_error_of_a_windows_program() {
    let sandbox = Sandbox::with("prog.imp", "(define f (n) (+ 1 (f n))) (check-error (f 3))");
    let flags = "--max-depth 100000000 prog.imp --emit=llvm-ir -o - --target";
    let ir = sandbox.tinyc(flags).arg(WINDOWS).succeeds();
    // Wine cannot run under a cap on memory, so the program claims that its frames take no room.
    let (start, rest) = ir.split_once("i32 100000000, i32 ").unwrap();
    let (_, end) = rest.split_once(')').unwrap();
    sandbox.write("p.ll", format!("{start}i32 100000000, i32 0){end}"));
    let run = run_ir(&sandbox, &format!("--target {WINDOWS}"));
    assert_eq!(run.exits(3, &["out of memory: the program needs more stack"]).stdout, "f\n");
}

fn a_windows_console_shows_utf_8() {
    require("wine");
    require("script");
    // The second line has characters of three bytes, and is too long for one write.
    let program =
        "(printu 955) (printu 10) (val n 700) (while n (begin (printu 8364) (set n (- n 1))))
                   (printu 10) größe";
    let sandbox = Sandbox::with("prog.imp", program);
    sandbox.tinyc("-qq prog.imp --target").arg(WINDOWS).exits(0, &[]);
    let terminal = sandbox.command("script", "/dev/null -qec").arg("wine prog.exe");
    let shown = with_wine(terminal).env("LC_ALL", "C.UTF-8").run().stdout;
    assert!(shown.contains('λ') && shown.contains("größe"), "{shown}");
    assert!(shown.matches('€').count() >= 700 && !shown.contains('\u{FFFD}'), "{shown}");
}
