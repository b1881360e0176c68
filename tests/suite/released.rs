//! Compatibility: what worked with a released version gives the same result now. The inputs come from
//! Git's history, so a change to today's tests or examples cannot hide a break. The expected results
//! are stored beside them there, or were recorded here from the released binaries.
//!
//! Only a change that has its upgrade step in `CHANGELOG.md` may alter an expectation.

use std::fs;
use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{
    Engine, Sandbox, TINY, TestFile, check_all, entries, files_below, first_missing, project_path,
    require, skip,
};

/// The latest release.
const LATEST: &str = "1ad564c";
/// An earlier one, whose sources and stack listings must still run.
const EARLIER: &str = "1a265e6";

pub fn tests() -> Vec<Test> {
    tests![
        its_test_programs_give_their_results,
        its_examples_give_their_results,
        its_stack_listings_run,
        its_grammar_files_translate,
        its_commands_and_flags_work,
        its_codes_are_still_explained,
        its_mistakes_are_still_reported_under_the_same_code,
        its_example_of_the_library_still_builds_and_runs,
    ]
}

/// A folder with the files of a release.
fn checkout(release: &str) -> Sandbox {
    require("git");
    let sandbox = Sandbox::empty();
    let git = sandbox.command("git", "-C").arg(project_path(""));
    if git.words("archive -o").arg(sandbox.path("release.tar")).arg(release).run().status != 0 {
        skip(format!("Git's history here lacks {release}"));
    }
    sandbox.command("tar", "-xf release.tar").succeeds();
    sandbox
}

fn test_files(release: &Sandbox, folder: &str) -> Vec<TestFile> {
    TestFile::all_in(release.path(folder).to_str().unwrap())
}

fn engines() -> [Engine; 3] {
    [Engine::Interpreter, Engine::Native("-O0".into()), Engine::Native("-O2".into())]
}

fn its_test_programs_give_their_results() {
    let (latest, earlier) = (checkout(LATEST), checkout(EARLIER));
    let mut files = test_files(&latest, "tests/programs");
    // Most programs are the same in both, and need to run only once.
    let texts = Vec::from_iter(files.iter().map(TestFile::source));
    let earlier_files = test_files(&earlier, "tests/programs").into_iter();
    files.extend(earlier_files.filter(|file| !texts.contains(&file.source())));
    check_all(files, |file| {
        let stack_machine = (file.folder() == "structured").then_some(Engine::StackMachine);
        engines().into_iter().chain(stack_machine).try_for_each(|engine| file.check(&engine))
    });
}

/// Each example with an input, and its output with spaces for line ends.
const EXAMPLES: [(&str, &str, &str); 15] = [
    ("box.tiny", "3 5 4", "60 94"),
    ("collatz.tiny", "3", "3 10 5 16 8 4 2 1"),
    ("copy.tiny", "3 5 4 3 2 1 7 8 9 10", "3 5 4 3 2 1 7 8 9 10"),
    ("factorials.tiny", "6", "1 2 6 24 120 720"),
    ("fibonacci.imp", "", "fib fib-from 75025 1134903170"),
    ("gcd.imp", "", "gcd lcm All 5 tests passed."),
    ("hanoi.imp", "", "0 show-move move-tower 1→3 1→2 3→2 1→3 2→1 2→3 1→3 7 7"),
    ("hello.tiny", "", "42"),
    ("primes.imp", "", "prime? primes-below 1229"),
    ("queens.tiny", "4", "b1 d2 a3 c4 2 ways in all"),
    ("sieve.tiny", "1000", "168 primes up to 1000"),
    ("sort.tiny", "5 -2 9 5 0 7 1", "-2 0 1 5 5 7 9"),
    ("triangle.tiny", "100", "5050"),
    ("wages.tiny", "1", "4096"),
    ("walks.tiny", "2", "2 walks of 2 steps"),
];

