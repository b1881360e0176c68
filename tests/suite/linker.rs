//! Linking. tinyc's own linker needs no tools, and the usual tools accept what it writes. Whatever
//! IR can ask of a linker works under each one, or is refused with advice that works.

use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{
    Invocation, Sandbox, entries, project_path, require, require_path, with_wine,
};

const LLD: &str = env!("TINYC_TOOLCHAIN_LLD");

/// In these flags, `lld` stands for that of the Rust toolchain.
const LINUX_64: [&str; 5] = ["-O0 -g", "-O2 -fPIC", "-Oz", "-O2 --linker ld", "-O1 --linker lld"];
const LINUX_32: [&str; 4] =
    ["-m32 -g", "-m32 -O2 -fPIC", "-m32 -Oz --linker ld", "-m32 --linker lld"];
const WINDOWS: [&str; 4] = [
    "-O2 --target x86_64-pc-windows-gnu --linker ld",
    "-O0 --target x86_64-pc-windows-gnu --linker lld",
    "-O0 --target x86_64-pc-windows-msvc --linker ld",
    "-Oz --target x86_64-pc-windows-msvc --linker lld",
];

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_unwind_tables_have_a_sorted_index,
        a_build_needs_no_tools_and_no_temporary_folder,
        readelf_and_strip_are_content,
        no_memory_is_both_writable_and_executable,
        a_gibibyte_of_arrays_takes_no_room_in_the_executable,
        large_arrays_survive_other_tools,
        an_object_has_its_constructors_where_cc_looks,
        what_the_runtime_lacks_is_refused_with_advice_that_works,
        what_only_ld_can_link_is_sent_there,
        what_windows_lacks_is_refused_with_advice_that_works,
        a_missing_function_can_come_from_the_c_library,
    ];
    tests.extend(tests![an_alignment_beyond_the_base_address_holds].into_iter().map(Test::slow));
    for (folder, builds) in [
        ("anywhere", [&LINUX_64[..], &LINUX_32, &WINDOWS].concat()),
        ("linux", [&LINUX_64[..], &LINUX_32].concat()),
        ("linux64", LINUX_64.to_vec()),
    ] {
        for path in entries(&project_path("tests/ir").join(folder)) {
            let name = format!("{folder}::{}", path.file_stem().unwrap().display());
            let builds = builds.clone();
            tests.push(Test::new(name, move || prints_what_it_says(&path, &builds)));
        }
    }
    tests
}

/// The command that builds `p.ll`.
pub fn build_ir(sandbox: &Sandbox, flags: &str) -> Invocation {
    let tinyc = sandbox.tinyc("p.ll -o p.exe");
    if flags.contains("linker ld") {
        require("ld");
    }
    let Some(flags) = flags.strip_suffix("lld") else { return tinyc.words(flags) };
    require_path(LLD);
    tinyc.words(flags).arg(LLD)
}

/// Builds `p.ll`, and returns the command that runs it.
#[track_caller]
pub fn run_ir(sandbox: &Sandbox, flags: &str) -> Invocation {
    build_ir(sandbox, flags).succeeds();
    if !flags.contains("windows") {
        return sandbox.executable("p.exe");
    }
    require("wine");
    with_wine(sandbox.command("wine", "p.exe"))
}

fn prints_what_it_says(path: &Path, builds: &[&str]) {
    let ir = std::fs::read_to_string(path).unwrap();
    let expected = ir.lines().find_map(|line| line.strip_prefix("; prints: ")).unwrap();
    let sandbox = Sandbox::with("p.ll", &ir);
    for flags in builds {
        let outcome = run_ir(&sandbox, flags).run();
        let printed = outcome.stdout.trim_end().replace('\n', " ");
        assert_eq!((&*printed, outcome.status), (expected, 0), "{flags}\n{outcome}");
    }
}

fn an_alignment_beyond_the_base_address_holds() {
    let ir = include_str!("../ir/linux/alignment.ll").replace("65536", "16777216");
    let sandbox = Sandbox::with("p.ll", ir);
    for flags in [LINUX_64[0], LINUX_32[0]] {
        assert_eq!(run_ir(&sandbox, flags).succeeds(), "0\n0\n0\n0\n");
    }
}

/// It has code, constants and zeroed data. Under `--split-above` it has several objects too.
const PROGRAM: &str = "
    (val total 0)
    (define add (n) (if (= n 0) total (begin (set total (+ total n)) (add (- n 1)))))
    (println (add 10))";

