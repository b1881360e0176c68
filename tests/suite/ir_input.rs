//! LLVM IR as the input: `.ll` and `.bc` files.

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, require};

pub fn tests() -> Vec<Test> {
    tests![
        the_ir_of_every_language_can_be_read_back,
        the_flags_apply_to_ir_as_to_source,
        main_gives_the_exit_status,
        each_documented_function_of_the_runtime_works,
        bad_ir_gets_an_error_at_its_line,
        an_executable_needs_main_and_has_only_the_runtime,
        ir_for_another_target_gets_a_warning,
        a_call_that_does_not_match_its_function_gets_a_warning,
        ir_that_stops_llvm_is_an_error,
        damaged_bitcode_is_an_error,
        what_needs_a_language_is_refused,
        the_ir_of_clang_runs,
    ]
}

const TWICE: &str = "\
@last = common global i64 0
declare i64 @tiny_input()
declare void @tiny_print(i64)
define internal i64 @twice(i64 %x) {
  %y = add i64 %x, %x
  ret i64 %y
}
define i32 @main() {
entry:
  %a = call i64 @tiny_input()
  store i64 %a, ptr @last
  %b = call i64 @twice(i64 %a)
  call void @tiny_print(i64 %b)
  ret i32 0
}
";

/// Gives a folder whose `p.ll` is `TWICE` with one edit.
#[track_caller]
fn edited(old: &str, new: &str) -> Sandbox {
    assert!(TWICE.contains(old));
    Sandbox::with("p.ll", TWICE.replace(old, new))
}

fn the_ir_of_every_language_can_be_read_back() {
    for (name, input) in ONE_OF_EACH {
        let sandbox = example(name);
        let expected = sandbox.tiny("prog").stdin(input).succeeds();
        for (written, read) in [
            ("", "prog.ll -O2"),
            ("-g", "prog.bc -g"),
            ("-O2 --split-above=10", "prog.bc -Oz"),
            ("-O1 -m32", "prog.ll -m32 -march=i486"),
        ] {
            sandbox.tinyc("--emit=llvm-ir,llvm-bc prog").words(written).succeeds();
            let outcome = sandbox.tinyc("run").words(read).stdin(input).exits(0, &[]);
            assert_eq!(outcome.stdout, expected, "{name} {written}");
            assert!(!outcome.stderr.contains("warning"), "{outcome}");
        }
    }
}

