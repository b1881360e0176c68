//! `tinyc grade`, on tinyc itself, on a compiler with planted faults, and on tools that misbehave.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use crate::generate::LANGUAGES;
use crate::harness::{Test, tests};
use crate::support::{Sandbox, TINY, TINYC, project_path, require};

/// The faults of `tests/grade/compile.py`, each with a text that no shrunk program can do without.
const PLANTED_FAULTS: [(&str, &str); 5] = [
    ("right-to-left", "input"),
    ("drops-parentheses", "*"),
    ("drops-sign", "-"),
    ("ignores-case", "Size"),
    ("accepts-undefined", "unset"),
];

pub fn tests() -> Vec<Test> {
    let mut tests = tests![
        the_small_compiler_passes_without_a_fault,
        programs_that_were_not_generated_are_shrunk,
        files_saved_as_utf16_are_made_plain,
        the_out_file_wins_over_the_reference,
        a_status_is_wrong_only_if_the_program_is_right,
        only_the_first_build_may_refuse_a_program,
        a_tool_that_cannot_start_gets_a_report_and_no_marks,
        a_failing_status_counts_only_from_a_command_that_accepts_something,
        a_run_without_a_right_program_tries_one,
        doing_nothing_earns_no_mark,
        what_is_no_program_is_no_test,
        the_statuses_of_wrappers_are_no_refusals,
        numbered_programs_are_graded_and_other_files_counted,
        line_ends_and_blank_last_lines_do_not_count,
        a_difference_in_white_space_is_named,
        a_tool_that_misbehaves_fails_one_test,
        a_test_without_an_answer_is_unusable,
        ctrl_c_stops_the_tools,
        tests_run_side_by_side,
        a_file_name_is_one_argument,
        junit_is_well_formed,
        a_terminal_shows_progress,
        wrong_commands_get_advice,
        a_script_with_crlf_is_not_called_missing,
        each_program_that_is_named_counts_once_and_nothing_else_does,
        a_tool_that_writes_beside_its_source_harms_no_test,
    ];
    for language in LANGUAGES {
        tests.push(Test::new(format!("tinyc_passes::{language}"), move || tinyc_passes(language)));
    }
    for (fault, needed) in PLANTED_FAULTS {
        tests.push(Test::new(format!("planted::{fault}"), move || is_shrunk(fault, needed)));
    }
    tests
}

/// Grades the folder `t` with no LLVM to be had, and gives the report's list of tests.
#[track_caller]
fn grade(sandbox: &Sandbox, flags: &str, status: i32) -> Vec<Value> {
    let command = sandbox.tinyc("grade t --format=json").words(flags).env("TINYC_LLVM", "none");
    let report: Value = serde_json::from_str(&command.exits(status, &[]).stdout).unwrap();
    report["tests"].as_array().unwrap().clone()
}

/// Gives the kind of each failure, and the verdict of each other test.
fn kinds(tests: &[Value]) -> Vec<&str> {
    tests
        .iter()
        .filter_map(|it| it["failure"]["kind"].as_str().or(it["verdict"].as_str()))
        .collect()
}

/// Makes a folder `t` of programs that each print 1.
fn programs_named(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::empty();
    names.iter().for_each(|name| sandbox.write(format!("t/{name}.tiny"), "print 1 ;"));
    sandbox
}

fn generated(language: &str, count: u32) -> Sandbox {
    let sandbox = Sandbox::empty();
    let generate = format!("generate -o t --lang {language} --count {count}");
    sandbox.tinyc(&generate).succeeds();
    sandbox.tinyc(&generate).arg("--rejected").succeeds();
    sandbox
}

fn tinyc_passes(language: &str) {
    let sandbox = generated(language, 4);
    let passes = |flag, command: String| {
        let report = sandbox.tinyc("grade t").arg(flag).arg(command).succeeds();
        assert_eq!(report, "8 passed, 0 failed\n");
    };
    passes("--run", format!("'{TINY}' {{}}"));
    // Without the `.out` files, the answers are the reference's.
    sandbox.command("sh", "-c 'rm t/*.out'").succeeds();
    passes("--build", format!("'{TINYC}' -O2 {{}} -o {{out}}"));
}

