//! The runtime of compiled programs: the helpers that LLVM calls, the stack, and the console.

use crate::harness::{Test, tests};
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
        a_full_stack_ends_one_definition_on_linux,
        a_full_stack_ends_one_definition_on_windows,
        a_windows_console_shows_utf_8,
    ];
    for target in TARGETS {
        tests.push(Test::new(format!("helpers::{target}"), || the_helpers_are_right(target)));
        tests.push(Test::new(format!("shift::{target}"), || a_loop_may_become_a_shift(target)));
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

/// The stack fills three times, and the program goes on with its globals after each.
const ENDLESS: &str = "\
(define f (n) (+ 1 (f n)))
(val x 1)
(begin (set x 2) (f 1))
(f 2)
(check-error (f 3))
x
";
const ENDLESS_FLAGS: &str = "--max-depth 100000000 prog.imp";

#[track_caller]
fn assert_survives_a_full_stack(program: Invocation) {
    let outcome = program.exits(3, &[]);
    assert_eq!(outcome.stdout, "f\n1\n2\nThe only test passed.\n");
    let error = |line| format!("Run-time error: recursion too deep\n  at prog.imp:{line}:1\n");
    assert_eq!(outcome.stderr, error(3) + &error(4));
}

fn a_full_stack_ends_one_definition_on_linux() {
    let sandbox = Sandbox::with("prog.imp", ENDLESS);
    for flags in ["-O0", "-O2", "-O0 -g", "-O0 -m32", "-O2 -m32"] {
        sandbox.tinyc(ENDLESS_FLAGS).words(flags).succeeds();
        assert_survives_a_full_stack(sandbox.command("sh", "-c").arg("ulimit -v 100000; ./prog"));
    }
}

fn a_full_stack_ends_one_definition_on_windows() {
    let sandbox = Sandbox::with("prog.imp", ENDLESS);
    let ir =
        sandbox.tinyc(ENDLESS_FLAGS).words("--emit=llvm-ir -o - --target").arg(WINDOWS).succeeds();
    // Wine cannot run under a cap on memory, so the program claims that its frames take no room.
    let (start, rest) = ir.split_once("i32 100000000, i32 ").unwrap();
    let (_, end) = rest.split_once(')').unwrap();
    sandbox.write("prog.ll", format!("{start}i32 100000000, i32 0){end}"));
    build_with_clang(&sandbox, "prog.ll", WINDOWS, "-O0");
    assert_survives_a_full_stack(executable(&sandbox, WINDOWS));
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
