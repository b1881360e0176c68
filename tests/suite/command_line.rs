//! The commands' flags, exit statuses and messages.

use crate::encodings::assert_one_error;
use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, DOUBLE, WRONG};
use crate::support::{Sandbox, TINY, TINYC, require};

pub fn tests() -> Vec<Test> {
    tests![
        what_is_no_program_gets_one_message_that_says_what_it_is,
        every_level_builds_every_language_quietly,
        run_passes_on_the_streams_and_the_status_and_leaves_no_file,
        check_reports_on_every_file_and_writes_none,
        a_warning_does_not_stop_the_build,
        a_dash_is_the_source_on_standard_input,
        lang_overrides_the_guess,
        wrong_usage_has_status_2,
        a_misplaced_word_gets_advice,
        asking_impcore_to_wrap_gets_a_warning,
        a_missing_source_has_status_1,
        help_has_examples_and_version_has_the_number,
        completions_know_the_flags,
        short_messages_take_one_line,
        json_messages_give_the_place_and_the_repair,
        failures_of_files_and_the_linker_are_json_too,
        colour_is_for_terminals_unless_asked_for,
        no_color_counts_on_a_terminal,
        timings_list_the_stages,
        verbose_shows_the_linker_command,
    ]
}

const ESCAPE: char = '\x1B';

fn double() -> Sandbox {
    Sandbox::with("prog.tiny", DOUBLE)
}

fn wrong() -> Sandbox {
    Sandbox::with("prog.tiny", WRONG)
}

fn every_level_builds_every_language_quietly() {
    for (name, text) in ANSWERS {
        let sandbox = Sandbox::with(name, text);
        for level in ["", "-O0", "-O1", "-O2", "-O3", "-Os", "-Oz"] {
            let build = sandbox.tinyc(level).words("-o prog").arg(name).exits(0, &[]);
            assert_eq!(build.stdout + &build.stderr, "");
            assert_eq!(sandbox.executable("prog").succeeds(), "42\n");
        }
    }
}

fn run_passes_on_the_streams_and_the_status_and_leaves_no_file() {
    let sandbox = double();
    let run = || sandbox.tinyc("run -O2 prog.tiny").env("TMPDIR", sandbox.path(""));
    assert_eq!(run().stdin("21").succeeds(), "42\n");
    run().exits(3, &["Run-time error", "end of input"]);
    assert_eq!(sandbox.names(), ["prog.tiny"]);
}

fn check_reports_on_every_file_and_writes_none() {
    let sandbox = double();
    sandbox.write("first.tiny", WRONG);
    sandbox.write("second.tiny", "print 1");
    sandbox.tinyc("check prog.tiny").succeeds();
    sandbox
        .tinyc("check first.tiny second.tiny prog.tiny")
        .exits(1, &["first.tiny:2:7", "second.tiny:1"]);
    assert_eq!(sandbox.names(), ["first.tiny", "prog.tiny", "second.tiny"]);
}

fn a_warning_does_not_stop_the_build() {
    let sandbox = Sandbox::with("prog.tiny", "unused = 1 ; print 2 ;");
    sandbox.tinyc("prog.tiny").exits(0, &["warning[W0101]"]);
    assert_eq!(sandbox.executable("prog").succeeds(), "2\n");
}

fn a_dash_is_the_source_on_standard_input() {
    let sandbox = Sandbox::empty();
    for (_, text) in ANSWERS {
        sandbox.tinyc("- -o prog").stdin(text).succeeds();
        assert_eq!(sandbox.executable("prog").succeeds(), "42\n");
        assert_eq!(sandbox.tiny("-").stdin(text).succeeds(), "42\n");
        assert_eq!(sandbox.tiny("").stdin(text).succeeds(), "42\n");
    }
    sandbox.tinyc("check -").stdin(WRONG).exits(1, &["<stdin>:2:7"]);
}

fn lang_overrides_the_guess() {
    let sandbox = Sandbox::with("prog.txt", "7");
    sandbox.tinyc("run prog.txt").exits(1, &["E0101"]);
    assert_eq!(sandbox.tinyc("run --lang impcore prog.txt").succeeds(), "7\n");
    assert_eq!(sandbox.tiny("--lang impcore prog.txt").succeeds(), "7\n");
}

