//! What is in the emitted IR, objects and executables, and what they link with.

use std::collections::BTreeSet;

use object::{Object, ObjectSymbol};

use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, DOUBLE};
use crate::support::{Sandbox, TINY, TINYC, TestFile, check_all, require};

pub fn tests() -> Vec<Test> {
    tests![
        the_ir_has_the_programs_own_names,
        blocks_are_named_after_constructs_and_every_value_has_a_name,
        a_module_holds_no_helper_that_it_does_not_use,
        the_optimizer_folds_constants,
        wrapping_arithmetic_promises_llvm_nothing,
        llvms_own_verifier_accepts_the_ir_of_every_test_program,
        a_tiny_program_needs_only_the_courses_two_functions,
        assembly_links_with_a_c_runtime_under_gcc,
        a_c_runtime_with_tiny_fail_gets_the_message_of_a_trap,
        plain_ld_links_the_object_with_the_runtime,
        executables_are_small_and_static,
        the_interpreter_does_not_load_llvm,
        lowering_absorbs_the_predefined_functions_unless_their_meaning_changes,
        impcore_looks_up_only_a_function_that_changes_under_its_caller,
    ]
}

const COUNTDOWN: &str = "\
program p:
  assign remaining := read;
  while not (remaining = 0) do output remaining; assign remaining := remaining - 1 od
end p.";

/// The two functions that the course asks its students to write.
const C_RUNTIME: &str = r#"
#include <inttypes.h>
#include <stdio.h>
int64_t tiny_input(void) { int64_t n = 0; return scanf("%" SCNd64, &n) == 1 ? n : 0; }
void tiny_print(int64_t n) { printf("<%" PRId64 ">", n); }
"#;

fn ir(flags: &str, program: &str) -> String {
    Sandbox::empty().tinyc("--emit=llvm-ir -o - -").words(flags).stdin(program).succeeds()
}

/// The body of the function whose symbol is `name`.
fn function<'a>(ir: &'a str, name: &str) -> &'a str {
    let mut definitions = ir.split("\ndefine ").skip(1).filter_map(|text| text.split_once('\n'));
    let Some((_, rest)) = definitions.find(|(header, _)| header.contains(&format!("@{name}(")))
    else {
        panic!("{name} is not defined in\n{ir}");
    };
    rest.split_once("\n}").unwrap().0
}

/// The symbols in `ir` that start with `prefix`, without it.
fn symbols<'a>(ir: &'a str, prefix: &str) -> BTreeSet<&'a str> {
    ir.split(prefix).skip(1).filter_map(|rest| rest.split(['(', ',', '\n']).next()).collect()
}

fn the_ir_has_the_programs_own_names() {
    for (program, name) in [
        (DOUBLE, "%number"),
        (COUNTDOWN, "%remaining"),
        ("(define twice (amount) (+ amount amount)) (twice 2)", "%amount"),
    ] {
        let ir = ir("-O0", program);
        assert!(ir.contains(name), "{ir}");
    }
}

fn blocks_are_named_after_constructs_and_every_value_has_a_name() {
    let program = "program p: var a : array [1..9] of char; i, n : integer;
        function half(x : integer) : integer; begin return x / n end half;
        begin
          for i := 1 to read do read(a[i]);
          for (i := 0; i < 3; i := i + 1) n := n + half(i);
          repeat n := n - 1 until not (n > 5);
          loop case a[n] of 'a'..'z': exit; otherwise n := n + 1 end pool;
          while n > 0 do if eof then n := 0
        end p.";
    let ir = ir("", program);
    let blocks = "for.body for.step for.test repeat.until loop.body loop.end case.arm case.otherwise \
                  while.body if.then range.error divisor.error";
    for block in blocks.split(' ') {
        assert!(ir.contains(&format!("\n{block}:")), "no {block} in {ir}");
    }
    for value in ["%i.count", "%i.next", "%n.value", "%a.element", "%a.address", "%half.result"] {
        assert!(ir.contains(value), "no {value} in {ir}");
    }
    assert!(!ir.split('%').any(|name| name.starts_with(|it: char| it.is_ascii_digit())), "{ir}");
}