fn small_compiler(fault: &str) -> String {
    require("python3");
    let script = project_path("tests/grade/compile.py");
    format!("--build \"python3 -S '{}' {{}} {{out}} {fault}\"", script.display())
}

fn the_small_compiler_passes_without_a_fault() {
    assert_eq!(kinds(&grade(&generated("calc", 8), &small_compiler(""), 0)), ["passed"; 16]);
}

fn is_shrunk(fault: &str, needed: &str) {
    let sandbox = generated("calc", 8);
    let tests = grade(&sandbox, &small_compiler(fault), 3);
    let failed = tests.iter().find(|test| test["verdict"] == "failed").unwrap();
    // Shrinking one of the failures is enough.
    let shrink = sandbox.tinyc("grade --shrink --format=json").words(&small_compiler(fault));
    let report = shrink.arg(failed["file"].as_str().unwrap()).exits(3, &[]).stdout;
    let shrunk = &serde_json::from_str::<Value>(&report).unwrap()["tests"][0]["shrunk"];
    let [program, input] = ["program", "input"].map(|field| shrunk[field].as_str().unwrap());
    let is_small = program.lines().count() <= 3 && program.len() < 80;
    assert!(is_small && program.contains(needed), "{program}");

    let alone = Sandbox::with("t/shrunk.tiny", program);
    alone.write("t/shrunk.in", input);
    assert_eq!(kinds(&grade(&alone, &small_compiler(fault), 3)), [&failed["failure"]["kind"]]);
    grade(&alone, &small_compiler(""), 0);
}

fn programs_that_were_not_generated_are_shrunk() {
    let sandbox = Sandbox::with("t/uses.imp", "(use lib/id.ic)\n(val x 4)\n(id (+ (id x) 3))\n");
    sandbox.write("t/lib/id.ic", "(define id (n) n)");
    for name in ["triangle", "sieve"] {
        let example = std::fs::read(project_path(format!("examples/{name}.tiny"))).unwrap();
        sandbox.write(format!("t/{name}.tiny"), example);
        sandbox.write(format!("t/{name}.in"), "3 4 5");
    }
    // This interpreter subtracts where it should add, except in the sieve's inner loop.
    let faulty = "sed '/for (/!s/+ /- /' \"$1\" > \"$1.bad\"";
    sandbox.write_script("tool", &format!("{faulty}; exec '{TINY}' \"$1.bad\""));
    let tests = grade(&sandbox, "--run './tool {}' --shrink", 3);
    assert_eq!(kinds(&tests), ["passed", "wrong-output", "wrong-output", "wrong-output"]);
    for test in &tests[1..] {
        let program = test["shrunk"]["program"].as_str().unwrap();
        assert!(program.lines().count() <= 6 && program.contains("+ "), "{program}");
    }
}

fn files_saved_as_utf16_are_made_plain() {
    let sandbox = Sandbox::with("t/echo.tiny", "print input ;");
    let twelve = b"\xFF\xFE1\x002\x00\r\x00\n\x00";
    sandbox.write("t/echo.in", twelve);
    sandbox.write_script("tool", "cat");
    sandbox.tinyc("grade --run 'true {}' t").exits(3, &[]);
    sandbox.tinyc("grade --run './tool {}' t").exits(0, &[]);
    sandbox.write("t/echo.out", twelve);
    sandbox.tinyc("grade --run './tool {}' t").exits(0, &[]);
    sandbox.write("t/echo.in", &twelve[2..]);
    let report = sandbox.tinyc("grade --run 'true {}' t").exits(1, &[]).stdout;
    assert!(report.contains("echo.in` is UTF-16"), "{report}");
}

fn the_out_file_wins_over_the_reference() {
    let sandbox = programs_named(&["a", "b", "c", "d"]);
    sandbox.write("t/a.out", "\u{FEFF}1\r\n2");
    sandbox.write("t/b.out", "1\n2 \n");
    sandbox.write("t/c.out", "1\n2\n3\n");
    sandbox.write_script("tool", "echo 1; echo 2; echo oops >&2");
    let report = sandbox.tinyc("grade --run './tool {}' t").exits(3, &[]).stdout;
    let expected = r#"FAILED t/b.tiny: the output differs only in white space
  line 2: expected "2 ", got "2"
  stderr: oops
FAILED t/c.tiny: the output is wrong
  line 3: expected "3", got the end of the output
  stderr: oops
FAILED t/d.tiny: the output is wrong
  line 2: expected the end of the output, got "2"
  stderr: oops
1 passed, 3 failed
"#;
    assert_eq!(report, expected);
    let difference = &grade(&sandbox, "--run './tool {}'", 3)[2]["failure"]["difference"];
    assert_eq!(*difference, json!({ "line": 3, "expected": "3", "actual": null }));
}

