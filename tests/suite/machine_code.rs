//! `--emit=machine-passes` and `--emit=disassembly`.

use object::{Object, ObjectSection, SectionKind};
use serde_json::Value;

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, first_missing, require};

pub fn tests() -> Vec<Test> {
    tests![
        machine_ir_goes_from_virtual_registers_to_real_ones,
        a_long_machine_trace_says_that_it_is_cut,
        the_bytes_are_those_of_the_object,
        the_instructions_are_those_that_objdump_finds,
        calls_name_their_targets_in_either_syntax,
    ]
}

fn list(sandbox: &Sandbox, view: &str, flags: &str) -> Vec<Value> {
    let json = sandbox.tinyc(&format!("--emit={view} --format=json prog {flags}")).succeeds();
    let json: Value = serde_json::from_str(&json).unwrap();
    json.as_object().unwrap().values().next().unwrap().as_array().unwrap().clone()
}

fn instructions(sandbox: &Sandbox, flags: &str) -> Vec<Value> {
    let functions = list(sandbox, "disassembly", flags);
    functions.iter().flat_map(|it| it["instructions"].as_array().unwrap().clone()).collect()
}

fn machine_ir_goes_from_virtual_registers_to_real_ones() {
    for (name, _) in ONE_OF_EACH {
        for flags in ["-O0", "-O2 -m32", "-O2 --split-above=10"] {
            let mut steps = list(&example(name), "machine-passes", flags);
            let function = steps[0]["scope"].clone();
            steps.retain(|step| step["scope"] == function);
            // Each diff has the whole function, and starts from where the one before ended.
            let side = |step: &Value, sign: char| -> String {
                let lines = step["diff"].as_str().unwrap().split_inclusive('\n');
                lines.filter_map(|line| line.strip_prefix([' ', sign])).collect()
            };
            for pair in steps.windows(2) {
                assert_eq!(side(&pair[0], '+'), side(&pair[1], '-'), "{name} {flags}");
                assert_ne!(side(&pair[1], '+'), side(&pair[1], '-'), "{name} {flags}");
            }
            let passes: String = steps.iter().map(|step| step["pass"].to_string()).collect();
            let expected = ["Instruction Selection", "Register", "Prologue"];
            assert_eq!(first_missing(&passes, &expected), None, "{name} {flags}: {passes}");
            assert!(side(&steps[0], '+').contains(":gr"), "{name} {flags}");
            assert!(!side(&steps[steps.len() - 1], '+').contains(":gr"), "{name} {flags}");
        }
    }
}

fn a_long_machine_trace_says_that_it_is_cut() {
    let sandbox = Sandbox::with("prog", "print ( input * input ) ;\n".repeat(4000));
    let text = sandbox.tinyc("--emit=machine-passes prog").succeeds();
    assert!(text.ends_with("is left out.\n") && text.len() < 32 << 20, "{}", text.len());
}

fn the_bytes_are_those_of_the_object() {
    let builds = [
        "-O2 -march=x86-64-v4",
        "-O2 -m32 --split-above=10",
        "-Os --target=x86_64-pc-windows-gnu",
        "--target=x86_64-apple-darwin",
    ];
    for ((name, _), flags) in ONE_OF_EACH.into_iter().flat_map(|it| builds.map(|flags| (it, flags)))
    {
        let sandbox = example(name);
        sandbox.tinyc("-c prog").words(flags).succeeds();
        let object = sandbox.bytes("prog.o");
        let object = object::File::parse(&*object).unwrap();
        let code = object.sections().filter(|section| section.kind() == SectionKind::Text);
        let code = code.flat_map(|it| it.data().unwrap()).map(|byte| format!("{byte:02x}"));
        let shown = instructions(&sandbox, flags);
        let shown: Vec<_> = shown.iter().map(|it| it["bytes"].as_str().unwrap()).collect();
        assert_eq!(shown.join(" "), code.collect::<Vec<_>>().join(" "), "{name} {flags}");
    }
}

fn the_instructions_are_those_that_objdump_finds() {
    require("objdump");
    let sandbox = example("sort.tiny");
    sandbox.tinyc("-O2 -c prog").succeeds();
    let listing = sandbox.command("objdump", "-d --no-show-raw-insn -j .text prog.o").succeeds();
    let offset = |line: &str| u64::from_str_radix(line.split_once(":\t")?.0.trim(), 16).ok();
    let expected: Vec<_> = listing.lines().filter_map(offset).collect();
    let shown = instructions(&sandbox, "-O2");
    let shown: Vec<_> = shown.iter().map(|it| it["offset"].as_u64().unwrap()).collect();
    assert_eq!(shown[..expected.len()], expected);
    assert!(expected.len() > 50);
}

fn calls_name_their_targets_in_either_syntax() {
    let sandbox = example("gcd.imp");
    let text = sandbox.tinyc("--emit=disassembly prog").succeeds();
    let expected =
        ["fn.gcd:\n     0  55  ", "pushq   %rbp\n", "callq   0x0  # fn.gcd\n", "\nmain:\n"];
    assert_eq!(first_missing(&text, &expected), None, "{text}");
    assert!(text.contains("# relocated: tiny_run_script\n"), "{text}");
    assert!(
        sandbox.tinyc("--emit=disassembly -masm=intel prog").succeeds().contains("push    rbp")
    );
    sandbox.tinyc("--emit=disassembly --format=dot prog").exits(2, &["not a drawing"]);
}
