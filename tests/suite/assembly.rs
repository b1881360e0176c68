//! `-masm=intel`, `-fverbose-asm`, and assembly as the input.

use crate::harness::{Test, tests};
use crate::support::samples::{ONE_OF_EACH, example};
use crate::support::{Sandbox, check_all, entries, first_missing, project_path, require};

pub fn tests() -> Vec<Test> {
    tests![
        intel_syntax_reassembles_to_the_same_program,
        each_source_line_stands_above_its_instructions,
        a_line_of_a_used_file_has_that_files_name,
        comments_are_all_that_is_added,
        no_source_text_upsets_an_assembler,
        loops_spills_and_cold_blocks_are_marked,
        emitted_assembly_builds_to_the_same_program,
        assembly_by_hand_runs_in_either_syntax,
        an_error_in_assembly_shows_its_line,
    ]
}

/// A program whose names are registers and operators in Intel syntax.
const AWKWARD_NAMES: &str = "\
(val rax 3)
(val offset 4)
(define not (ptr) (if ptr 0 (set rax (+ rax 1))))
(define or (byte eax) (if byte byte (not eax)))
(define mod (shl st) (if (< shl st) shl (mod (- shl st) st)))
(define prime? (n) (or (mod n offset) 0))
(val mod (prime? 8))
(println (+ mod (prime? 7)))
(/ rax 0)
";
const LOOP: &str = "\
program p:
  assign n := read;
  while not (n = 0) do
    output n;
    assign n := n - 1
  od
end p.
";
/// These cover each format of object file, and each way of naming symbols.
const TRIPLES: [&str; 5] = [
    "x86_64-linux-gnu",
    "i686-linux-gnu",
    "x86_64-pc-windows-gnu",
    "i686-pc-windows-msvc",
    "x86_64-apple-darwin",
];

fn is_comment(line: &str) -> bool {
    line.starts_with("\t## ")
}

fn intel_syntax_reassembles_to_the_same_program() {
    require("as");
    for program in [AWKWARD_NAMES, LOOP] {
        let sandbox = Sandbox::with("folder/prog", program);
        let expected = sandbox.tiny("folder/prog").stdin("3").run();
        for (bits, emulation) in [(64, "elf_x86_64"), (32, "elf_i386")] {
            for level in ["-O0", "-O2", "-O2 -g -fverbose-asm", "-g --split-above 8"] {
                let flags = format!("{level} -m{bits} -masm=intel --emit=asm,runtime folder/prog");
                sandbox.tinyc(&flags).succeeds();
                assert!(sandbox.read("prog.s").contains(".intel_syntax noprefix"));
                let assemble = format!("--{bits} --fatal-warnings prog.s -o prog.o");
                sandbox.command("as", &assemble).succeeds();
                sandbox.command("ld", "prog.o prog.rt.o -o built -m").arg(emulation).succeeds();
                let run = sandbox.executable("built").stdin("3").exits(expected.status, &[]);
                assert_eq!(run.stdout, expected.stdout, "{flags}");
            }
        }
    }
}

fn each_source_line_stands_above_its_instructions() {
    let sandbox = Sandbox::with("prog", LOOP);
    let expected = [
        "## 2: assign n := read;\n",
        "tiny_place",
        "tiny_input",
        "## 3: while not (n = 0) do\n",
        "## 4: output n;\n",
        "tiny_print",
        "## 5: assign n := n - 1\n",
    ];
    for triple in TRIPLES {
        let text = sandbox.tinyc("-S -fverbose-asm -o - prog --target").arg(triple).succeeds();
        assert_eq!(first_missing(&text, &expected), None, "{text}");
        assert!(!text.contains(".loc") && !text.contains("debug"), "{text}");
    }
    let text = sandbox.tinyc("-g -S -fverbose-asm -o - prog").succeeds();
    assert!([expected[2], ".loc", ".debug_info"].iter().all(|part| text.contains(part)), "{text}");
}

fn a_line_of_a_used_file_has_that_files_name() {
    let sandbox = Sandbox::with("prog.imp", "(use sub/lïb.imp)\n(twice 4)\n");
    sandbox.write("sub/lïb.imp", "\n(define twice (x) (+ x x))\n");
    let text = sandbox.tinyc("-S -fverbose-asm -o - prog.imp").succeeds();
    assert!(text.contains("## sub/lïb.imp:2: (define twice"), "{text}");
    assert!(text.contains("## 2: (twice 4)"), "{text}");
}

fn comments_are_all_that_is_added() {
    let sandbox = Sandbox::empty();
    let examples = entries(&project_path("examples")).into_iter();
    let programs = examples.filter(|path| path.extension().is_some_and(|its| its == "imp"));
    let builds = ["-O0", "-O2 -m32", "-Os --target x86_64-apple-darwin", "-O2 --split-above 20"];
    check_all(programs.zip(builds.iter().cycle()), |(path, flags)| {
        let assembly = |extra| sandbox.tinyc(flags).words(extra).arg(&path).succeeds();
        let (plain, verbose) = (assembly("-S -o -"), assembly("-S -o - -fverbose-asm"));
        let is_same = plain.lines().eq(verbose.lines().filter(|line| !is_comment(line)));
        (is_same && plain != verbose).then_some(()).ok_or(format!("{path:?} {flags}\n{verbose}"))
    });
}