fn a_status_is_wrong_only_if_the_program_is_right() {
    let sandbox = programs_named(&["a_right"]);
    sandbox.write("t/b_no_input.tiny", "print 1 ; print input ;");
    sandbox.write("t/c_stated.tiny", "print 1 ; print input ;");
    sandbox.write("t/c_stated.out", "1\n");
    sandbox.write("t/d_wrong.tiny", "print x ;");
    let with_status =
        |status| grade(&sandbox, &format!("--run 'sh -c \"echo 1; exit {status}\" {{}}'"), 3);
    assert_eq!(kinds(&with_status(1)), ["status", "always-fails", "always-fails", "always-fails"]);
    assert_eq!(kinds(&with_status(0)), ["passed", "passed", "passed", "accepted"]);
    assert_eq!(kinds(&with_status(139)), ["crash"; 4]);
    sandbox.write_script("tool", "echo 1; [ ${1##*/} = a_right.tiny ]");
    assert_eq!(kinds(&grade(&sandbox, "--run './tool {}'", 0)), ["passed"; 4]);
}

fn only_the_first_build_may_refuse_a_program() {
    let sandbox = programs_named(&["right"]);
    sandbox.write("t/wrong.tiny", "print x ;");
    let tests = grade(&sandbox, "--build 'true {}' --build 'false {out}'", 3);
    assert_eq!(kinds(&tests), ["status", "accepted"]);
    assert_eq!(
        kinds(&grade(&sandbox, "--build 'true {} {out}'", 3)),
        ["no-executable", "accepted"]
    );
    let tests = grade(&sandbox, "--build 'cp {} {out}.tiny' --run 'grep -o 1 {out}.tiny'", 3);
    assert_eq!(kinds(&tests), ["passed", "accepted"]);
}

/// Makes a right program, one that meets a run-time error before it prints, and a wrong one.
fn one_of_each_answer() -> Sandbox {
    let sandbox = programs_named(&["a_right"]);
    sandbox.write("t/b_error.tiny", "print input ;");
    sandbox.write("t/c_wrong.tiny", "print x ;");
    sandbox
}

