//! `-mtune`, `-mprefer-vector-width`, `-fPIC`, the `-f` and `-m` switches, `--keep-functions` and `-mllvm`.

use object::{Object, ObjectSymbol};

use crate::harness::{Test, tests};
use crate::support::samples::{ARRAY_LOOPS, ONE_OF_EACH, example};
use crate::support::{Sandbox, require};

pub fn tests() -> Vec<Test> {
    tests![
        no_flag_changes_what_a_program_means,
        tuning_changes_the_code_but_not_the_instruction_set,
        the_preferred_width_chooses_the_registers,
        only_executables_are_static_by_default,
        functions_can_be_kept_or_left_uninlined,
        an_option_of_llvm_reaches_every_output_and_no_other_build,
        each_switch_changes_the_code_and_its_opposite_undoes_that,
        code_has_unwind_tables_unless_told_not_to,
        a_wrong_value_is_a_usage_error,
        an_option_that_stops_llvm_is_a_usage_error_for_every_output,
    ]
}

fn assembly(sandbox: &Sandbox, flags: &str) -> String {
    sandbox.tinyc("-S -o - prog").words(flags).succeeds()
}

fn each_switch_changes_the_code_and_its_opposite_undoes_that() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let plain = assembly(&sandbox, "-O2");
    for name in ["vectorize", "unroll-loops", "omit-frame-pointer", "inline"] {
        assert!(assembly(&sandbox, &format!("-O2 -fno-{name}")) != plain, "{name}");
        assert!(assembly(&sandbox, &format!("-O2 -fno-{name} -f{name}")) == plain, "{name}");
    }
    let has = |flags, word| assembly(&sandbox, flags).contains(word);
    assert!(has("-O2 -mavx2", "%ymm") && !has("-O2 -mavx2 -mno-avx", "%ymm"));
    assert!(has("-O2", "%xmm") && !has("-O2 -mno-sse", "%xmm"));
    assert!(!has("-O2 -fno-vectorize -fno-slp-vectorize", "paddq"));
    let pair = Sandbox::with("prog", "program p: var a, b : array [1..2] of integer; i : integer;
        begin repeat read(i, b[i]); a[1] := a[1] + b[1]; a[2] := a[2] + b[2]; output(a[i]) until eof end p.");
    let is_packed = |flags| assembly(&pair, flags).contains("paddq");
    assert!(is_packed("-Os") && !is_packed("-Os -fno-slp-vectorize"));
    assert!(has("-O1 -fvectorize", "paddq") && !has("-O1", "paddq"));
    assert!(has("-O0", "%rsp, %rbp") && !has("-O0 -fomit-frame-pointer", "%rsp, %rbp"));
    sandbox.tinyc("prog -mavx3").exits(2, &["unknown feature `avx3`"]);
    sandbox.tinyc("prog -fno-vectorise").exits(2, &["did you mean '-fno-vectorize'"]);
}

fn code_has_unwind_tables_unless_told_not_to() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let windows = "-O2 --target x86_64-pc-windows-gnu";
    for (flags, directive) in
        [("-O2", ".cfi_startproc"), ("-m32", ".cfi_startproc"), (windows, ".seh_proc")]
    {
        assert!(assembly(&sandbox, flags).contains(directive), "{flags}");
        let without = assembly(&sandbox, &format!("{flags} -fno-asynchronous-unwind-tables"));
        assert!(!without.contains(directive), "{flags}");
    }
    require("gdb");
    sandbox.write(
        "deep.imp",
        "(define down (n) (if (= n 0) (println n) (+ n (down (- n 1))))) (down 3)",
    );
    for flags in ["-O1", "-O1 -m32"] {
        sandbox.tinyc("deep.imp -fno-inline -fno-optimize-sibling-calls").words(flags).succeeds();
        let trace = sandbox
            .command("gdb", "-nx -batch -ex 'break tiny_print' -ex run -ex bt deep")
            .succeeds();
        assert_eq!(trace.matches("down").count(), 4, "{trace}");
        assert!(!trace.contains("??"), "{trace}");
    }
}

fn no_flag_changes_what_a_program_means() {
    for (name, input) in ONE_OF_EACH {
        let sandbox = example(name);
        let expected = sandbox.tiny("prog").stdin(input).succeeds();
        for flags in [
            "-O2 -m32 -fPIC -mtune=i486 --keep-functions",
            "-O3 -fPIC -fno-inline -mtune=native -mprefer-vector-width=128",
            "-O2 -m32 -fno-pic -fno-inline --split-above=10 -mllvm -unroll-count=3",
        ] {
            let output = sandbox.tinyc("run prog").words(flags).stdin(input).succeeds();
            assert_eq!(output, expected, "{name} {flags}");
        }
    }
}

fn tuning_changes_the_code_but_not_the_instruction_set() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let tuned = assembly(&sandbox, "-O2 -mtune=znver3");
    assert_ne!(tuned, assembly(&sandbox, "-O2"));
    assert!(!tuned.contains("ymm") && assembly(&sandbox, "-O2 -march=znver3").contains("ymm"));
}

fn the_preferred_width_chooses_the_registers() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    for (bits, expected) in [("128", [false, false]), ("256", [true, false]), ("512", [true, true])]
    {
        let code =
            assembly(&sandbox, &format!("-O2 -march=x86-64-v4 -mprefer-vector-width={bits}"));
        assert_eq!([code.contains("ymm") || code.contains("zmm"), code.contains("zmm")], expected);
    }
}

