//! Triples, processors and features. `programs` runs the test programs on the other targets.

use std::collections::BTreeSet;

use object::{Architecture, BinaryFormat, Object, ObjectSymbol};

use crate::harness::{Test, tests};
use crate::support::{Sandbox, require, require_path, with_wine};

pub fn tests() -> Vec<Test> {
    tests![
        every_target_has_objects_of_its_format_and_machine,
        the_names_are_llvms,
        wrong_targets_are_explained_before_the_source_is_read,
        the_processor_and_its_features_choose_the_instructions,
        a_build_runs_unless_it_uses_an_instruction_that_this_machine_lacks,
        a_486_runs_its_own_programs_and_reports_those_of_a_686,
        the_32_bit_runtime_has_only_the_instructions_of_a_386,
        a_build_for_microsofts_conventions_runs_too,
        a_linker_without_windows_gives_way_to_lld_or_says_what_to_do,
    ]
}

/// This program has a choice that suits `cmov`, and prints a number of more than 32 bits.
const PROGRAM: &str = "\
program p:
  assign n := read;
  if n = 7 then assign m := n + n else assign m := 5 fi;
  output m - 9000000000
end p.
";
const OUTPUT: &str = "-8999999986\n";

fn program() -> Sandbox {
    Sandbox::with("prog.tiny", PROGRAM)
}

/// The paragraphs of `tinyc targets`: triples, 64-bit CPUs, 32-bit CPUs and features.
fn listing() -> Vec<String> {
    let text = Sandbox::empty().tinyc("targets").succeeds();
    text.split("\n\n").map(|paragraph| paragraph.split_once('\n').unwrap().1.into()).collect()
}

fn every_target_has_objects_of_its_format_and_machine() {
    let sandbox = program();
    let triples = listing().remove(0);
    assert_eq!(triples.lines().count(), 17);
    for line in triples.lines() {
        let triple = line.split(' ').next().unwrap();
        let build = |flags| sandbox.tinyc("-O2 prog.tiny --target").arg(triple).words(flags);
        build("-c").succeeds();
        let bytes = sandbox.bytes("prog.o");
        let object = object::File::parse(&*bytes).unwrap();
        let format = match triple.split('-').nth(2).unwrap() {
            "linux" | "freebsd" | "none" => BinaryFormat::Elf,
            "windows" => BinaryFormat::Coff,
            _ => BinaryFormat::MachO,
        };
        let machine = match triple {
            _ if triple.ends_with("x32") => Architecture::X86_64_X32,
            _ if triple.starts_with("x86_64") => Architecture::X86_64,
            _ if triple.starts_with('a') => Architecture::Aarch64,
            _ => Architecture::I386,
        };
        assert_eq!((object.format(), object.architecture()), (format, machine), "{triple}");
        assert!(object.symbols().any(|symbol| symbol.name().unwrap().ends_with("main")));
        match line.contains("executable") {
            true => build("-g").exits(0, &[]),
            false => build("").exits(2, &["cannot make an executable", "`-c`", "`-S`"]),
        };
    }
}

fn the_names_are_llvms() {
    require("llc-22");
    let help = Sandbox::empty().command("llc-22", "-mtriple=x86_64 -mcpu=help").run().stderr;
    let names = |text: &str| -> BTreeSet<String> {
        let entries = text.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
        entries.map(str::to_owned).collect()
    };
    let words = |text: &str| text.split_whitespace().map(str::to_owned).collect::<BTreeSet<_>>();
    let (cpus, features) = help.split_once("Available features").unwrap();
    let listing = listing();
    assert_eq!(words(&listing[1..3].concat()), &names(cpus) | &words("native"));
    let left_out = "16bit-mode 32bit-mode 64bit 64bit-mode lvi-load-hardening \
                    retpoline-external-thunk tagged-globals x32";
    assert_eq!(&words(&listing[3]) | &words(left_out), names(features));
}