const BUILDS: [&str; 4] = ["-O0 -g", "-O2", "-O2 -g -m32", "-O1 -g --split-above=5"];

fn built(flags: &str) -> Sandbox {
    let sandbox = Sandbox::with("prog.imp", PROGRAM);
    let tinyc = sandbox.tinyc("-qq prog.imp").words(flags);
    tinyc.env("PATH", "/absent").env("TMPDIR", "/absent").succeeds();
    sandbox
}

fn a_build_needs_no_tools_and_no_temporary_folder() {
    for flags in BUILDS {
        assert_eq!(built(flags).executable("prog").succeeds(), "55\n", "{flags}");
    }
}

fn readelf_and_strip_are_content() {
    require("readelf");
    require("strip");
    for flags in BUILDS {
        let sandbox = built(flags);
        let report = sandbox.command("readelf", "--all --debug-dump --wide prog").exits(0, &[]);
        assert!(report.stderr.is_empty() && report.stdout.contains(" main\n"), "{report}");

        let size = sandbox.bytes("prog").len();
        let stripping = sandbox.command("strip", "prog").exits(0, &[]);
        assert!(stripping.stderr.is_empty() && sandbox.bytes("prog").len() < size, "{stripping}");
        assert_eq!(sandbox.executable("prog").succeeds(), "55\n", "{flags}");
    }
}

fn no_memory_is_both_writable_and_executable() {
    require("readelf");
    for flags in BUILDS {
        let sandbox = built(flags);
        let segments = sandbox.command("readelf", "--segments --wide prog").succeeds();
        assert!(segments.contains("GNU_STACK") && segments.contains(" R E "), "{segments}");
        assert!(!segments.contains("RWE"), "{segments}");
    }
}

/// The optimizer finds that `blank` is constant, which must not move it among the constants.
fn a_gibibyte_of_arrays_takes_no_room_in_the_executable() {
    let program = "program p:
        var words : array [1..100000000] of integer; blank : array [1..273741824] of char;
        begin
          words[read] := 5;
          output(words[read], ord(blank[read]));
          output(words[4000000000])
        end p.";
    let sandbox = Sandbox::with("prog.tiny", program);
    for flags in BUILDS {
        sandbox.tinyc("prog.tiny").words(flags).succeeds();
        assert!(sandbox.bytes("prog").len() < 64 << 10, "{flags}");
        let run = sandbox.executable("prog").stdin("100000000 100000000 273741824");
        assert_eq!(run.exits(3, &["index 4000000000 is out of range"]).stdout, "5 0\n", "{flags}");
    }
}

/// The runtime maps large arrays by itself, and they are in no segment of the file.
fn large_arrays_survive_other_tools() {
    ["gdb", "strip", "qemu-i386"].into_iter().for_each(require);
    let program = "program p: var squares : array [1..9000000] of integer;
        begin squares[9000000] := read;
          output(squares[9000000] + 1)
        end p.";
    let sandbox = Sandbox::with("prog.tiny", program);
    sandbox.write("input", "64");
    sandbox.tinyc("-g -m32 prog.tiny").succeeds();
    assert_eq!(sandbox.command("qemu-i386", "prog").stdin("64").succeeds(), "65\n");
    sandbox.tinyc("-g prog.tiny").succeeds();
    let commands = "-nx -batch -ex 'break 3' -ex 'run <input' -ex 'print squares[9000000]' prog";
    assert!(sandbox.command("gdb", commands).succeeds().ends_with("$1 = 64\n"));
    assert_eq!(sandbox.command("strip", "prog").exits(0, &[]).stderr, "");
    assert_eq!(sandbox.executable("prog").stdin("64").succeeds(), "65\n");
}

const PRINT_IN_C: &str = r#"#include <stdio.h>
    void tiny_print(long long n) { printf("%lld\n", n); }"#;

fn an_object_has_its_constructors_where_cc_looks() {
    require("cc");
    let sandbox = Sandbox::with("p.ll", include_str!("../ir/anywhere/constructors.ll"));
    sandbox.write("print.c", PRINT_IN_C);
    sandbox.tinyc("-O2 --emit=obj,asm,llvm-ir -o q p.ll").succeeds();
    assert!(
        sandbox.read("q.s").contains(".init_array.102") && !sandbox.read("q.s").contains(".ctors")
    );
    assert!(sandbox.read("q.ll").contains("@llvm.global_ctors"));
    for file in ["q.o", "q.s"] {
        sandbox.command("cc", "print.c").arg(file).succeeds();
        assert_eq!(sandbox.executable("a.out").succeeds(), "1\n2\n3\n0\n4\n5\n6\n7\n");
    }
}