fn wrong_usage_has_status_2() {
    let sandbox = double();
    for (flags, culprit) in [
        ("--no-such-flag", "--no-such-flag"),
        ("-O7", "'-O7'"),
        ("--emit=poem", "poem"),
        ("--overflow=saturate", "saturate"),
        ("--target x86_64-unknown-nowhere", "nowhere"),
        ("-march=pentium9", "pentium9"),
    ] {
        sandbox.tinyc(flags).arg("prog.tiny").exits(2, &[culprit]);
    }
    sandbox.tinyc("").exits(2, &["Usage"]);
    sandbox.tinyc("explain E9999").exits(2, &["E9999"]);
    sandbox.tiny("--no-such-flag").exits(2, &["--no-such-flag"]);
    assert_eq!(sandbox.names(), ["prog.tiny"]);
}

fn a_misplaced_word_gets_advice() {
    let sandbox = Sandbox::empty();
    for (words, messages) in [
        ("compare -O2 p", ["'-O2'", "--with="]),
        ("explore p -m32", ["m32'", "--with="]),
        ("check -g p", ["'-g'", "builds nothing"]),
        ("run p --emit=ast", ["'--emit=ast'", "a flag of 'tinyc FILE'"]),
        ("run p 7", ["'7'", "echo 7 |"]),
        ("-Wextra p", ["'-Wextra'", "Usage"]),
        ("-Wall -Werror p", ["'-Werror'", "Usage"]),
        ("-gdwarf-4 p", ["'-gdwarf-4'", "Usage"]),
        ("-S -std=c99 -shared p", ["'-std=c99'", "Usage"]),
        ("-Ofast p", ["'-Ofast'", "possible values"]),
        ("check -march=i486 p", ["'-march=i486'", "builds nothing"]),
        ("-g3 check p", ["'-g3'", "builds nothing"]),
        ("chekc p", ["'chekc'", "did you mean 'check'?"]),
        ("p.tiny run", ["'run'", "before the file"]),
        ("p.tiny q.tiny", ["'q.tiny'", "second file"]),
    ] {
        sandbox.tinyc(words).exits(2, &messages);
    }
    sandbox.tiny("-O2 p").exits(2, &["'tinyc run -O2'"]);
    assert!(sandbox.tinyc("help run").succeeds().contains("Usage: tinyc run"));
}

fn asking_impcore_to_wrap_gets_a_warning() {
    let sandbox = Sandbox::with("p.imp", "(* 65536 65536)");
    for command in [sandbox.tinyc("run"), sandbox.tiny("")] {
        command.words("--overflow=wrap p.imp").exits(3, &["no effect", "Arithmetic overflow"]);
    }
}

fn a_missing_source_has_status_1() {
    let sandbox = Sandbox::empty();
    for command in
        [sandbox.tinyc(""), sandbox.tinyc("run"), sandbox.tinyc("check"), sandbox.tiny("")]
    {
        command.arg("absent.tiny").exits(1, &["absent.tiny", "No such file"]);
    }
}

fn help_has_examples_and_version_has_the_number() {
    let sandbox = Sandbox::empty();
    for command in [Sandbox::tinyc, Sandbox::tiny] {
        assert!(command(&sandbox, "--help").succeeds().contains("Examples:"));
        assert!(command(&sandbox, "--version").succeeds().contains(env!("CARGO_PKG_VERSION")));
    }
}

fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Sandbox::empty().tinyc("completions").arg(shell).succeeds().contains("message-format")
        );
    }
}

fn short_messages_take_one_line() {
    let outcome = wrong().tinyc("--message-format=short prog.tiny").exits(1, &[]);
    assert_eq!(outcome.stderr, "prog.tiny:2:7: error[E0108]: `totl` is not defined\n");
}

fn json_messages_give_the_place_and_the_repair() {
    let outcome = wrong().tinyc("--message-format=json --color=always prog.tiny").exits(1, &[]);
    let [diagnostic] = &outcome.diagnostics()[..] else { panic!("{outcome}") };
    assert_eq!(diagnostic["severity"], "error");
    assert_eq!(diagnostic["code"], "E0108");
    assert_eq!(diagnostic["labels"][0]["file"], "prog.tiny");
    let place =
        ["line", "column", "end_line", "end_column"].map(|field| &diagnostic["labels"][0][field]);
    assert_eq!(place, [2, 7, 2, 11]);
    assert_eq!(diagnostic["repair"]["replacement"], "total");
}

