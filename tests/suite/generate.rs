//! `tinyc generate`. That its programs agree with the compiler is checked in `grade`.

use crate::harness::{Test, tests};
use crate::support::{Sandbox, TINY, TINYC, entries, project_path, require};

pub const LANGUAGES: [&str; 4] = ["calc", "structured", "procedural", "impcore"];

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        a_seed_always_gives_the_same_files,
        size_sets_the_length,
        small_numbers_fit_32_bits,
        the_flags_of_the_language_shape_the_output,
        an_edited_file_is_not_replaced,
    ];
    tests.extend(tests![students_faults_are_caught].into_iter().map(Test::slow));
    for language in LANGUAGES {
        let name = |what| format!("{language}::{what}");
        tests.push(Test::new(name("strict"), move || strict_keeps_to_the_course(language)));
        tests.push(Test::new(name("rejected"), move || each_mistake_is_rejected(language)));
    }
    tests
}

/// Runs `generate` with no LLVM to be had, and gives the names of the files in `folder`.
fn generate(sandbox: &Sandbox, folder: &str, flags: &str) -> Vec<String> {
    sandbox.tinyc(&format!("generate -o {folder} {flags}")).env("TINYC_LLVM", "none").succeeds();
    let paths = entries(&sandbox.path(folder));
    paths.iter().map(|path| format!("{folder}/{}", path.file_name().unwrap().display())).collect()
}

fn texts(flags: &str, extension: &str) -> Vec<String> {
    let sandbox = Sandbox::empty();
    let names = generate(&sandbox, "t", flags);
    names.iter().filter(|name| name.ends_with(extension)).map(|name| sandbox.read(name)).collect()
}

fn a_seed_always_gives_the_same_files() {
    let names = generate(&Sandbox::empty(), "a/b", "--lang impcore --seed 7 --count 1");
    assert_eq!(names, ["imp", "in", "out"].map(|it| format!("a/b/impcore_7_001.{it}")));

    let three = texts("--lang structured --seed 7 --count 3", "");
    assert_eq!(three, texts("--lang structured --seed 7 --count 5", "")[..9]);
    assert_ne!(three, texts("--lang structured --seed 8 --count 3", ""));
}

fn size_sets_the_length() {
    for language in LANGUAGES {
        let extension = if language == "impcore" { ".imp" } else { ".tiny" };
        let lines = |size| {
            let flags = format!("--lang {language} --small-numbers --count 2 --size {size}");
            texts(&flags, extension).concat().lines().count()
        };
        let (short, long) = (lines(1), lines(60));
        assert!(short < 80 && long > 100, "{language} has {short} and {long} lines");
    }
}

fn small_numbers_fit_32_bits() {
    let all_fit = |flags: String| {
        let text = texts(&flags, "").concat();
        let mut numbers = text.split(|next: char| !next.is_ascii_digit());
        numbers.all(|digits| digits.is_empty() || digits.parse::<i32>().is_ok())
    };
    for language in &LANGUAGES[..3] {
        let flags = format!("--lang {language} --size 30");
        assert!(all_fit(format!("{flags} --small-numbers")), "{language}");
        assert!(!all_fit(flags), "{language}");
    }
}

fn the_flags_of_the_language_shape_the_output() {
    assert!(texts("--lang calc --prompts --count 1", ".out")[0].contains("Output: "));
    let sandbox = Sandbox::empty();
    for (folder, flags) in [("a", "--lang impcore -qq"), ("b", "--lang calc --overflow=trap")] {
        generate(&sandbox, folder, flags);
        let run = format!("'{TINY}' {flags} {{}}");
        sandbox.tinyc("grade --run").arg(run).arg(folder).succeeds();
    }
}

fn an_edited_file_is_not_replaced() {
    let sandbox = Sandbox::empty();
    assert_eq!(generate(&sandbox, "t", "--lang calc --count 1").len(), 3);
    assert_eq!(generate(&sandbox, "t", "--lang calc --count 2").len(), 6);
    sandbox.write("t/calc_0_002.out", "mine");
    sandbox.tinyc("generate --lang calc -o t").exits(1, &["calc_0_002.out` exists", "--seed"]);
    assert_eq!(sandbox.read("t/calc_0_002.out"), "mine");
    sandbox.tinyc("generate -o t").exits(2, &["--lang"]);
}

fn strict_keeps_to_the_course(language: &str) {
    let sandbox = Sandbox::empty();
    for (folder, flag, status) in [("strict", "--strict", 0), ("free", "", 1)] {
        let mut names = generate(&sandbox, folder, &format!("--lang {language} {flag}"));
        names.retain(|name| !name.ends_with(".in") && !name.ends_with(".out"));
        sandbox.tinyc("check --strict").words(&names.join(" ")).exits(status, &[]);
    }
}

fn each_mistake_is_rejected(language: &str) {
    let sandbox = Sandbox::empty();
    let names = generate(&sandbox, "t", &format!("--lang {language} --rejected --count 16"));
    assert_eq!(names.len(), 16);
    for name in names {
        sandbox.tinyc("check").arg(name).exits(1, &["error[E"]);
    }
}

/// The script fails if a seed's suite catches under 95% of them.
fn students_faults_are_caught() {
    require("python3");
    let script = project_path("tests/grade/mutants/run.py");
    let sandbox = Sandbox::empty();
    let report =
        sandbox.command("python3", "-B").arg(script).arg(TINYC).words("--seeds 3").succeeds();
    assert_eq!(report.matches("faults caught").count(), 3, "{report}");
}
