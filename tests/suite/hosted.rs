//! `--runtime=hosted` on this machine, and the targets for ARM. Every test program also runs on that
//! runtime, and `hosts` tries it on ARM.

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, TINYC, first_missing, require};

pub fn tests() -> Vec<Test> {
    tests![
        gcc_links_assembly_with_the_runtimes_object,
        a_closed_pipe_and_a_full_disk_end_a_program_as_usual,
        ir_may_call_the_c_library,
        the_processors_faults_are_named,
        arm_can_be_inspected_and_compared_but_not_run,
    ]
}

fn gcc_links_assembly_with_the_runtimes_object() {
    require("gcc");
    let deep = "program p: function f(n : integer) : integer;
        begin if n = 0 then return 0 else return 1 + f(n - 1) end f; begin output(f(3000000)) end p.";
    let samples = ONE_OF_EACH.map(|(name, input)| (example(name), input));
    for (sandbox, input) in samples.into_iter().chain([(Sandbox::with("prog", deep), "")]) {
        sandbox.tinyc("prog --max-depth 4000000 -S").succeeds();
        sandbox.tinyc("prog --emit=runtime --runtime=hosted").succeeds();
        assert_eq!(sandbox.command("gcc", "prog.s prog.rt.o").exits(0, &[]).stderr, "");
        let expected = sandbox.tinyc("run prog --max-depth 4000000").stdin(input).succeeds();
        assert_eq!(sandbox.executable("a.out").stdin(input).succeeds(), expected);
    }
}

fn a_closed_pipe_and_a_full_disk_end_a_program_as_usual() {
    let sandbox = Sandbox::with("prog.imp", "(while 1 (println 1))");
    let run = |line: &str| {
        sandbox.command("bash", "-c").arg(format!("set -o pipefail; {line}")).arg(TINYC)
    };
    assert_eq!(run("\"$0\" run --runtime=hosted prog.imp | head -1").exits(0, &[]).stderr, "");
    run("\"$0\" run --runtime=hosted -fno-pic prog.imp > /dev/full").exits(3, &["no space left"]);
    sandbox
        .tinyc("--runtime=hosted prog.imp")
        .env("PATH", "")
        .exits(1, &["`cc`", "build-essential"]);
}

fn ir_may_call_the_c_library() {
    let ir = r#"declare i32 @abs(i32)
        declare void @exit(i32)
        declare void @tiny_print_byte(i32)
        @llvm.global_dtors = appending global [1 x {i32, ptr, ptr}] [{i32, ptr, ptr} {i32 65535, ptr @last, ptr null}]
        define void @last() { call void @tiny_print_byte(i32 66) ret void }
        define i32 @main() {
          %letter = call i32 @abs(i32 -65)
          call void @tiny_print_byte(i32 %letter)
          call void @exit(i32 7)
          unreachable
        }"#;
    let sandbox = Sandbox::with("prog.ll", ir);
    assert_eq!(sandbox.tinyc("run --runtime=hosted prog.ll").exits(7, &[]).stdout, "AB");
    sandbox.tinyc("run prog.ll").exits(1, &["nothing defines `abs`", "--runtime=hosted"]);
}

fn the_processors_faults_are_named() {
    for (code, message) in [
        ("1: call 1b", "stack overflow"),
        ("mov 16, %rax", "bad memory address: cannot use 0x10"),
        ("xor %ecx, %ecx; div %ecx", "division by zero"),
        ("ud2", "`llvm.trap`"),
    ] {
        let program =
            format!(".globl main\nmain: push %rax; mov $5, %edi; call tiny_print_bare\n{code}");
        let outcome = Sandbox::with("prog.s", program)
            .tinyc("run --runtime=hosted prog.s")
            .exits(3, &[message]);
        assert_eq!(outcome.stdout, "5");
    }
}

fn arm_can_be_inspected_and_compared_but_not_run() {
    require("llvm-mca-22");
    let sandbox = example("wages.tiny");
    let builds = "--with=-Os --with='-Os --target aarch64-linux-gnu' --with='-Os --target arm64-apple-darwin'";
    let text = sandbox.tinyc("compare prog --input 9").words(builds).succeeds();
    let expected = ["callq   tiny_print", "does not run here", "does not run here"];
    assert_eq!(first_missing(&text, &expected), None, "{text}");
    assert!(text.contains("bl      tiny_print") && text.contains("bl      _tiny_print"), "{text}");
    let text = sandbox.tinyc("compare prog --estimate --function=cost").words(builds).succeeds();
    assert!(text.contains(".2d") && text.matches("   2   ").count() == 3, "{text}");
    let text = sandbox.tinyc("prog --target arm64-apple-darwin --emit=disassembly").succeeds();
    assert!(text.contains("_fn.cost:") && text.contains("ret"), "{text}");

    let arm = |flags| sandbox.tinyc("prog --target aarch64-linux-gnu").words(flags);
    arm("-o built").exits(2, &["no runtime on this host"]);
    arm("-S -mavx2").exits(2, &["feature of x86"]);
    arm("-S -march=haswell").exits(2, &["unknown ARM CPU"]);
    arm("-S -m32").exits(2, &["no 32-bit form"]);
    sandbox.tinyc("prog -m32 --runtime=hosted").exits(2, &["the hosted runtime is for `x86_64-"]);
}