fn a_tool_that_cannot_start_gets_a_report_and_no_marks() {
    let sandbox = one_of_each_answer();
    sandbox.write("plain", "not executable");
    sandbox.write_script("finds-nothing", "./missing");
    sandbox.write_script("may-not-run", "./plain");
    for tool in ["./missing", "./plain", "./t", "./finds-nothing", "./may-not-run", "env ./missing"]
    {
        for flags in [format!("--run '{tool} {{}}'"), format!("--build '{tool} {{}} {{out}}'")] {
            let tests = grade(&sandbox, &format!("{flags} --shrink"), 3);
            assert_eq!(kinds(&tests), ["not-started"; 3], "{flags}");
        }
    }
    for (format, total) in [("text", "0 passed, 3 failed"), ("junit", r#"failures="3""#)] {
        let command = sandbox.tinyc("grade t --run './missing {}' --format").arg(format);
        let report = command.exits(3, &[]).stdout;
        assert!(report.contains(total) && report.contains("cannot run `./missing`"), "{report}");
    }
}

fn a_failing_status_counts_only_from_a_command_that_accepts_something() {
    let sandbox = one_of_each_answer();
    let check = format!("--build \"'{TINYC}' check {{}}\"");
    for (flags, expected) in [
        ("--run 'false {}'", ["status", "always-fails", "always-fails"]),
        ("--build 'false {} {out}' --shrink", ["status", "status", "always-fails"]),
        (&format!("{check} --run false"), ["status", "always-fails", "passed"]),
        (&format!("{check} --run ./missing"), ["not-started", "not-started", "passed"]),
        // To accept a wrong program shows nothing.
        ("--run 'grep -q x {}'", ["status", "always-fails", "accepted"]),
    ] {
        assert_eq!(kinds(&grade(&sandbox, flags, 3)), expected, "{flags}");
    }
}

fn a_run_without_a_right_program_tries_one() {
    for language in LANGUAGES {
        let sandbox = Sandbox::empty();
        sandbox.tinyc("generate -o t --count 2 --rejected --lang").arg(language).succeeds();
        let check = format!("--run \"'{TINYC}' check --strict --lang {language} {{}}\"");
        assert_eq!(kinds(&grade(&sandbox, &check, 0)), ["passed"; 2], "{language}");
        assert_eq!(kinds(&grade(&sandbox, "--run 'false {}'", 3)), ["always-fails"; 2]);
    }
    let sandbox = Sandbox::with("t/error.tiny", "print input ;");
    grade(&sandbox, &format!("--run \"'{TINY}' {{}}\""), 0);
    assert_eq!(kinds(&grade(&sandbox, "--run 'false {}'", 3)), ["always-fails"]);
}

fn doing_nothing_earns_no_mark() {
    let sandbox = Sandbox::with("t/early.tiny", "print input ;");
    sandbox.write_script("says", "echo 'no input' >&2");
    assert_eq!(kinds(&grade(&sandbox, "--run 'true {}'", 3)), ["silent"]);
    grade(&sandbox, "--run './says {}'", 0);
}

fn what_is_no_program_is_no_test() {
    let sandbox = Sandbox::with("ir.tiny", "define i32 @main() {\n  ret i32 0\n}\n");
    let report = sandbox.tinyc("grade --run 'tiny {}' ir.tiny").run();
    assert!(report.stdout.contains("LLVM IR") && report.stdout.contains("0 passed"), "{report}");
}

fn the_statuses_of_wrappers_are_no_refusals() {
    let sandbox = one_of_each_answer();
    for (ending, kind) in [
        ("exit 1", "passed"),
        ("exit 255", "passed"),
        ("timeout 0.01 sleep 100", "timeout"),
        ("timeout --no-such-flag", "not-started"),
        ("./t", "not-started"),
        ("./missing", "not-started"),
        ("sh -c 'kill -TERM $$'; exit", "crash"),
        ("sh -c 'kill -USR1 $$'; exit", "crash"),
    ] {
        sandbox.write("tool", format!("grep -o 1 $1 && exit\n{ending}"));
        let tests = grade(&sandbox, "--run 'sh tool {}'", if kind == "passed" { 0 } else { 3 });
        assert_eq!(kinds(&tests), ["passed", kind, kind], "{ending}");
    }
}

fn numbered_programs_are_graded_and_other_files_counted() {
    let sandbox = Sandbox::with("t/tiny_07", "porgram p: output 1 end p.");
    for number in ["1", "2"] {
        sandbox.write(format!("t/pr4.c0{number}"), "program q: output read end q.");
        sandbox.write(format!("t/pr4.c0{number}.in"), number);
        sandbox.write(format!("t/pr4.c0{number}.out"), number);
    }
    sandbox.write("t/pr4.c03", "program q: output 3 end q.");
    let others = ["t/.old.tiny", "t/README", "t/data1", "t/pr4.c01.bak", "t/pr4.out"];
    others.iter().for_each(|name| sandbox.write(name, "1 2 3"));
    let omissions = format!("5 files left out: {}", others.join(", "));
    let grade = |words| sandbox.tinyc("grade --run").arg(format!("'{TINY}' {{}}")).words(words);
    assert_eq!(grade("t").succeeds(), format!("{omissions}\n4 passed, 0 failed\n"));
    assert!(grade("t --format=junit").exits(0, &[&omissions]).stdout.contains(&omissions));
    let report = grade("t --format=json").exits(0, &[&omissions]).stdout;
    assert_eq!(serde_json::from_str::<Value>(&report).unwrap()["left_out"], json!(others));
    // A shell's `*` brings the other files of a test along, and may name a program twice.
    let named = grade("t/pr4.c01 t/pr4.c01.in t/pr4.c01.out t/pr4.c01").succeeds();
    assert_eq!(named, "1 passed, 0 failed\n");
}

fn line_ends_and_blank_last_lines_do_not_count() {
    let sandbox = Sandbox::empty();
    let saved = ["1\n2", "1\r2\r", "1\r\n2\r\n\r\n", "1\n2\n\n \t\n", "1\r2\r\r", "1\r\n2\n "];
    for (index, text) in saved.iter().enumerate() {
        sandbox.write(format!("t/{index}.tiny"), "print input ; print input ;");
        sandbox.write(format!("t/{index}.in"), text);
        sandbox.write(format!("t/{index}.out"), text);
    }
    sandbox.write_script("tool", "read a && read b && echo $((a)) && echo $((b))");
    assert_eq!(kinds(&grade(&sandbox, "--run './tool {}'", 0)), ["passed"; 6]);

    let sandbox = Sandbox::with("t/a.tiny", r#"program p: begin output(1); output("") end p."#);
    sandbox.write("t/a.out", "1\n\n");
    grade(&sandbox, &format!("--run \"'{TINY}' {{}}\""), 0);
}

fn a_difference_in_white_space_is_named() {
    let sandbox = Sandbox::with("t/a.tiny", "print 1 ; print 2 ;");
    for (output, message) in [
        ("1 \n2\n", "the output differs only in white space"),
        ("1\t2\n", "the output differs only in white space"),
        ("1\n2\n\n", "the output differs only in white space"),
        ("1 \n3\n", "the output is wrong"),
    ] {
        sandbox.write("output", output);
        let tests = grade(&sandbox, "--run 'sh -c \"cat output\" {}'", 3);
        assert_eq!(tests[0]["failure"]["message"], message, "{output:?}");
    }
}

fn a_tool_that_misbehaves_fails_one_test() {
    let sandbox = programs_named(&["a", "b", "c", "d", "e", "f"]);
    sandbox.write_script(
        "tool",
        "case ${1##*/} in
         a.tiny) sleep 100 & echo $! > a.pid; wait ;;
         b.tiny) yes ;;
         c.tiny) yes >&2 ;;
         d.tiny) ulimit -c 0; kill -SEGV $$ ;;
         e.tiny) sleep 100 > /dev/null 2>&1 & echo $! > e.pid ;;
         esac
         echo 1",
    );
    let tests = grade(&sandbox, "--run './tool {}' --timeout 8 -j 3", 3);
    assert_eq!(kinds(&tests), ["timeout", "flood", "flood", "crash", "children", "passed"]);
    assert!(!is_running(&sandbox, "a.pid") && !is_running(&sandbox, "e.pid"));
}

