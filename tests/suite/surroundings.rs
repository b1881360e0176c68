//! Whatever process, limits and files surround them, the commands give the right result or a plain
//! message, and leave nothing behind.

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::net::UnixStream;
use std::thread::sleep;
use std::time::Duration;

use crate::harness::{Test, tests};
use crate::support::{Invocation, Sandbox, TINY, TINYC, require};

pub fn tests() -> Vec<Test> {
    tests![
        no_child_outlives_tinyc,
        an_ignored_sigchld_does_no_harm,
        a_closed_stream_fails_every_way_of_running_alike,
        non_blocking_streams_are_waited_for,
        a_link_is_written_through,
        a_writable_file_in_a_read_only_folder_is_written,
        a_cap_on_file_size_gives_a_message,
        any_cap_on_memory_gives_the_result_or_a_message,
        arrays_that_do_not_fit_are_told_as_that,
        a_full_stack_is_never_recursion_too_deep,
        a_stack_that_is_had_only_in_part_may_do,
        a_tree_that_outgrows_a_small_stack_gives_a_message,
        fewer_threads_are_used_when_memory_is_short,
        names_need_not_be_utf8,
        the_flags_that_makefiles_pass_are_taken,
    ]
}

fn answer() -> Sandbox {
    Sandbox::with("prog.tiny", "print 42 ;")
}

/// A program with many pieces, which prints 7 if it reads 7.
fn long_program() -> Sandbox {
    let steps = "b = ( ( b * a ) + 1 ) ;\n".repeat(12_000);
    Sandbox::with("prog.tiny", format!("a = input ; b = a ;\n{steps} print a ;"))
}

/// Runs a shell script in which `$tinyc` and `$tiny` are the commands.
fn shell(sandbox: &Sandbox, script: &str) -> Invocation {
    sandbox.command("bash", "-c").arg(script).env("tinyc", TINYC).env("tiny", TINY)
}

/// Waits until `find` gives something. The limit only catches a hang.
fn eventually<T>(what: &str, mut find: impl FnMut() -> Option<T>) -> T {
    let attempts = (0..1200).find_map(|_| {
        find().or_else(|| {
            sleep(Duration::from_millis(50));
            None
        })
    });
    attempts.unwrap_or_else(|| panic!("it never came about that {what}"))
}

fn no_child_outlives_tinyc() {
    for arguments in ["compare --run --with=-O0 spin.imp", "--linker ./linker spin.imp"] {
        let sandbox = Sandbox::with("spin.imp", "(while 1 0)");
        sandbox.write_script("linker", "exec sleep 100");
        let script = format!("echo $$ >pid; TMPDIR=. exec $tinyc {arguments}");
        let running = shell(&sandbox, &script).start();
        let (parent, child) = eventually("tinyc has a child", || {
            let parent: i32 = fs::read_to_string(sandbox.path("pid")).ok()?.trim().parse().ok()?;
            let children = fs::read_to_string(format!("/proc/{parent}/task/{parent}/children"));
            Some((parent, children.ok()?.trim().parse::<i32>().ok()?))
        });
        // SAFETY: `kill` takes no pointers, and the process is one that this test started.
        unsafe { libc::kill(parent, libc::SIGKILL) };
        running.finish();
        eventually("the child ends", || {
            let status = fs::read_to_string(format!("/proc/{child}/status")).unwrap_or_default();
            (status.is_empty() || status.contains("(zombie)")).then_some(())
        });
    }
}

fn an_ignored_sigchld_does_no_harm() {
    require("ld");
    let sandbox = answer();
    let ignoring = |words| sandbox.command("env", "--ignore-signal=CHLD").arg(TINYC).words(words);
    assert_eq!(ignoring("run --linker ld --passes=mem2reg prog.tiny").succeeds(), "42\n");
    assert!(ignoring("compare --run prog.tiny").succeeds().contains("runs agree"));
}

fn a_closed_stream_fails_every_way_of_running_alike() {
    let sandbox = Sandbox::with("prog.tiny", "print input ;");
    sandbox.tinyc("prog.tiny").succeeds();
    for run in ["./prog", "$tiny prog.tiny", "$tinyc run prog.tiny"] {
        shell(&sandbox, &format!("{run} >&-")).stdin("1").exits(3, &["cannot write"]);
        shell(&sandbox, &format!("{run} <&-")).exits(3, &["cannot be read"]);
        assert_eq!(shell(&sandbox, &format!("{run} 2>&-")).stdin("1").succeeds(), "1\n");
    }
    shell(&sandbox, "$tinyc -S -o - prog.tiny >&-").exits(1, &["cannot write"]);
}