fn its_examples_give_their_results() {
    let release = checkout(LATEST);
    for engine in engines() {
        check_all(EXAMPLES, |(name, input, expected)| {
            let outcome = engine.execute(&release, &format!("examples/{name}"), "", input).outcome;
            let is_right =
                outcome.status == 0 && outcome.stdout.trim_end().replace('\n', " ") == expected;
            is_right
                .then_some(())
                .ok_or(format!("{name} on {engine:?} gave {expected:?}\n{outcome}"))
        });
    }
}

/// A structured program that needs every instruction that the compiler emits.
const SOURCE: &str = "program p: assign n := read; while not (n = 0) do \
    if n = 2 then output - n else output n + 10 fi; assign n := n - 1 od end p.";
/// What both releases make of `SOURCE`, with `/` for each line end.
const LISTING: &str = "1: read/2: load 1/3: lit 0/4: equal/5: not/6: iffalse 24/7: load 1/8: lit 2/\
    9: equal/10: iffalse 15/11: load 1/12: negate/13: print/14: goto 19/15: load 1/16: lit 10/\
    17: add/18: print/19: load 1/20: lit 1/21: subtract/22: save 1/23: goto 2/24: stop/";

fn its_stack_listings_run() {
    for release in [EARLIER, LATEST].map(checkout) {
        assert_eq!(release.tiny("examples/countdown.stack").stdin("3").succeeds(), "3\n2\n1\n");
    }
    let sandbox = Sandbox::with("p.stack", LISTING.replace('/', "\n"));
    assert_eq!(sandbox.tiny("p.stack").stdin("3").succeeds(), "13\n-2\n11\n");
}

fn its_grammar_files_translate() {
    let release = checkout(LATEST);
    let circle = release.read("examples/grammars/circle.let");
    let tree = "program(3)\n. <identifier>(1)\n. . p(0)\n. block(1)\n. . output(1)\n\
                . . . <integer>(1)\n. . . . 1(0)\n. <identifier>(1)\n. . p(0)\n";
    for (grammar, source, expected) in [
        ("src/translator/built_in/binary", "10.1", "2.5\n"),
        ("src/translator/built_in/tiny", SOURCE, &LISTING.replace('/', "\n")),
        ("examples/grammars/let", &circle, "12.5\n"),
        ("examples/grammars/procedural", "program p: begin output(1) end p.", tree),
    ] {
        let translate = release.tinyc(&format!("translate {grammar}.grammar -"));
        assert_eq!(translate.stdin(source).succeeds(), expected, "{grammar}");
    }
}