fn failures_of_files_and_the_linker_are_json_too() {
    let sandbox = double();
    for arguments in ["absent.tiny", "prog.tiny -o absent/prog", "prog.tiny --linker ./absent"] {
        let outcome = sandbox.tinyc("--message-format=json").words(arguments).exits(1, &["absent"]);
        assert_eq!(outcome.diagnostics()[0]["severity"], "error");
    }
}

fn colour_is_for_terminals_unless_asked_for() {
    let sandbox = wrong();
    for command in [Sandbox::tinyc, Sandbox::tiny] {
        let is_coloured =
            |flags| command(&sandbox, flags).arg("prog.tiny").run().stderr.contains(ESCAPE);
        assert_eq!(["", "--color=never", "--color=always"].map(is_coloured), [false, false, true]);
    }
}

fn no_color_counts_on_a_terminal() {
    require("script");
    let sandbox = wrong();
    let is_coloured = |flags: &str, no_color: &str| {
        let terminal = sandbox.command("script", "--quiet --return /dev/null --command");
        let terminal = terminal.arg(format!("\"$TINYC\" check {flags} prog.tiny"));
        let terminal = terminal.env("TINYC", TINYC).env("TERM", "xterm");
        terminal.env("NO_COLOR", no_color).exits(1, &[]).stdout.contains(ESCAPE)
    };
    assert!(is_coloured("", ""));
    assert!(!is_coloured("", "1"));
    assert!(!is_coloured("--color=never", ""));
    assert!(is_coloured("--color=always", "1"));
}

fn timings_list_the_stages() {
    let outcome = double().tinyc("-O2 --timings prog.tiny").exits(0, &["link", "ms", "total"]);
    assert_eq!(outcome.stdout, "");
}

fn verbose_shows_the_linker_command() {
    double().tinyc("-v prog.tiny").exits(0, &["links by itself"]);
    double().tinyc("-v --linker ld prog.tiny").exits(0, &["ld ", "-o "]);
}

fn what_is_no_program_gets_one_message_that_says_what_it_is() {
    let sandbox = Sandbox::with("p.tiny", "program p: output read + 1 end p.");
    sandbox.write("main.imp", "(use tiny_01)");
    for (making, what) in [
        ("translate tiny --emit=grammar", "is a grammar"),
        ("p.tiny -emit-llvm", "is LLVM IR"),
        ("p.tiny -c -emit-llvm", "is LLVM bitcode"),
        ("p.tiny -S", "is assembly"),
        ("p.tiny -S -masm=intel --target x86_64-pc-windows-gnu", "is assembly"),
        ("p.tiny -S --target x86_64-apple-darwin", "is assembly"),
        ("p.tiny --emit=stack", "is a stack-machine listing"),
    ] {
        let bytes = sandbox.tinyc(making).words("-o -").exits(0, &[]).stdout_bytes;
        for name in ["tiny_01", "a.tiny", "a.imp", "a.s", "-"] {
            if (name, what) == ("a.s", "is assembly") {
                continue;
            }
            sandbox.write(name, &bytes);
            let compiler = ["", "check", "run", "compare", "explore", "check --lang calc"];
            let interpreter = ["", "-q", "--derive"].map(|flags| sandbox.tiny(flags));
            for command in compiler.map(|it| sandbox.tinyc(it)).into_iter().chain(interpreter) {
                assert_one_error(command.arg(name).stdin(&bytes), "error: ", what);
            }
        }
        for command in [sandbox.tiny("main.imp"), sandbox.tinyc("main.imp")] {
            assert_one_error(command, "main.imp:1:6: error", what);
        }
    }
    let slowly = "(echo '; Mine.'; sleep 0.1; echo 'declare void @f()'; sleep 0.1) | \"$0\" \"$1\"";
    assert_one_error(sandbox.command("sh", "-c").arg(slowly).arg(TINY), "error: ", "is LLVM IR");
    sandbox.tinyc("p.tiny -emit-llvm -o P.LL").succeeds();
    assert_eq!(sandbox.tinyc("run P.LL").stdin("6").succeeds(), "7\n");
    sandbox.write("bare.s", "main: ret");
    assert_one_error(sandbox.tiny("bare.s"), "error: ", "is assembly");
}