fn wrong_targets_are_explained_before_the_source_is_read() {
    for (flags, messages) in [
        ("--target x86_64-linux-gun", ["unknown target", "did you mean `x86_64-linux-gnu`?"]),
        ("--target riscv64gc-unknown-linux-gnu", ["cannot compile for", "tinyc targets"]),
        ("--target x86_64-apple-darwin -m32", ["no 32-bit form", "leave out `-m32`"]),
        ("-march=skylak", ["unknown CPU", "did you mean `skylake`?"]),
        ("-march=help", ["unknown CPU", "tinyc targets"]),
        ("-march=i486", ["32-bit CPU", "add `-m32`"]),
        ("--features=+bmi2,-avx22", ["unknown feature", "did you mean `avx2`?"]),
        ("--features=-64bit", ["unknown feature", "tinyc targets"]),
        ("--target i686-pc-windows-gnu", ["cannot make an executable", "`-c`"]),
        ("run --target x86_64-pc-windows-gnu", ["cannot run", "Wine"]),
        ("run --target x86_64-linux-gnux32", ["cannot run", "`-S`"]),
    ] {
        Sandbox::empty().tinyc(flags).arg("missing.tiny").exits(2, &messages);
    }
}

fn the_processor_and_its_features_choose_the_instructions() {
    let sandbox = program();
    let has_cmov = |flags| {
        sandbox.tinyc("-O2 -m32 -S -o - prog.tiny").words(flags).succeeds().contains("\tcmov")
    };
    assert!(has_cmov("") && has_cmov("-march=i486 --features=+cmov"));
    assert!(!has_cmov("-march=i486") && !has_cmov("--features=-cmov"));
}

fn a_build_runs_unless_it_uses_an_instruction_that_this_machine_lacks() {
    // No processor has both XOP and AVX-512, so every machine lacks one of them.
    let outcome = program().tinyc("run prog.tiny -mxop -mavx512f").stdin("7").exits(0, &[]);
    assert_eq!((&*outcome.stdout, &*outcome.stderr), (OUTPUT, ""));
    let table = program().tinyc("compare prog.tiny --input 7 --with='-mxop -mavx512f'").succeeds();
    assert!(table.contains(" ms "), "{table}");

    let code = ".globl main\nmain: vprotb $1, %xmm0, %xmm0\n vpxorq %zmm0, %zmm0, %zmm0\n ret";
    let sandbox = Sandbox::with("both.s", code);
    sandbox.tinyc("run both.s").exits(3, &["lacks an instruction"]);
    let table = sandbox.tinyc("compare both.s --run").succeeds();
    assert!(table.contains("this machine lacks an instruction that it uses"), "{table}");
}

fn a_486_runs_its_own_programs_and_reports_those_of_a_686() {
    require("qemu-i386");
    let sandbox = program();
    let run = |flags| {
        sandbox.tinyc("-O2 prog.tiny").words(flags).succeeds();
        sandbox.command("qemu-i386", "-cpu 486 prog").stdin("7")
    };
    assert_eq!(run("--target i386-linux-gnu").succeeds(), OUTPUT);
    assert_eq!(run("-m32 -march=i486").succeeds(), OUTPUT);
    run("-m32").exits(3, &["lacks an instruction"]);
}

fn the_32_bit_runtime_has_only_the_instructions_of_a_386() {
    require("objdump");
    const AFTER_386: [&str; 10] =
        ["bswap", "cmpxchg", "xadd", "cpuid", "rdtsc", "cmov", "nopl", "nopw", "%mm", "%xmm"];
    let sandbox = program();
    let found = |flags| {
        sandbox.tinyc("-O2 -m32 -o object prog.tiny").words(flags).succeeds();
        let code = sandbox.command("objdump", "-d object").succeeds();
        AFTER_386.into_iter().filter(|word| code.contains(word)).collect::<Vec<_>>()
    };
    assert_eq!(found("--emit=runtime"), [""; 0]);
    assert!(found("-c").contains(&"cmov"));
}

fn a_build_for_microsofts_conventions_runs_too() {
    require("wine");
    let sandbox = program();
    sandbox.tinyc("-O2 -g --target x86_64-pc-windows-msvc prog.tiny").succeeds();
    assert_eq!(with_wine(sandbox.command("wine", "prog.exe")).stdin("7").succeeds(), OUTPUT);
}

fn a_linker_without_windows_gives_way_to_lld_or_says_what_to_do() {
    let sandbox = program();
    sandbox.write_script("bin/ld", "echo 'ld: unrecognised emulation mode: i386pep'; exit 1");
    let build = || sandbox.tinyc("-v --target x86_64-pc-windows-gnu prog.tiny");
    build().words("--linker bin/ld").exits(1, &["cannot make Windows", "--linker ld.lld"]);

    let lld = env!("TINYC_TOOLCHAIN_LLD");
    require_path(lld);
    build().env("PATH", sandbox.path("bin")).exits(0, &["ld -m i386pep", lld]);
    assert!(sandbox.bytes("prog.exe").starts_with(b"MZ"));
}