/// Command lines that together have each command, flag and exit status of the release. Each comes
/// with its status, and with text that it must print, in order. They run one after the other in
/// `examples`, so one may use what an earlier one has built.
#[rustfmt::skip]
const COMMAND_LINES: &[(&str, i32, &[&str])] = &[
    ("tinyc --version", 0, &["tinyc "]),
    ("tinyc targets", 0, &["x86_64-unknown-linux-gnu", "haswell"]),
    ("tinyc completions bash", 0, &["complete", "tinyc"]),
    ("tinyc check --strict --lang calc --color=never --message-format=json hello.tiny", 1, &["\"line\":1"]),
    ("tinyc check --message-format=short --strict hello.tiny", 1, &["hello.tiny:1:1: error["]),
    ("tinyc check -w gcd.imp grammars/procedural.grammar", 0, &[]),
    ("tinyc -O1 -g --timings -v --overflow=trap --prompts -o out hello.tiny", 0, &["total"]),
    ("./out", 0, &["Output: 42"]),
    ("tinyc -O3 -m32 -march=i486 --split-above=10 -j 2 -q --max-depth 50 gcd.imp", 0, &[]),
    ("./gcd", 0, &["gcd\nlcm\nAll 5 tests passed."]),
    ("tinyc -Oz --linker ld --overflow=wrap --color=always -static -Wall hello.tiny", 0, &[]),
    ("./hello", 0, &["42\n"]),
    ("tinyc -Os -m64 --cpu haswell --features=+bmi2,-avx2 --jobs 1 -qq -c gcd.imp", 0, &[]),
    ("head -c 4 gcd.o", 0, &["ELF"]),
    ("tinyc --target x86_64-pc-windows-gnu -S -emit-llvm -o - hello.tiny", 0, &["x86_64-pc-windows-gnu"]),
    ("tinyc -target x86_64-apple-darwin -S -masm=intel -fverbose-asm -o - hello.tiny", 0, &[".intel_syntax"]),
    ("tinyc -Og -g1 -fPIC -fno-inline --keep-functions -S -emit-llvm -o - gcd.imp", 0, &["lcm", "LineTablesOnly"]),
    ("tinyc -O2 -mtune=znver3 -mprefer-vector-width=128 -fno-pic -emit-llvm -o - sieve.tiny", 0, &["znver3"]),
    ("tinyc -O2 --debug-info=full -mllvm -unroll-count=2 -emit-llvm -o - copy.tiny", 0, &["FullDebug"]),
    ("tinyc -O2 -Rpass=inline -Rpass-missed=none -Rpass-analysis=none -c gcd.imp", 0, &["inlined"]),
    ("tinyc -S -emit-llvm --passes=mem2reg hello.tiny", 0, &[]),
    ("tinyc run hello.ll", 0, &["42\n"]),
    ("tinyc -c -emit-llvm -- hello.tiny", 0, &[]),
    ("tinyc run -O2 hello.bc", 0, &["42\n"]),
    ("tinyc --emit=exe,obj,asm,llvm-ir,llvm-bc,runtime,stack -o all copy.tiny", 0, &[]),
    ("ls all all.o all.s all.ll all.bc all.rt.o all.stack", 0, &[]),
    ("tinyc --emit=tokens --format=json copy.tiny", 0, &["\"program\""]),
    ("tinyc --emit=parse-tree --format=dot copy.tiny", 0, &["digraph"]),
    ("tinyc --emit=ast --format=svg copy.tiny", 0, &["<svg"]),
    ("tinyc --emit=attributes --format=text copy.tiny", 0, &["code"]),
    ("tinyc --emit=cfg,core copy.tiny", 0, &["read"]),
    ("tinyc --emit=passes,remarks,machine-passes,disassembly -O2 copy.tiny", 0, &["call"]),
    ("tinyc run -O2 --lang impcore gcd.imp", 0, &["All 5 tests passed."]),
    ("tinyc run box.tiny", 3, &["end of input"]),
    ("tinyc compare box.tiny --with=-O0 --with=-O2 --run --input '1 2 3' --summary", 0, &["2 runs agree"]),
    ("tinyc compare hello.tiny --with=-O1 --format=json", 0, &["\"-O1\""]),
    ("tinyc explore hello.tiny -o - --with=-O1 --input hello.tiny --derive-limit 50", 0, &["</html>"]),
    ("tinyc translate tiny copy.tiny --evaluate=data-flow -o copy.stack", 0, &[]),
    ("tiny --trace copy.stack", 3, &["lit 1", "end of input"]),
    ("tinyc translate tiny copy.tiny --emit=tree --format=dot", 0, &["digraph"]),
    ("tinyc generate --lang calc --seed 1 --count 2 --size 5 --small-numbers -o t", 0, &[]),
    ("tinyc generate --lang calc --rejected --count 1 -o t", 0, &[]),
    ("tinyc grade --build 'tinyc {} -o {out}' --timeout 100 -j 1 t", 0, &["3 passed, 0 failed"]),
    ("tinyc grade --run 'true {}' --shrink --format=json hello.tiny", 3, &["wrong-output", "\"program\""]),
    ("tinyc grade --run 'tiny {}' --format=junit t", 0, &["tests=\"3\" failures=\"0\""]),
    ("tinyc lsp", 1, &["`shutdown`"]),
    ("tinyc absent.tiny", 1, &["absent.tiny"]),
    ("tinyc -march=none hello.tiny", 2, &["none"]),
    ("tiny --version", 0, &["tiny "]),
    ("tiny -qq --max-depth 50 gcd.imp hanoi.imp", 0, &["All 5 tests passed.\n1→3"]),
    ("tiny --lang calc --prompts --overflow=trap --color=auto --message-format=human hello.tiny", 0, &["Output: 42"]),
    ("tiny --derive hello.tiny", 0, &["42"]),
    ("tiny --derive=latex --derive-limit 50 hello.tiny", 0, &["\\", "42"]),
    ("tiny --derive=json hello.tiny", 0, &["{", "42"]),
    ("tiny box.tiny", 3, &["end of input"]),
];