fn no_source_text_upsets_an_assembler() {
    require("llvm-mc-22");
    require("gcc");
    let long = "é".repeat(1_500_000);
    let program = format!(
        "(define /* (x) (println x)) ; \" ' \x0C \x1B[2J \u{2028} ret\n\
         (/* 1) ; \\\n\
         (/* 2) ; {long}\n"
    );
    let sandbox = Sandbox::with("a \"b\"\n.imp", program);
    let build = |flags| sandbox.tinyc(flags).arg("a \"b\"\n.imp");
    for triple in TRIPLES {
        let objects = ["-S -o prog.s", "-S -o prog.s -fverbose-asm"].map(|flags| {
            build(flags).arg("--target").arg(triple).succeeds();
            sandbox.command("llvm-mc-22", "-filetype=obj prog.s -triple").arg(triple).exits(0, &[])
        });
        assert!(!objects[0].stdout_bytes.is_empty(), "{}", objects[0]);
        assert_eq!(objects[0].stdout_bytes, objects[1].stdout_bytes, "{triple}");
        let text = sandbox.read("prog.s");
        assert!(text.contains("## 3: (/ * 2) ; ééé") && text.len() < 10_000, "{text}");
    }
    // gcc sends a file that ends in a capital `.S` through the C preprocessor first.
    build("-S -o prog.S -fverbose-asm").succeeds();
    build("--emit=runtime -o runtime.o").succeeds();
    sandbox.command("gcc", "-w -nostdlib -static prog.S runtime.o -o built").succeeds();
    assert_eq!(sandbox.executable("built").succeeds(), "/*\n1\n1\n2\n2\n");
}

fn loops_spills_and_cold_blocks_are_marked() {
    let wages = example("wages.tiny");
    let text = wages.tinyc("-Os -m32 -fno-inline -S -fverbose-asm --function=cost prog").succeeds();
    assert_eq!(
        first_missing(&text, &["## spill", "## loop at depth 1", "## reload"]),
        None,
        "{text}"
    );
    let text = wages.tinyc("-O2 -march=haswell -S -fverbose-asm -o - prog").succeeds();
    assert!(text.contains("## vector loop at depth 2"), "{text}");
    let text = example("sort.tiny").tinyc("-O2 -S -fverbose-asm -o - prog").succeeds();
    let block =
        text.split_once("## cold block, for the error \"index {} is out of range").unwrap().1;
    assert!(block.split("\n.L").next().unwrap().contains("tiny_fail_with"), "{block}");
}

fn emitted_assembly_builds_to_the_same_program() {
    for (name, input) in ONE_OF_EACH {
        let sandbox = example(name);
        let expected = sandbox.tiny("prog").stdin(input).succeeds();
        for (flags, target) in [("-O2 -masm=intel -fverbose-asm", ""), ("-g", "-m32")] {
            sandbox.tinyc("prog -S -o edited.s").words(flags).words(target).succeeds();
            assert_eq!(
                sandbox.tinyc("run edited.s").words(target).stdin(input).succeeds(),
                expected
            );
        }
        let windows = "--target x86_64-pc-windows-gnu";
        sandbox.tinyc("prog -S -o edited.s").words(windows).succeeds();
        sandbox.tinyc("edited.s").words(windows).succeeds();
    }
}

const BY_HAND: &str = "\
.globl main
main:
    push %rbx
    mov $2, %ebx
again:
    mov %rbx, %rdi   # as the argument
    call tiny_print
    dec %ebx
    jnz again
    pop %rbx
    xor %eax, %eax
    ret
";

fn assembly_by_hand_runs_in_either_syntax() {
    let intel =
        BY_HAND.replace("$2, %ebx", "ebx, 2").replace("%rbx, %rdi", "rdi, rbx").replace('%', "");
    for text in [BY_HAND.to_owned(), format!("\u{FEFF}{}", BY_HAND.replace('\n', "\r\n")), intel] {
        let sandbox = Sandbox::with("mine.s", text);
        assert_eq!(sandbox.tinyc("run mine.s").succeeds(), "2\n1\n");
        sandbox.write("two.tiny", "print 2 ; print 1 ;");
        let text = sandbox.tinyc("compare mine.s two.tiny --run").succeeds();
        assert_eq!(
            first_missing(&text, &["mine.s -O2 (9)", "again:", "two.tiny -O2", "2 runs agree"]),
            None,
            "{text}"
        );
    }
}

fn an_error_in_assembly_shows_its_line() {
    for (right, wrong, messages) in [
        ("dec", "dek", ["invalid instruction mnemonic 'dek'", "mine.s:8:5"]),
        ("tiny_print", "tiny_prnt", ["mine.s:7:10", "did you mean `tiny_print`"]),
        ("jnz again", "jnz .Lagain", ["Undefined temporary symbol", "mine.s:9:9"]),
        (".globl main", ".text", ["no `main`", "`.globl main`"]),
    ] {
        let sandbox = Sandbox::with("mine.s", BY_HAND.replace(right, wrong));
        sandbox.tinyc("mine.s").exits(1, &messages);
        assert_eq!(sandbox.names(), ["mine.s"]);
    }
    Sandbox::with("mine.s", BY_HAND)
        .tinyc("-m32 mine.s")
        .exits(1, &["mine.s:3:", "leave out `-m32`"]);
}
