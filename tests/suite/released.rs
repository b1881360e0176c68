//! All that worked with a released version still works. Its files are taken from Git's history, so a
//! change to today's tests cannot hide a break.

use std::fs;
use std::path::Path;

use crate::harness::{Test, tests};
use crate::support::{
    Engine, Sandbox, TINY, TestFile, check_all, entries, files_below, project_path, require, skip,
};

const RELEASE: &str = "1a265e6";

pub fn tests() -> Vec<Test> {
    tests![
        its_test_programs_give_the_same_results,
        its_examples_and_stack_listings_run,
        its_commands_and_flags_are_accepted,
        its_codes_are_still_explained,
        its_mistakes_are_still_rejected_under_the_same_code,
        its_example_of_the_library_still_builds_and_runs,
    ]
}

/// Gives a folder with the release's files.
fn checkout() -> Sandbox {
    require("git");
    let sandbox = Sandbox::empty();
    let git = sandbox.command("git", "-C").arg(project_path(""));
    if git.words("archive -o").arg(sandbox.path("release.tar")).arg(RELEASE).run().status != 0 {
        skip(format!("Git's history here lacks {RELEASE}"));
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

fn its_test_programs_give_the_same_results() {
    let release = checkout();
    check_all(test_files(&release, "tests/programs"), |file| {
        let stack_machine = (file.folder() == "structured").then_some(Engine::StackMachine);
        engines().into_iter().chain(stack_machine).try_for_each(|engine| file.check(&engine))
    });
}

fn its_examples_and_stack_listings_run() {
    let release = checkout();
    let run = |engine: &Engine, file: &str| {
        let outcome = engine.execute(&release, file, "", "3 5 4 3 2 1 7 8 9 10 0\n").outcome;
        assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{file}\n{outcome}");
        outcome.stdout
    };
    assert_eq!(run(&Engine::Interpreter, "examples/countdown.stack"), "3\n2\n1\n");
    assert_eq!(run(&Engine::StackMachine, "examples/factorials.tiny"), "1\n2\n6\n");
    let mut programs = entries(&release.path("examples"));
    programs.retain(|path| path.extension().is_some_and(|it| it == "tiny" || it == "imp"));
    check_all(programs, |path| {
        let [expected, others @ ..] = engines().map(|engine| run(&engine, path.to_str().unwrap()));
        let is_alike = !expected.is_empty() && others.iter().all(|output| *output == expected);
        is_alike.then_some(()).ok_or(format!("{} gives {others:?}", path.display()))
    });
}

/// Together these have each command, flag and exit status of the release.
const COMMAND_LINES: [(&str, i32); 34] = [
    ("tinyc --version", 0),
    ("tinyc targets", 0),
    ("tinyc explain E0108", 0),
    ("tinyc completions bash", 0),
    ("tinyc check --strict --lang calc --color=never --message-format=json hello.tiny", 1),
    ("tinyc check --message-format=short hello.tiny gcd.imp", 0),
    ("tinyc -O1 -g --timings -v --overflow=trap --prompts -o out hello.tiny", 0),
    ("tinyc -O3 -m32 -march=i486 --split-above=10 -j 2 -q --max-depth 50 gcd.imp", 0),
    ("tinyc -Os -m64 --cpu haswell --features=+bmi2,-avx2 --jobs 1 -qq -c gcd.imp", 0),
    ("tinyc -Oz --linker ld --overflow=wrap --color=always hello.tiny", 0),
    ("tinyc --target x86_64-pc-windows-gnu -c hello.tiny", 0),
    ("tinyc -target x86_64-apple-darwin -S -masm=intel -fverbose-asm -o - hello.tiny", 0),
    ("tinyc -S -emit-llvm --passes=mem2reg copy.tiny", 0),
    ("tinyc -c -emit-llvm -- copy.tiny", 0),
    ("tinyc --emit=exe,obj,asm,llvm-ir,llvm-bc,runtime,stack -o all copy.tiny", 0),
    ("tinyc --emit=tokens --format=json copy.tiny", 0),
    ("tinyc --emit=parse-tree --format=dot copy.tiny", 0),
    ("tinyc --emit=ast --format=svg copy.tiny", 0),
    ("tinyc --emit=attributes --format=text copy.tiny", 0),
    ("tinyc --emit=cfg copy.tiny", 0),
    ("tinyc --emit=passes -O2 copy.tiny", 0),
    ("tinyc run -O2 --lang impcore gcd.imp", 0),
    ("tinyc run box.tiny", 3),
    ("tinyc compare hello.tiny --with=-O0 --with=-O2 --run --input hello.tiny --summary", 0),
    ("tinyc explore hello.tiny -o page.html --with=-O1 --input hello.tiny --derive-limit 50", 0),
    ("tinyc absent.tiny", 1),
    ("tinyc -march=none hello.tiny", 2),
    ("tiny --version", 0),
    ("tiny -q --max-depth 50 --strict gcd.imp hanoi.imp", 0),
    (
        "tiny --lang calc --prompts --overflow=trap --color=auto --message-format=human hello.tiny",
        0,
    ),
    ("tiny --derive hello.tiny", 0),
    ("tiny --derive=latex --derive-limit 50 hello.tiny", 0),
    ("tiny --derive=json hello.tiny", 0),
    ("tiny box.tiny", 3),
];

fn its_commands_and_flags_are_accepted() {
    require("ld");
    let (release, sandbox) = (checkout(), Sandbox::empty());
    for path in entries(&release.path("examples")) {
        sandbox.write(path.file_name().unwrap(), fs::read(&path).unwrap());
    }
    check_all(COMMAND_LINES, |(line, status)| {
        let outcome = match line.split_once(' ').unwrap() {
            ("tiny", arguments) => sandbox.tiny(arguments).run(),
            (_, arguments) => sandbox.tinyc(arguments).run(),
        };
        (outcome.status == status).then_some(()).ok_or(format!("{line}\n{outcome}"))
    });
}

fn its_codes_are_still_explained() {
    let release = checkout();
    let mut pages = files_below(&release.path("src"));
    pages.retain(|path| path.ends_with("explanations.md"));
    let text: String = pages.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let codes = text.lines().filter_map(|line| Some(line.strip_prefix("## ")?.split_once(':')?.0));
    check_all(codes, |code| {
        let outcome = release.tinyc("explain").arg(code).run();
        outcome.stdout.contains(code).then_some(()).ok_or(outcome.to_string())
    });
}

/// Messages may get better, and so fewer. The verdict on a file and its first code must stay.
fn its_mistakes_are_still_rejected_under_the_same_code() {
    let first_code = |messages: &str| {
        let headings = messages.lines().filter_map(|line| line.split_once("]: "));
        let mut kinds = headings.map(|(kind, _)| kind.to_owned());
        kinds.find(|kind| kind.starts_with("error[") || kind.starts_with("warning["))
    };
    let release = checkout();
    check_all(test_files(&release, "tests/diagnostics"), |file| {
        let snapshot = file.path().with_file_name(format!("snapshots/check@{}.snap", file.name()));
        let snapshot = fs::read_to_string(snapshot).unwrap();
        let (_, then) = snapshot.split_once("----- messages").unwrap();
        // This heading is a mistake in structured Tiny, but it starts a program in procedural Tiny.
        let is_ambiguous = file.source().starts_with("program p:\n  begin");
        let check = if is_ambiguous { "check --lang structured" } else { "check" };
        let now = file.sandbox().tinyc(check).words(&file.flags()).arg(file.name()).run();
        let is_same = now.status == i32::from(then.contains("\nerror"))
            && first_code(then) == first_code(&now.stderr);
        is_same.then_some(()).ok_or(format!(
            "{}: it was {:?}\n{now}",
            file.name(),
            first_code(then)
        ))
    });
}

fn its_example_of_the_library_still_builds_and_runs() {
    require("rustc");
    let release = checkout();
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