fn non_blocking_streams_are_waited_for() {
    let sandbox = Sandbox::empty();
    let source = "print input ;\n".repeat(20_000);
    let expected = sandbox.tinyc("--emit=tokens -").stdin(&source).succeeds();

    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    let stream = || OwnedFd::from(theirs.try_clone().unwrap());
    let running = sandbox.tinyc("--emit=tokens -").stdin_from(stream()).stdout_to(stream()).start();
    // The pauses let tinyc find its input empty, and later its output full.
    sleep(Duration::from_millis(300));
    ours.write_all(source.as_bytes()).and(ours.shutdown(std::net::Shutdown::Write)).unwrap();
    sleep(Duration::from_millis(500));
    let mut written = vec![0; expected.len()];
    ours.set_read_timeout(Some(Duration::from_secs(60)))
        .and(ours.read_exact(&mut written))
        .unwrap();
    assert_eq!((running.finish().status, written), (0, expected.into_bytes()));
}

fn a_link_is_written_through() {
    let sandbox = answer();
    sandbox.write("out/old.s", "earlier");
    for (link, target) in [("to-old", "out/old.s"), ("to-new", "out/again"), ("out/again", "new.s")]
    {
        symlink(target, sandbox.path(link)).unwrap();
    }
    for (link, file) in [("to-old", "out/old.s"), ("to-new", "out/new.s")] {
        sandbox.tinyc("-S prog.tiny -o").arg(link).succeeds();
        assert!(sandbox.path(link).is_symlink() && sandbox.read(file).contains("main:"));
    }
    symlink("circle", sandbox.path("circle")).unwrap();
    sandbox.tinyc("prog.tiny -o circle").exits(1, &["`circle`", "round in a circle"]);
    assert!(sandbox.path("circle").is_symlink());
}

fn a_writable_file_in_a_read_only_folder_is_written() {
    let sandbox = answer();
    sandbox.write("out/prog", "much longer than any executable ".repeat(10_000));
    let set_mode = |mode| fs::set_permissions(sandbox.path("out"), PermissionsExt::from_mode(mode));
    // SAFETY: `geteuid` takes no pointers.
    let is_root = unsafe { libc::geteuid() } == 0;
    // Root has to give up its right to ignore permissions.
    let tinyc = |words| match is_root {
        true => sandbox.command("setpriv", "--bounding-set=-dac_override").arg(TINYC).words(words),
        false => sandbox.tinyc(words),
    };
    set_mode(0o555).unwrap();
    tinyc("prog.tiny -o out/prog").succeeds();
    tinyc("prog.tiny -o out/new").exits(1, &["`out/new`", "permission denied"]);
    set_mode(0o755).unwrap();
    tinyc("prog.tiny").succeeds();
    assert_eq!(sandbox.bytes("out/prog"), sandbox.bytes("prog"));
    assert_eq!(sandbox.executable("out/prog").succeeds(), "42\n");
}

fn a_cap_on_file_size_gives_a_message() {
    let sandbox = Sandbox::with("prog.imp", "(while 1 (println 1234567))");
    for command in ["$tinyc prog.imp", "$tinyc run prog.imp", "$tinyc explore prog.imp"] {
        shell(&sandbox, &format!("ulimit -f 1; {command}")).exits(1, &["too large"]);
        assert_eq!(sandbox.names(), ["prog.imp"]);
    }
    sandbox.tinyc("prog.imp").succeeds();
    for command in ["./prog", "$tiny prog.imp"] {
        shell(&sandbox, &format!("ulimit -f 1; {command} >out")).exits(3, &["cannot write"]);
    }
}

fn any_cap_on_memory_gives_the_result_or_a_message() {
    let sandbox = long_program();
    let mut statuses = Vec::new();
    // Under a lower cap, the system cannot even load a debug build.
    for mebibytes in [32, 40, 80, 160, 200, 230, 260, 290, 320, 640] {
        for command in ["$tinyc run -O2 prog.tiny", "$tiny prog.tiny"] {
            let script = format!("ulimit -v {}; {command}", mebibytes << 10);
            let outcome = shell(&sandbox, &script).stdin("7").run();
            let is_plain = outcome.status == 1 && outcome.stderr.contains("`ulimit -v`");
            assert!(outcome.stdout == "7\n" || is_plain, "{outcome}");
            statuses.push(outcome.status);
        }
    }
    assert!(statuses.contains(&1) && statuses.ends_with(&[0, 0]), "{statuses:?}");
    assert_eq!(sandbox.names(), ["prog.tiny"]);
}

fn arrays_that_do_not_fit_are_told_as_that() {
    require("ld");
    let program = "program p: var big : array [1..120000000] of integer;
        begin big[read] := 4; if not eof then read(big[1]); output(big[120000000]) end p.";
    let sandbox = Sandbox::with("prog.tiny", program);
    for flags in ["-o plain", "-O2 -m32 -o narrow", "--linker ld -o by-ld"] {
        sandbox.tinyc("prog.tiny").words(flags).succeeds();
    }
    for command in ["./plain", "./narrow", "./by-ld", "$tinyc run prog.tiny", "$tiny prog.tiny"] {
        for cap in ["-v", "-d"] {
            let run = |kibibytes| {
                shell(&sandbox, &format!("ulimit {cap} {kibibytes}; {command}")).stdin("120000000")
            };
            let message =
                "Run-time error: out of memory: there is no room for the program's arrays\n";
            assert_eq!(run(800_000).exits(3, &[]).stderr, message);
            assert_eq!(run(2_000_000).succeeds(), "4\n");
        }
    }
}

