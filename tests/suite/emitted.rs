//! What is in the emitted IR, objects and executables, and what they link with.

use object::{Object, ObjectSymbol};

use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, DOUBLE};
use crate::support::{Sandbox, TINY, TestFile, check_all, require};

pub fn tests() -> Vec<Test> {
    tests![
        the_ir_has_the_programs_own_names,
        the_optimizer_folds_constants,
        wrapping_arithmetic_promises_llvm_nothing,
        llvms_own_verifier_accepts_the_ir_of_every_test_program,
        a_tiny_program_needs_only_the_courses_two_functions,
        assembly_links_with_a_c_runtime_under_gcc,
        plain_ld_links_the_object_with_the_runtime,
        executables_are_small_and_static,
        the_interpreter_does_not_load_llvm,
        optimized_impcore_calls_directly_and_absorbs_the_predefined_functions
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

/// The text of the function whose name contains `name`.
fn function<'a>(ir: &'a str, name: &str) -> &'a str {
    let mut definitions = ir.split("\ndefine ").skip(1);
    let found = definitions.find(|text| text.lines().next().unwrap().contains(name));
    found.unwrap_or_else(|| panic!("{name} is not defined in\n{ir}")).split("\n}").next().unwrap()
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

fn the_optimizer_folds_constants() {
    let program = "a = ( 2 * 3 ) ; print ( a * 7 ) ;";
    assert!(ir("-O0", program).contains(" mul "));
    assert!(ir("-O2", program).contains("@tiny_print(i64 42)"));
}

fn wrapping_arithmetic_promises_llvm_nothing() {
    for program in [DOUBLE, COUNTDOWN] {
        let ir = ir("-O0", program);
        assert!(!ir.contains(" nsw ") && !ir.contains(" nuw "), "{ir}");
    }
}

fn llvms_own_verifier_accepts_the_ir_of_every_test_program() {
    require("llvm-as-22");
    let modules = TestFile::all_in("tests/programs").into_iter().filter_map(|file| {
        let sandbox = file.sandbox();
        let emit = sandbox.tinyc("--emit=llvm-ir -o prog.ll").words(&file.flags()).arg(file.name());
        (emit.run().status == 0).then_some((file, sandbox))
    });
    check_all(modules, |(file, sandbox)| {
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
        assert_eq!(symbols, [("main", true), ("tiny_input", false), ("tiny_print", false)]);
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

fn plain_ld_links_the_object_with_the_runtime() {
    for (name, text) in ANSWERS {
        let sandbox = Sandbox::with(name, text);
        sandbox.tinyc("--emit=obj,runtime -o prog").arg(name).succeeds();
        assert_eq!(sandbox.command("ld", "prog.o prog.rt.o").exits(0, &[]).stderr, "");
        assert_eq!(sandbox.executable("a.out").succeeds(), "42\n");
    }
}

fn executables_are_small_and_static() {
    for (name, text) in ANSWERS {
        for flags in ["-O0", "-O2", "-O2 -m32"] {
            let sandbox = Sandbox::with(name, text);
            sandbox.tinyc(flags).words("-o prog").arg(name).succeeds();
            let bytes = sandbox.bytes("prog");
            assert!(bytes.len() < 32 << 10, "{flags} {name}: {} bytes", bytes.len());
            let executable = object::File::parse(&bytes[..]).unwrap();
            assert!(executable.section_by_name(".text").is_some());
            assert!(executable.section_by_name(".interp").is_none(), "{flags} {name}");
        }
    }
}

fn the_interpreter_does_not_load_llvm() {
    let sandbox = Sandbox::with("prog.tiny", DOUBLE);
    // The dynamic loader lists every library that it opens, whenever it opens it.
    let run = sandbox.tiny("prog.tiny").stdin("1").env("LD_DEBUG", "files").exits(0, &["libc.so"]);
    assert!(!run.stderr.contains("libLLVM"), "{run}");
    let bytes = std::fs::read(TINY).unwrap();
    let binary = object::File::parse(&bytes[..]).unwrap();
    assert!(!binary.symbols().any(|symbol| symbol.name() == Ok("LLVMContextCreate")));
}

fn optimized_impcore_calls_directly_and_absorbs_the_predefined_functions() {
    let program = "\
        (define tangle (n)
          (if (or (<= n 1) (and (>= n 99) (not (!= (mod n 7) 0))))
            (negated n)
            (- (tangle (- n 1)) (tangle (- n 2)))))
        (tangle 20)";
    let ir = ir("-O2", program);
    let calls: Vec<_> =
        function(&ir, "tangle").lines().filter(|line| line.contains("call ")).collect();
    assert!(calls.iter().any(|call| call.contains("tangle")), "{ir}");
    let is_direct = |call: &&str| call.split('(').any(|part| part.contains('@'));
    assert!(calls.iter().all(is_direct), "{ir}");

    let names = ir.lines().filter(|line| line.starts_with("define ")).map(|line| {
        let name = line.split_once('@').unwrap().1.split_once('(').unwrap().0;
        name.trim_matches('"').split('.').collect::<Vec<_>>()
    });
    let predefined = ["and", "or", "not", "<=", ">=", "!=", "mod", "negated"];
    assert!(!names.flatten().any(|part| predefined.contains(&part)), "{ir}");
}