fn a_module_holds_no_helper_that_it_does_not_use() {
    let has_fallback = |flags, statement| {
        let program =
            format!("program p: var a : array [1..9] of integer; begin {statement} end p.");
        ir(flags, &program).contains("@tiny_fail_at")
    };
    assert!(has_fallback("-O2", "output(7 / read)"));
    assert!(!has_fallback("-O0", "output(read / 7, a[read])"));
    assert!(!has_fallback("-O2", "output(7 / (read mod 3 + 5))"));
    assert!(!ir("", "(define f (n) (/ 7 n)) (f 2)").contains("define linkonce"));
}

fn the_optimizer_folds_constants() {
    let program = "a = ( 2 * 3 ) ; print ( a * 7 ) ;";
    assert!(ir("-O0", program).contains(" mul "));
    assert!(ir("-O2", program).contains("@tiny_print(i64 42)"));
}

fn wrapping_arithmetic_promises_llvm_nothing() {
    for (program, instruction) in
        [(DOUBLE, "= add "), (COUNTDOWN, "= sub "), ("print ( input * input ) ;", "= mul ")]
    {
        let ir = ir("-O0", program);
        assert!(ir.contains(instruction), "{ir}");
        assert!(!ir.contains(" nsw ") && !ir.contains(" nuw "), "{ir}");
    }
}

fn llvms_own_verifier_accepts_the_ir_of_every_test_program() {
    require("llvm-as-22");
    let mut files = TestFile::all_in("tests/programs");
    files.retain(|file| !file.is_rejected());
    check_all(files, |file| {
        let sandbox = file.sandbox();
        sandbox.tinyc("--emit=llvm-ir -o prog.ll").words(&file.flags()).arg(file.name()).succeeds();
        let outcome = sandbox.command("llvm-as-22", "prog.ll").run();
        if outcome.status == 0 { Ok(()) } else { Err(format!("{}\n{outcome}", file.name())) }
    });
}

fn a_tiny_program_needs_only_the_courses_two_functions() {
    for (program, level) in
        [(DOUBLE, "-O0"), (DOUBLE, "-O2"), (COUNTDOWN, "-O0"), (COUNTDOWN, "-O2")]
    {
        let sandbox = Sandbox::with("prog.tiny", program);
        sandbox.tinyc("-c prog.tiny").arg(level).succeeds();
        let bytes = sandbox.bytes("prog.o");
        let object = object::File::parse(&bytes[..]).unwrap();
        let globals = object.symbols().filter(ObjectSymbol::is_global);
        let mut symbols: Vec<_> =
            globals.map(|one| (one.name().unwrap(), one.is_definition())).collect();
        symbols.sort();
        let expected =
            [("main", true), ("tiny_input", false), ("tiny_place", true), ("tiny_print", false)];
        assert_eq!(symbols, expected);
    }
}

fn assembly_links_with_a_c_runtime_under_gcc() {
    require("gcc");
    for (program, level, output) in [(DOUBLE, "-O0", "<6>"), (COUNTDOWN, "-O2", "<3><2><1>")] {
        let sandbox = Sandbox::with("prog.tiny", program);
        sandbox.write("runtime.c", C_RUNTIME);
        sandbox.tinyc("-S prog.tiny").arg(level).succeeds();
        assert_eq!(sandbox.command("gcc", "prog.s runtime.c").exits(0, &[]).stderr, "");
        assert_eq!(sandbox.executable("a.out").stdin("3").succeeds(), output);
    }
}