fn the_flags_apply_to_ir_as_to_source() {
    let sandbox = edited("@main() {", r#"@main() "target-cpu"="x86-64" {"#);
    let output = |flags| sandbox.tinyc("p.ll -o -").words(flags).succeeds();
    assert!(!output("-O2 -S").contains("twice:"));
    assert!(output("-O2 -S --keep-functions").contains("twice:"));
    assert!(output("-O2 -S -fno-inline").contains("callq\ttwice"));
    let ir = output("-Oz -march=haswell -emit-llvm");
    assert!(ir.contains("minsize") && ir.contains("haswell") && !ir.contains("\"x86-64\""), "{ir}");
    assert!(output("-S -fverbose-asm").contains("## 5: %y = add i64 %x, %x\n"));
    assert!(output("-O2 --emit=remarks").contains("--> p.ll:12:3"));
    assert!(output("--passes=inline --emit=passes").contains("*** InlinerPass"));
    assert!(output("--emit=machine-passes").contains("(x86-isel) on twice"));
    assert!(output("--emit=disassembly").contains("# relocated: tiny_print"));
}

fn main_gives_the_exit_status() {
    for flags in ["", "-m32"] {
        let run = edited("ret i32 0", "ret i32 42");
        assert_eq!(run.tinyc("run p.ll").words(flags).stdin("4").exits(42, &[]).stdout, "8\n");
    }
}

fn each_documented_function_of_the_runtime_works() {
    let page = include_str!("../../docs/inside-llvm.md");
    let declared = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let declared = declared.filter(|cell| cell.contains("@tiny_"));
    // The other rows are what a program defines for the runtime.
    let declared = declared.filter(|cell| !cell.contains(" = ") && !cell.contains("@tiny_main"));
    let declarations: String = declared.map(|it| format!("declare {it}\n")).collect();
    let main = r#"@text = constant [3 x i8] c"ok\00"
        define i32 @main() {
          %word = call i64 @tiny_input()
          %digits = call i64 @tiny_input_integer()
          %byte = call i8 @tiny_input_byte()
          %end = call i8 @tiny_at_end()
          %quotient = sdiv i64 %word, %digits
          %wide = zext i8 %byte to i32
          %count = zext i8 %end to i32
          call void @tiny_print(i64 %quotient)
          call void @tiny_print_bare(i64 %digits)
          call void @tiny_print_byte(i32 %wide)
          call void @tiny_print_character(i32 955)
          call void @tiny_write(ptr @text, i32 %count)
          call void @tiny_fail(ptr @text)
          unreachable
        }"#;
    let sandbox = Sandbox::with("p.ll", declarations + main);
    for flags in ["", "-O2 -m32"] {
        let run = sandbox.tinyc("run p.ll").words(flags).stdin("12 -3x \n");
        assert_eq!(run.exits(3, &["Run-time error: ok"]).stdout, "-4\n-3xλo");
    }
}

fn bad_ir_gets_an_error_at_its_line() {
    let debug_flag = "!llvm.module.flags = !{!0} !0 = !{i32 2, !\"Debug Info Version\", i32 3}";
    for (old, new, expected) in [
        ("add i64", "plus i64", "p.ll:5:8: error: expected instruction opcode"),
        ("%x, %x", "%x, %z", "p.ll:5:20: error: use of undefined value '%z'"),
        ("  ret i32 0\n}\n", "", "p.ll:14:1: error: "),
        ("store i64 %a", "store   i64 %b", "p.ll:11:3: error: invalid IR: Instruction does not"),
        ("%x, %x", "%x, %y", "p.ll:5:3: error: invalid IR: Only PHI nodes may reference"),
        ("ret i32 0", "br label %entry", "p.ll:8:1: error: invalid IR: Entry block"),
        ("global i64 0", "global i64 1", "p.ll:1:1: error: invalid IR: 'common' global"),
        ("ret i32 0\n}", &format!("br label %entry\n}}\n{debug_flag}"), "p.ll:8:1: error: invalid"),
    ] {
        for command in ["check", "-c"] {
            let sandbox = edited(old, new);
            sandbox.tinyc(command).words("p.ll --message-format=short").exits(1, &[expected]);
        }
    }
}

fn an_executable_needs_main_and_has_only_the_runtime() {
    for (old, new, expected) in [
        ("tiny_print", "printf", ["nothing defines `printf`", "p.ll:3:1", "no C library"]),
        ("tiny_print", "tiny_prnt", ["nothing defines", "p.ll:3:1", "mean `tiny_print`?"]),
        ("print(i64)", "print(i32)", ["`void (i64)`, not `void (i32)`", "p.ll:3:1", "^"]),
        ("@main", "@start", ["no `main`", "help", "i32 @main()"]),
        ("@main()", "@main(i32 %count)", ["`i32 (i32)`", "p.ll:8:1", "i32 @main()"]),
    ] {
        let sandbox = edited(old, new);
        sandbox.tinyc("p.ll").exits(1, &expected);
        sandbox.tinyc("-c p.ll").succeeds();
    }
}

fn ir_for_another_target_gets_a_warning() {
    let sandbox = edited("@last =", "target triple = \"i686-pc-linux-gnu\"\n@last =");
    sandbox.tinyc("p.ll").exits(0, &["warning: IR for `i686-pc-linux-gnu`", "p.ll:1:1"]);
    assert_eq!(sandbox.tinyc("p.ll -m32").exits(0, &[]).stderr, "");
}

fn ir_that_stops_llvm_is_an_error() {
    for (code, reason) in [
        (r#"call void asm "nonsense", ""()"#, "nonsense"),
        ("%c = call i32 @llvm.x86.sse42.crc32.32.8(i32 1, i8 2) ret i32 %c", "Cannot select"),
    ] {
        let sandbox = edited("ret i32 0", &format!("{code}\n ret i32 0"));
        sandbox.tinyc("p.ll").exits(1, &["LLVM cannot compile `p.ll`", reason]);
        assert_eq!(sandbox.names(), ["p.ll"]);
    }
}

fn damaged_bitcode_is_an_error() {
    let sandbox = Sandbox::with("p.ll", TWICE);
    sandbox.tinyc("-c -emit-llvm p.ll").succeeds();
    let bitcode = sandbox.bytes("p.bc");
    sandbox.write("text.bc", TWICE);
    sandbox.tinyc("text.bc").exits(1, &["not LLVM bitcode"]);
    sandbox.write("cut.bc", &bitcode[..bitcode.len() / 2]);
    sandbox.tinyc("cut.bc").exits(1, &["cannot read `cut.bc`", "damaged"]);
    for index in (4..bitcode.len()).step_by(53) {
        let mut damaged = bitcode.clone();
        damaged[index] ^= 0x5A;
        sandbox.write("damaged.bc", damaged);
        let outcome = sandbox.tinyc("-c damaged.bc").run();
        assert!(outcome.status <= 1 && !outcome.stderr.contains("internal error"), "{outcome}");
    }
}

fn what_needs_a_language_is_refused() {
    let sandbox = Sandbox::with("p.ll", TWICE);
    sandbox.tinyc("--emit=ast p.ll").exits(2, &["no tokens, trees"]);
    sandbox.tiny("p.ll").exits(1, &["LLVM IR", "tinyc run"]);
    sandbox.tinyc("-O2 -emit-llvm p.ll").exits(1, &["would replace the source"]);
    assert_eq!(sandbox.read("p.ll"), TWICE);
    sandbox.write("calc.ll", "print 5 ;");
    assert_eq!(sandbox.tinyc("run --lang calc calc.ll").succeeds(), "5\n");
}

fn the_ir_of_clang_runs() {
    require("clang-22");
    let program = "void tiny_print(long long); void tiny_write(const char *, int);
        static const char *words[] = {\"ab\", \"cd\"};
        int main(void) { for (int i = 0; i < 2; i++) tiny_write(words[i], 2); tiny_print(-3); }";
    let sandbox = Sandbox::with("p.c", program);
    sandbox.command("clang-22", "-S -emit-llvm p.c").succeeds();
    for flags in ["-O0", "-Oz -g"] {
        assert_eq!(sandbox.tinyc("run p.ll").words(flags).succeeds(), "abcd-3\n");
    }
}

fn a_call_that_does_not_match_its_function_gets_a_warning() {
    let check = |call: &str| {
        let ir = format!(
            "declare void @tiny_print(i64)\n\
             define i32 @main() {{\n  %f = load ptr, ptr null\n  {call}\n  ret i32 0\n}}\n"
        );
        Sandbox::with("p.ll", ir).tinyc("check --message-format=short p.ll").exits(0, &[]).stderr
    };
    for (call, complaint) in [
        ("call void @tiny_print(i32 -5)", "but is called as `void (i32)`"),
        ("call i64 @tiny_print(i64 1)", "but is called as `i64 (i64)`"),
        ("call fastcc void @tiny_print(i64 1)", "another calling convention"),
    ] {
        let warning = check(call);
        assert!(
            warning.starts_with("p.ll:4:3: warning") && warning.contains(complaint),
            "{warning}"
        );
    }
    for call in ["call void @tiny_print(i64 1)", "call void %f()", "call void asm \"nop\", \"\"()"]
    {
        assert_eq!(check(call), "");
    }
}