fn its_commands_and_flags_work() {
    require("ld");
    let release = checkout(LATEST);
    let built = Path::new(TINY).parent().unwrap();
    let path = format!("{}:{}", built.display(), std::env::var("PATH").unwrap());
    check_all(COMMAND_LINES, |&(line, status, pieces)| {
        let shell = release.command("sh", "-c").arg(format!("cd examples && {line} 2>&1"));
        let outcome = shell.env("PATH", &path).run();
        match first_missing(&outcome.stdout, pieces) {
            _ if outcome.status != status => Err(format!("{line}\nhad status {status}\n{outcome}")),
            Some(missing) => Err(format!("{line}\nprinted {missing:?}\n{outcome}")),
            None => Ok(()),
        }
    });
}

fn its_codes_are_still_explained() {
    let release = checkout(LATEST);
    let mut pages = files_below(&release.path("src"));
    pages.retain(|path| path.ends_with("explanations.md"));
    let text: String = pages.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let codes = text.lines().filter_map(|line| Some(line.strip_prefix("## ")?.split_once(':')?.0));
    check_all(codes, |code| {
        // The error for an unknown code quotes it too, but on standard error.
        let outcome = release.tinyc("explain").arg(code).run();
        outcome.stdout.contains(code).then_some(()).ok_or(outcome.to_string())
    });
}

/// Messages may get better, and so fewer. The verdict on a file and its first code must stay.
fn its_mistakes_are_still_reported_under_the_same_code() {
    let first_code = |messages: &str| {
        let headings = messages.lines().filter_map(|line| line.split_once("]: "));
        let mut kinds = headings.map(|(kind, _)| kind.to_owned());
        kinds.find(|kind| kind.starts_with("error[") || kind.starts_with("warning["))
    };
    let release = checkout(LATEST);
    check_all(test_files(&release, "tests/diagnostics"), |file| {
        let snapshot = file.path().with_file_name(format!("snapshots/check@{}.snap", file.name()));
        let snapshot = fs::read_to_string(snapshot).unwrap();
        let (_, then) = snapshot.split_once("----- messages").unwrap();
        let now = file.sandbox().tinyc("check").words(&file.flags()).arg(file.name()).run();
        let code = first_code(then);
        let is_same =
            now.status == i32::from(then.contains("\nerror")) && code == first_code(&now.stderr);
        is_same.then_some(()).ok_or(format!("{}: it was {code:?}\n{now}", file.name()))
    });
}

fn its_example_of_the_library_still_builds_and_runs() {
    require("rustc");
    let release = checkout(LATEST);
    let built = Path::new(TINY).with_file_name("deps");
    let is_library = |path: &&_| {
        let name = Path::file_name(path).unwrap().to_string_lossy();
        name.starts_with("libtinyc-") && name.ends_with(".rlib")
    };
    let files = entries(&built);
    let libraries = files.iter().map(|path| &**path).filter(is_library);
    let newest = libraries.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap();
    let rustc =
        release.command("rustc", "--edition=2024 examples/binary_numbers.rs -L").arg(&built);
    rustc.arg(format!("--extern=tinyc={}", newest.display())).succeeds();
    assert!(release.executable("binary_numbers").arg("10.1").succeeds().contains("= 2.5"));
}