fn a_c_runtime_with_tiny_fail_gets_the_message_of_a_trap() {
    require("gcc");
    let fail = "#include <stdlib.h>\nvoid tiny_fail(const char *text) { puts(text); exit(9); }";
    let sandbox = Sandbox::with("prog.tiny", DOUBLE);
    sandbox.write("runtime.c", [C_RUNTIME, fail].concat());
    sandbox.tinyc("-S -O2 --overflow=trap prog.tiny").succeeds();
    assert_eq!(sandbox.command("gcc", "prog.s runtime.c").exits(0, &[]).stderr, "");
    let run = sandbox.executable("a.out").stdin(i64::MAX.to_string()).exits(9, &[]);
    assert!(run.stdout.starts_with("arithmetic overflow on line"), "{run}");
}

fn plain_ld_links_the_object_with_the_runtime() {
    for (name, text) in ANSWERS {
        let sandbox = Sandbox::with(name, text);
        sandbox.tinyc("--emit=obj,runtime -o prog").arg(name).succeeds();
        assert_eq!(sandbox.command("ld", "prog.o prog.rt.o").exits(0, &[]).stderr, "");
        assert_eq!(sandbox.executable("a.out").succeeds(), "42\n");
    }
}

fn executables_are_small_and_static() {
    // A dynamic executable, such as `tiny`, names its loader in this section.
    let is_dynamic =
        |bytes: &[u8]| object::File::parse(bytes).unwrap().section_by_name(".interp").is_some();
    assert!(is_dynamic(&std::fs::read(TINY).unwrap()));
    for (name, text) in ANSWERS {
        for flags in ["-O0", "-O2", "-O2 -m32"] {
            let sandbox = Sandbox::with(name, text);
            sandbox.tinyc(flags).words("-o prog").arg(name).succeeds();
            let bytes = sandbox.bytes("prog");
            assert!(bytes.len() < 40 << 10, "{flags} {name}: {} bytes", bytes.len());
            assert!(!is_dynamic(&bytes), "{flags} {name}");
        }
    }
}

fn the_interpreter_does_not_load_llvm() {
    let has_llvm = |program: &str| {
        let sandbox = Sandbox::with("prog.tiny", DOUBLE);
        // With this variable, the dynamic loader lists every library that it opens.
        let run = sandbox.command(program, "prog.tiny").stdin("1").env("LD_DEBUG", "files");
        let is_loaded = run.exits(0, &["libc.so"]).stderr.contains("libLLVM");
        let bytes = std::fs::read(program).unwrap();
        let binary = object::File::parse(&bytes[..]).unwrap();
        is_loaded || binary.symbols().any(|symbol| symbol.name() == Ok("LLVMContextCreate"))
    };
    assert!(has_llvm(TINYC));
    assert!(!has_llvm(TINY));
}

/// This looks at the IR before any pass, because LLVM inlines these functions even at `-O0`.
fn lowering_absorbs_the_predefined_functions_unless_their_meaning_changes() {
    let callees = |before: &str, call: &str| {
        let ir =
            ir("-O0 --passes=", &format!("{before} (define caller (a b) {call}) (caller 1 2)"));
        Vec::from_iter(symbols(function(&ir, "fn.caller"), "@fn.")).join(" ")
    };
    for call in [
        "(and a b)",
        "(or a b)",
        "(not a)",
        "(<= a b)",
        "(>= a b)",
        "(!= a b)",
        "(mod a b)",
        "(negated a)",
    ] {
        assert_eq!(callees("", call), "", "{call} is still a call");
    }
    // The body of `negated` calls `-`, so it must now run as it is written.
    assert_eq!(callees("(define - (x y) 7)", "(negated a)"), "negated");
}

fn impcore_looks_up_only_a_function_that_changes_under_its_caller() {
    let program = "(define callee () 1) (define caller () (callee)) (caller)";
    let fixed = ir("-O0", program);
    let body = function(&fixed, "fn.caller");
    assert_eq!(symbols(body, "@fn."), ["callee"].into(), "{fixed}");
    assert!(symbols(body, "@var.").is_empty(), "{fixed}");

    // A hidden global now says which `callee` is meant.
    let changing = ir("-O0", &format!("{program} (define callee (x) x) (caller)"));
    assert!(!symbols(function(&changing, "fn.caller"), "@var.").is_empty(), "{changing}");
}