/// No test may take a full stack for the error that it expects.
fn a_full_stack_is_never_recursion_too_deep() {
    let impcore =
        "(define down (n) (if (= n 0) 0 (/ (+ n (down (- n 1))) 3))) (check-error (down 90000000))";
    let procedural =
        "program p: procedure q; begin q(); output(0) end q; begin output(1); q() end p.";
    for (name, program, printed) in [("p.imp", impcore, "down\n"), ("p.tiny", procedural, "1\n")] {
        let sandbox = Sandbox::with(name, program);
        let program = format!("--max-depth=1000000000 {name}");
        for flags in ["-o plain", "-O1 -g -m32 -o narrow"] {
            sandbox.tinyc(&program).words(flags).succeeds();
        }
        // Under 4 MB a program gets no stack of its own, and stays on the system's.
        for script in [
            "ulimit -v 100000; ./plain",
            "ulimit -d 100000; ./narrow",
            "ulimit -v 4000; exec ./plain",
            "ulimit -d 4000; exec ./narrow",
            &format!("ulimit -v 200000; $tiny {program}"),
        ] {
            let message = "Run-time error: out of memory: the program needs more stack";
            assert_eq!(shell(&sandbox, script).exits(3, &[message]).stdout, printed, "{script}");
        }
    }
}

fn a_stack_that_is_had_only_in_part_may_do() {
    let program = "(define up (n) (+ 1 (up n))) (up 0) (check-error (up 0))";
    let sandbox = Sandbox::with("prog.imp", program);
    sandbox.tinyc("prog.imp").succeeds();
    let run = shell(&sandbox, "ulimit -v 20000; exec ./prog");
    assert_eq!(run.exits(3, &["recursion too deep"]).stdout, "up\nThe only test passed.\n");
}

fn a_tree_that_outgrows_a_small_stack_gives_a_message() {
    let nested = format!("{}1{}", "(".repeat(9900), ")".repeat(9900));
    let sandbox = Sandbox::with("prog.tiny", format!("program p: begin output({nested}) end p."));
    for command in ["$tiny", "$tinyc check"] {
        for mebibytes in [32, 48, 64] {
            let script = format!("ulimit -v {}; {command} prog.tiny", mebibytes << 10);
            let outcome = shell(&sandbox, &script).run();
            let is_plain = outcome.status == 1 && outcome.stderr.contains("out of memory");
            assert!(outcome.status == 0 || is_plain, "{outcome}");
        }
    }
}

fn fewer_threads_are_used_when_memory_is_short() {
    let sandbox = long_program();
    let script = "ulimit -v 1048576; $tinyc run -O2 -j 32 --timings prog.tiny";
    assert_eq!(shell(&sandbox, script).stdin("7").exits(0, &["threads: 2;"]).stdout, "7\n");
}

fn names_need_not_be_utf8() {
    let name = |bytes| OsStr::from_bytes(bytes);
    let source = name(b"caf\xE9/\xFF.imp");
    let sandbox = Sandbox::with(source, "(use helper.imp) (twice 21)");
    sandbox.write(name(b"caf\xE9/helper.imp"), "(define twice (n) (* 2 n))");
    assert_eq!(sandbox.tiny("").arg(source).succeeds(), "twice\n42\n");
    sandbox.tinyc("-g --emit=exe,asm,llvm-ir").arg(source).succeeds();
    assert_eq!(sandbox.executable(name(b"\xFF")).succeeds(), "twice\n42\n");
    sandbox.tinyc("explore -o").arg(name(b"\xFE.html")).arg(source).succeeds();
    assert!(sandbox.path(name(b"\xFE.html")).is_file());
    sandbox.tinyc("check").arg(name(b"absent\xFF")).exits(1, &["absent\u{FFFD}"]);
    sandbox.tinyc("").arg(name(b"-\xFF")).exits(2, &["-\u{FFFD}"]);
}

fn the_flags_that_makefiles_pass_are_taken() {
    let sandbox = Sandbox::with("prog.tiny", "unused = input ; print 42 ;");
    let ir = |flags| sandbox.tinyc("-S -emit-llvm -o - prog.tiny").words(flags).succeeds();
    for (flags, meaning) in [
        ("-g2", "-g"),
        ("-g3", "-g"),
        ("-ggdb", "-g"),
        ("-g0 -g", "-g"),
        ("-g -g0", ""),
        ("-Og", "-O1"),
        ("-Wall -static", ""),
    ] {
        assert_eq!(ir(flags), ir(meaning), "{flags}");
    }
    assert!(ir("-g1").contains("DILocation") && !ir("-g1").contains("DILocalVariable"));
    assert!(ir("-g").contains("DILocalVariable"));

    sandbox.tinyc("-Wall prog.tiny").exits(0, &["warning"]);
    assert_eq!(sandbox.tinyc("-Wall -w prog.tiny").exits(0, &[]).stderr, "");
    sandbox.tinyc("check -w -").stdin("print x ;").exits(1, &["error"]);
}