fn only_executables_are_static_by_default() {
    for (name, _) in ONE_OF_EACH {
        let sandbox = example(name);
        let has_got =
            |text: String| text.contains("_GLOBAL_OFFSET_TABLE_") || text.contains("@PLT");
        assert!(has_got(assembly(&sandbox, "-m32")), "{name}");
        assert!(has_got(assembly(&sandbox, "-m32 -fno-pic -fPIC")), "{name}");
        assert!(!has_got(assembly(&sandbox, "-m32 -fPIC -fno-pic")), "{name}");
        assert!(!has_got(sandbox.tinyc("compare prog --with=-m32").succeeds()), "{name}");
        assert!(has_got(sandbox.tinyc("compare prog --with='-m32 -fPIC'").succeeds()), "{name}");

        // Position-independent code finds its own address by calling the next instruction, a `pop`.
        for (flags, expected) in [("", false), ("--split-above=10", false), ("-fPIC", true)] {
            sandbox.tinyc("-m32 prog").words(flags).succeeds();
            let calls_next = sandbox
                .bytes("a.out")
                .windows(6)
                .any(|it| matches!(it, [0xE8, 0, 0, 0, 0, 0x58..=0x5F]));
            assert_eq!(calls_next, expected, "{name} {flags}");
        }
    }
}

fn functions_can_be_kept_or_left_uninlined() {
    let impcore = "(define square (n) (* n n))\n(define area (n) (square n))\n(area 3)";
    for program in [ARRAY_LOOPS, impcore] {
        let sandbox = Sandbox::with("prog", program);
        for (flags, expected) in [
            ("", [false, false]),
            ("--keep-functions", [true, false]),
            ("--keep-functions -fno-inline", [true, true]),
        ] {
            sandbox.tinyc("-O2 --emit=obj,llvm-ir prog").words(flags).succeeds();
            let object = sandbox.bytes("prog.o");
            let object = object::File::parse(&*object).unwrap();
            let is_kept = object.symbols().any(|symbol| symbol.name() == Ok("fn.square"));
            let ir = sandbox.read("prog.ll");
            let is_called = ir.lines().any(|it| it.contains("call ") && it.contains("@fn.square("));
            assert_eq!([is_kept, is_called], expected, "{flags}\n{ir}");
        }
        assert!(assembly(&sandbox, "-O2 --keep-functions --split-above=30").contains("fn.square:"));
    }
}

fn an_option_of_llvm_reaches_every_output_and_no_other_build() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    let option = "-mllvm -force-vector-width=16";
    for (kind, sign) in
        [("llvm-ir", "<16 x i64>"), ("passes", "<16 x i64>"), ("remarks", "width: 16")]
    {
        let output =
            |flags| sandbox.tinyc(&format!("-O2 -o - prog --emit={kind} {flags}")).succeeds();
        assert!(output(option).contains(sign) && !output("").contains(sign), "{kind}");
    }
    let builds = format!("--with=-O2 --with='-O2 {option}' --with='-O2 -m64'");
    let text = sandbox.tinyc("compare prog").words(&builds).succeeds();
    assert!(text.contains("\n-O2, -O2 -m64 (") && text.contains("│ -O2 -mllvm"), "{text}");
    sandbox.tinyc("-O1 -c prog -mllvm -print-after=sroa").exits(0, &["IR Dump After SROAPass"]);
}

fn a_wrong_value_is_a_usage_error() {
    for (flags, message) in [
        ("-mtune=hasswell", "did you mean `haswell`?"),
        ("-mprefer-vector-width=100", "none, 128, 256, 512"),
        ("-mllvm", "a value is required"),
        ("-mllvm unroll-count=2", "starts with a dash"),
        ("-mllvm -unrol-count=2", "did you mean `-unroll-count`?"),
        ("-mllvm -unroll-count=two", "'two' value invalid"),
        ("-mllvm -unroll-count", "requires a value"),
        ("-mllvm -regalloc=best", "'best'"),
        ("-mllvm -pass-remarks=[", "regular expression"),
        ("-mllvm --help", "stops LLVM"),
        ("-mllvm -view-block-freq-propagation-dags=count", "window"),
    ] {
        Sandbox::empty().tinyc("missing.tiny").words(flags).exits(2, &[message]);
    }
}

fn an_option_that_stops_llvm_is_a_usage_error_for_every_output() {
    let sandbox = Sandbox::with("prog", ARRAY_LOOPS);
    for kind in ["exe", "obj", "asm", "remarks", "machine-passes", "disassembly"] {
        let build = sandbox.tinyc("-O2 prog -mllvm -stop-after=nothing --emit").arg(kind);
        build.exits(2, &["with `-mllvm -stop-after=nothing`", "not registered"]);
    }
    for command in ["prog", "prog -c", "prog --split-above=10", "compare prog --with"] {
        for (option, reason) in
            [("-start-after=greedy", ""), ("-stop-after=machine-cp", "no object")]
        {
            let flags = format!("-O2 -mllvm {option}");
            let flags = if command.ends_with("--with") { format!("'{flags}'") } else { flags };
            sandbox.tinyc(command).words(&flags).exits(2, &["LLVM cannot compile", reason]);
        }
    }
    assert_eq!(sandbox.names(), ["prog"]);
}