fn is_running(sandbox: &Sandbox, pid_file: &str) -> bool {
    Path::new("/proc").join(sandbox.read(pid_file).trim()).exists()
}

fn a_test_without_an_answer_is_unusable() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("t/b.tiny", [0; 100]);
    let tests = grade(&sandbox, "--run 'grep -o 1 {}'", 1);
    assert_eq!(kinds(&tests), ["passed", "unusable"]);
    assert!(tests[1]["reason"].as_str().unwrap().contains("t/b.tiny"));
}

fn ctrl_c_stops_the_tools() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("scratch/kept", "");
    sandbox.write_script("tool", "echo $$ > new; mv new pid; exec sleep 100");
    let command = sandbox.tinyc("grade --run './tool {}' --timeout 100 t");
    let running = command.env("TMPDIR", sandbox.path("scratch")).start();
    for _ in (0..6000).take_while(|_| !sandbox.path("pid").exists()) {
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(is_running(&sandbox, "pid"));
    running.signal(libc::SIGINT);
    assert_eq!(running.finish().status, 128 + libc::SIGINT);
    assert!(!is_running(&sandbox, "pid"));
    assert_eq!(sandbox.path("scratch").read_dir().unwrap().count(), 1);
}

fn tests_run_side_by_side() {
    let sandbox = programs_named(&["a", "b"]);
    let meet = "touch ${1##*/}.met; until [ -e a.tiny.met -a -e b.tiny.met ]; do sleep 0.01; done";
    sandbox.write_script("tool", &format!("{meet}; echo 1"));
    grade(&sandbox, "--run './tool {}' -j 2 --timeout 60", 0);
}

fn a_file_name_is_one_argument() {
    let names = ["two words", "$(touch made); 'a\"", "{out} {} *"];
    let sandbox = programs_named(&names);
    sandbox.write("-v.tiny", "print 1 ;");
    let tests = grade(&sandbox, "--run 'grep -o 1 {}' -- -v.tiny", 0);
    assert_eq!(kinds(&tests), ["passed"; 4]);
    assert_eq!(sandbox.names(), ["-v.tiny", "t"]);
}