/// Makes a program that prints `%n`, which `body` computes. The double `%x` is 2.5.
fn printing(top: &str, body: &str) -> String {
    format!(
        "{top}
        @x = global double 2.5
        declare void @tiny_print(i64)
        define i32 @main() {{
          %x = load volatile double, ptr @x
          {body}
          call void @tiny_print(i64 %n)
          ret i32 0
        }}"
    )
}

/// Checks that a build is refused with `messages`, and that the program prints 2 once it has had the
/// advised `edits` and `advised_flags`.
#[track_caller]
fn assert_advice_works(
    ir: &str,
    flags: &str,
    messages: &[&str],
    edits: &[(&str, &str)],
    advised_flags: &str,
) {
    let sandbox = Sandbox::with("p.ll", ir);
    build_ir(&sandbox, flags).exits(1, messages);
    assert_eq!(sandbox.names(), ["p.ll"]);
    sandbox.write("p.ll", edits.iter().fold(ir.to_owned(), |ir, (old, new)| ir.replace(old, new)));
    assert_eq!(run_ir(&sandbox, &format!("{advised_flags} {flags}")).succeeds(), "2\n", "{ir}");
}

const LOAD_G: &str = "%n = load volatile i64, ptr @g";

fn what_the_runtime_lacks_is_refused_with_advice_that_works() {
    let whole =
        |call| printing("", &format!("%y = call double {call} %n = fptosi double %y to i64"));
    for flags in ["", "-O2 -fPIC", "-m32", "--linker ld", "--target x86_64-pc-windows-gnu"] {
        let refused = |ir: &str, messages: &[&str], edits: &[_], advised_flags| {
            assert_advice_works(ir, flags, messages, edits, advised_flags);
        };
        let address = "call ptr @llvm.threadlocal.address(ptr @g)";
        let ir = printing(
            "@g = thread_local global i64 2",
            &format!("%p = {address} %n = load volatile i64, ptr %p"),
        );
        let edits = [("thread_local", ""), (address, "bitcast ptr @g to ptr")];
        refused(&ir, &["`g` is thread-local", "delete `thread_local`"], &edits, "");

        let ir = whole("@llvm.floor.f64(double %x)");
        refused(&ir, &["nothing defines `floor`", "+sse4.1"], &[], "--features=+sse4.1");

        let ir = whole("@llvm.sin.f64(double %x)");
        let sine = "define double @sin(double %x) { ret double 2.0 } @x =";
        refused(&ir, &["nothing defines `sin`", "define it in the IR"], &[("@x =", sine)], "");

        let ir = printing("@g = global i64 2", LOAD_G).replace("@main()", "@main() sspreq");
        refused(&ir, &["nothing defines `__stack_chk_", "`sspreq`"], &[("sspreq", "")], "");

        let body = "%w = load atomic i256, ptr @g seq_cst, align 32 %n = trunc i256 %w to i64";
        let ir = printing("@g = global i256 2", body);
        refused(&ir, &["`__atomic_load`", "plain `load`"], &[("atomic", ""), ("seq_cst", "")], "");

        let helper = if flags.contains("-m32") { "__udivdi3" } else { "__divti3" };
        for name in ["tiny_input", "tiny_start", "memcpy", helper] {
            let ir = printing("@g = global i64 2", LOAD_G).replace("@g", &format!("@{name}"));
            let edits = [("= global i64", "= internal global i64")];
            refused(&ir, &[&format!("`{name}`"), "p.ll:1:1", "`internal`"], &edits, "");
        }
    }

    for flags in ["", "--linker ld"] {
        let top = "@f = ifunc i64 (), ptr @choose
            define i64 @two() { ret i64 2 }
            define ptr @choose() { ret ptr @two }";
        let edits = [
            ("@f = ifunc i64 (), ptr @choose", ""),
            ("%n = call i64 @f()", "%f = call ptr @choose() %n = call i64 %f()"),
        ];
        let ir = printing(top, "%n = call i64 @f()");
        assert_advice_works(&ir, flags, &["`f` is an `ifunc`", "call the resolver"], &edits, "");

        let ir =
            printing("@g = global i64 2 @big = global [3000000000 x i8] zeroinitializer", LOAD_G);
        let edits = [("zeroinitializer", r#"zeroinitializer, code_model "large""#)];
        assert_advice_works(&ir, flags, &["do not fit in 2 GiB", "code_model"], &edits, "");

        let ir = printing("@_end = global i64 2", "%n = load volatile i64, ptr @_end");
        assert_advice_works(&ir, flags, &["needs the name `_end`"], &[("_end", "end")], "");
    }
    for flags in ["-m32", "--target x86_64-pc-windows-gnu"] {
        let ir =
            printing("@g = global i64 2 @big = global [4294967400 x i8] zeroinitializer", LOAD_G);
        assert_advice_works(&ir, flags, &["do not fit in", "smaller"], &[("4294967", "")], "");
    }
    let ir = printing("@g = global i64 2 @short = global i16 ptrtoint (ptr @g to i16)", LOAD_G);
    assert_advice_works(&ir, "", &["does not fit", "R_X86_64_16"], &[("i16", "i64")], "");
}

fn what_only_ld_can_link_is_sent_there() {
    let set_g = "@g = global i64 0 define void @set() { store i64 2, ptr @g ret void }";
    let size = r#"%n = call i64 asm "movl $$pair@SIZE, ${0:k}", "=r"()"#;
    let writable_code = r#"module asm ".section .both, \22awx\22; nop; .text" @g = global i64 2"#;
    for (ir, what) in [
        (
            printing(&format!(r#"{set_g} @old = global ptr @set, section ".ctors""#), LOAD_G),
            "`.ctors`",
        ),
        (printing("@pair = global i16 1", size), "R_X86_64_SIZE32"),
        (printing(writable_code, LOAD_G), "`.both`, which is both writable and executable"),
    ] {
        assert_advice_works(&ir, "", &[what, "`--linker ld`"], &[], "--linker ld");
    }
}

fn what_windows_lacks_is_refused_with_advice_that_works() {
    let flags = "--target x86_64-pc-windows-gnu";
    let body = "%p = load volatile ptr, ptr @p %a = ptrtoint ptr %p to i64 %r = urem i64 %a, 4096
        %n = add i64 %r, 2";
    let ir = printing("@g = global i8 1, align 65536\n@p = global ptr @g", body);
    assert_advice_works(&ir, flags, &["cannot align `g`", "align 4096"], &[("65536", "4096")], "");
    let sandbox = Sandbox::with("p.ll", include_str!("../ir/linux/trampoline.ll"));
    build_ir(&sandbox, flags).exits(1, &["trampoline", "executable stack"]);
}

fn a_missing_function_can_come_from_the_c_library() {
    require("cc");
    let body = "%y = call double @llvm.exp.f64(double %x) %n = fptosi double %y to i64";
    let sandbox = Sandbox::with("p.ll", printing("", body));
    sandbox.write("print.c", PRINT_IN_C);
    sandbox.tinyc("p.ll").exits(1, &["nothing defines `exp`", "`--runtime=hosted`"]);
    assert_eq!(sandbox.tinyc("run --runtime=hosted p.ll").succeeds(), "12\n");
    sandbox.tinyc("-c p.ll").succeeds();
    sandbox.command("cc", "p.o print.c -lm").succeeds();
    assert_eq!(sandbox.executable("a.out").succeeds(), "12\n");
}

/// `perf` needs the index. LLVM's `readobj` refuses one that is out of order.
fn the_unwind_tables_have_a_sorted_index() {
    require("llvm-readobj-22");
    let sandbox = Sandbox::with("prog.imp", "(define f (n) (if n (f (- n 1)) 0)) (f 3)");
    for target in ["-m64", "-m32"] {
        sandbox.tinyc("prog.imp").arg(target).succeeds();
        let shown = sandbox.command("llvm-readobj-22", "--unwind prog").succeeds();
        let (index, tables) = shown.split_once(".eh_frame section").unwrap();
        let starts = |text: &str| {
            let lines = text.lines().filter(|line| line.contains("initial_location"));
            std::collections::BTreeSet::from_iter(lines.map(|line| line.trim().to_owned()))
        };
        assert!(starts(index).len() > 2 && starts(index) == starts(tables), "{shown}");
    }
}