fn junit_is_well_formed() {
    let sandbox = programs_named(&["<a&\">"]);
    sandbox.write("t/b.tiny", "");
    sandbox.write("t/b.out", "");
    sandbox.write("t/c.tiny", "print x ;");
    sandbox.write("t/d.tiny", [0; 100]);
    sandbox.write("t/<notes>", "");
    sandbox
        .write_script("tool", r"grep -q 1 $1 && printf '<\033\377]]>\0' | tee /dev/stderr; true");
    let report = sandbox.tinyc("grade --run './tool {}' --format=junit t").exits(3, &[]).stdout;
    assert!(report.contains(r#"tests="4" failures="2" errors="1""#), "{report}");
    require("python3");
    let read = "import sys, xml.etree.ElementTree as tree
for case in tree.parse(sys.stdin).iter('testcase'):
    print(case.get('name'), *[(it.get('type'), it.get('message') in it.text) for it in case])";
    let cases = sandbox.command("python3", "-c").arg(read).stdin(report).succeeds();
    let expected = "t/<a&\">.tiny ('wrong-output', True)\nt/b.tiny\n\
                    t/c.tiny ('accepted', True)\nt/d.tiny ('unusable', True)\n";
    assert_eq!(cases, expected);
}

fn a_terminal_shows_progress() {
    require("script");
    let sandbox = programs_named(&["a"]);
    // The tool ends once the screen shows the progress.
    sandbox.write_script("tool", "until grep -q '0/1 tests' screen; do sleep 0.05; done; echo 1");
    let command = format!("'{TINYC}' grade --run './tool {{}}' --timeout 60 t");
    sandbox.command("script", "--quiet --flush --return screen -c").arg(command).succeeds();
}

fn wrong_commands_get_advice() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("empty/notes.txt", "");
    sandbox.write("t/a.in", "");
    for (arguments, status, message) in [
        ("t", 2, "--build"),
        ("t --run cat", 2, "does not name the source"),
        ("t --build 'cc {}'", 2, "makes `{out}`"),
        ("t --build 'cc {} > {out}'", 2, "no shell"),
        ("t --run 'cat {}' --timeout 0", 2, "above 0"),
        ("t/a.in --run 'cat {}'", 1, "no program in `t/a.in`"),
        ("empty --run 'cat {}'", 1, "no program in `empty`"),
        ("nowhere --run 'cat {}'", 1, "cannot read `nowhere`"),
    ] {
        sandbox.tinyc("grade").words(arguments).exits(status, &[message]);
    }
    assert!(sandbox.tinyc("grade --help").succeeds().contains("no sandbox"));
}

fn a_tool_that_writes_beside_its_source_harms_no_test() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("t/a.out", "1\n");
    sandbox.write("tool", "echo 99 | tee \"${1%.tiny}.out\"; echo \"$1: done\" >&2");
    sandbox.tinyc("grade t --run 'sh tool {}'").exits(3, &[]);
    assert_eq!(sandbox.read("t/a.out"), "1\n");
    let tests = grade(&sandbox, "--run 'sh tool {}'", 3);
    assert!(tests[0].to_string().contains("\"t/a.tiny: done"), "{}", tests[0]);
}

fn each_program_that_is_named_counts_once_and_nothing_else_does() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("t/a.tree", "print(1)\n");
    sandbox.write("t/README.md", "The tests.\n");
    let grade = sandbox.tinyc("grade t/README.md t/a.tiny t/a.tree ./t/a.tiny t --run");
    let report = grade.arg("sh -c 'echo 1' {}").succeeds();
    assert!(
        report.contains("1 passed, 0 failed") && report.contains("2 files left out"),
        "{report}"
    );
}

fn a_script_with_crlf_is_not_called_missing() {
    let sandbox = programs_named(&["a"]);
    sandbox.write("tool", "#!/bin/sh\r\necho 1\r\n");
    sandbox.command("chmod", "+x tool").succeeds();
    assert!(grade(&sandbox, "--run './tool {}'", 3)[0].to_string().contains("CRLF"));
    assert!(!grade(&sandbox, "--run './absent {}'", 3)[0].to_string().contains("CRLF"));
}
