//! Which files a build writes, and what it leaves when something goes wrong.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileTypeExt, symlink};
use std::time::{Duration, Instant};

use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, DOUBLE, WRONG};
use crate::support::{Invocation, Sandbox, TINYC};

pub fn tests() -> Vec<Test> {
    tests![
        each_kind_has_its_default_name_and_format,
        a_source_with_no_extension_builds_to_a_out,
        with_several_kinds_the_output_is_a_stem,
        a_dash_is_standard_output,
        a_special_file_is_written_to_and_not_replaced,
        no_output_replaces_a_source,
        a_read_only_file_is_not_replaced,
        no_command_replaces_a_file_that_it_read_under_any_name,
        by_default_an_executable_replaces_only_an_executable,
        a_failed_build_leaves_earlier_outputs_as_they_were,
        a_running_executable_can_be_rebuilt,
        a_missing_linker_is_named_with_how_to_get_it,
        an_unwritable_output_is_named,
        a_write_that_fails_half_way_leaves_nothing,
        ctrl_c_during_the_link_leaves_no_files,
        ctrl_c_during_run_leaves_no_files,
        odd_paths_work,
        builds_at_once_in_one_folder_do_not_disturb_each_other,
        the_same_source_gives_the_same_bytes,
        the_number_of_threads_does_not_change_the_bytes,
    ]
}

fn double() -> Sandbox {
    Sandbox::with("prog.tiny", DOUBLE)
}

/// A build whose temporary files, if it left any, would be in the sandbox.
fn build(sandbox: &Sandbox, arguments: &str) -> Invocation {
    sandbox.tinyc(arguments).env("TMPDIR", sandbox.path(""))
}

fn each_kind_has_its_default_name_and_format() {
    for (flags, name, content) in [
        ("", "prog", &b"\x7FELF"[..]),
        ("-c", "prog.o", b"\x7FELF"),
        ("-S", "prog.s", b"main:"),
        ("-S -emit-llvm", "prog.ll", b"define "),
        ("-c -emit-llvm", "prog.bc", b"BC\xC0\xDE"),
        ("--emit=obj", "prog.o", b"\x7FELF"),
        ("--emit=asm", "prog.s", b"main:"),
        ("--emit=llvm-ir", "prog.ll", b"define "),
        ("--emit=llvm-bc", "prog.bc", b"BC\xC0\xDE"),
        ("--emit=runtime", "prog.rt.o", b"tiny_print"),
        ("--target x86_64-pc-windows-gnu", "prog.exe", b"PE\0\0"),
    ] {
        let sandbox = Sandbox::with("source/prog.tiny", DOUBLE);
        build(&sandbox, flags).arg("source/prog.tiny").succeeds();
        assert_eq!(sandbox.names(), [name, "source"], "{flags}");
        assert!(memchr::memmem::find(&sandbox.bytes(name), content).is_some(), "{flags}");
    }
}

fn a_source_with_no_extension_builds_to_a_out() {
    let sandbox = Sandbox::with("tiny_01", "program p: begin output(7) end p.");
    sandbox.tinyc("tiny_01").succeeds();
    let built = std::process::Command::new(sandbox.path("a.out")).output().unwrap();
    assert_eq!(built.stdout, b"7\n");
}

fn with_several_kinds_the_output_is_a_stem() {
    let sandbox = double();
    build(&sandbox, "--emit=exe,asm,llvm-ir -o out prog.tiny").succeeds();
    assert_eq!(sandbox.names(), ["out", "out.ll", "out.s", "prog.tiny"]);
}

fn a_dash_is_standard_output() {
    let sandbox = double();
    for flags in ["-S", "-c", "--emit=llvm-ir", "--emit=exe"] {
        let piped = sandbox.tinyc(flags).words("prog.tiny -o -").exits(0, &[]);
        sandbox.tinyc(flags).words("prog.tiny -o file").succeeds();
        assert!(!piped.stdout_bytes.is_empty(), "{flags}");
        assert!(piped.stdout_bytes == sandbox.bytes("file"), "{flags}");
    }
    assert_eq!(sandbox.names(), ["file", "prog.tiny"]);
}

fn a_special_file_is_written_to_and_not_replaced() {
    let sandbox = double();
    sandbox.command("mkfifo", "pipe").succeeds();
    let reader = sandbox.command("cat", "pipe").time_limit(Duration::from_secs(30)).start();
    sandbox.tinyc("-S prog.tiny -o pipe").succeeds();
    assert!(reader.finish().stdout.contains("main:"));
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
}

fn no_output_replaces_a_source() {
    let sandbox = double();
    sandbox.write("bare", DOUBLE);
    sandbox.write("listing.s", DOUBLE);
    sandbox.write("main.imp", "(use lib.imp)");
    sandbox.write("lib.imp", "1");
    symlink("prog.tiny", sandbox.path("link.tiny")).unwrap();
    symlink(".", sandbox.path("here")).unwrap();
    symlink("lib.imp", sandbox.path("latest")).unwrap();
    for (arguments, source) in [
        ("prog.tiny -o latest", "latest"),
        ("prog.tiny -o prog.tiny", "prog.tiny"),
        ("prog.tiny -S -o ./here/prog.tiny", "prog.tiny"),
        ("link.tiny -o prog.tiny", "prog.tiny"),
        ("bare -o bare", "bare"),
        ("-S listing.s", "listing.s"),
        ("main.imp -o lib.imp", "lib.imp"),
    ] {
        let before = sandbox.bytes(source);
        let outcome = sandbox.tinyc(arguments).exits(1, &["would replace the source", source]);
        assert!(sandbox.bytes(source) == before, "{outcome}");
    }
}

fn no_command_replaces_a_file_that_it_read_under_any_name() {
    let sandbox = double();
    sandbox.write("main.imp", "(use it)");
    sandbox.write("bits", "101");
    sandbox.tinyc("-c -emit-llvm prog.tiny").succeeds();
    let (bitcode, grammar) = (sandbox.bytes("prog.bc"), b"N = /[01]+/");
    for (arguments, name, content) in [
        ("it", "it", DOUBLE.as_bytes()),
        ("-", "it", DOUBLE.as_bytes()),
        ("--emit=ast /dev/stdin", "it", DOUBLE.as_bytes()),
        ("it.bc", "it.bc", &bitcode),
        ("main.imp", "it", b"1"),
        ("--emit=tokens main.imp", "it", b"1\0"),
        ("explore main.imp", "it", b"1\0"),
        ("explore prog.tiny --with=-O0 --input it", "it", b"21"),
        ("explore prog.tiny --with=-O0 --input -", "it", b"21"),
        ("translate it bits", "it", grammar),
        ("translate - bits", "it", grammar),
        ("translate binary it", "it", b"101"),
        ("-S --linker ./it prog.tiny", "it", b"#!/bin/sh"),
    ] {
        sandbox.write(name, content);
        symlink(name, sandbox.path("soft")).unwrap();
        fs::hard_link(sandbox.path(name), sandbox.path("hard")).unwrap();
        for output in [name, "soft", "hard"] {
            let mut command = sandbox.tinyc(arguments).arg("-o").arg(output);
            if arguments.split(' ').any(|word| word == "-" || word == "/dev/stdin") {
                command = command.stdin_from(fs::File::open(sandbox.path(name)).unwrap());
            }
            let outcome = command.exits(1, &["would replace", output]);
            assert!(sandbox.bytes(output) == content, "{outcome}");
        }
        ["soft", "hard"].iter().for_each(|link| fs::remove_file(sandbox.path(link)).unwrap());
    }
    sandbox.write("prog.html", "21");
    sandbox.tinyc("explore prog.tiny --input prog.html").exits(1, &["input file `prog.html`"]);
    assert_eq!(sandbox.read("prog.html"), "21");
}

fn by_default_an_executable_replaces_only_an_executable() {
    let windows = "--target x86_64-pc-windows-gnu";
    let object = double().tinyc("-c prog.tiny -o -").exits(0, &[]).stdout_bytes;
    for (source, flags, output) in [
        ("pr3.c01", "", "pr3"),
        ("tiny_01.tiny", "--emit=asm,exe", "tiny_01"),
        ("tiny_01", "-m32", "a.out"),
        ("prog.tiny", windows, "prog.exe"),
    ] {
        let sandbox = Sandbox::with(source, DOUBLE);
        let build = || sandbox.tinyc(flags).arg(source);
        sandbox.write_script(output, "");
        for content in [&b"#!/bin/sh\n"[..], DOUBLE.as_bytes(), b"", b"MZ is my name", &object] {
            sandbox.write(output, content);
            build().exits(1, &[output, "not an executable", "`-o`"]);
            assert!(sandbox.bytes(output) == content && sandbox.names().len() == 2);
        }
        // A link is judged by what it leads to.
        fs::rename(sandbox.path(output), sandbox.path("notes")).unwrap();
        symlink("notes", sandbox.path(output)).unwrap();
        build().exits(1, &["not an executable"]);
        // `-o` may replace anything, and what tinyc or a C compiler made is replaced by default.
        sandbox
            .tinyc(source)
            .words(flags.trim_start_matches("--emit=asm,exe"))
            .arg("-o")
            .arg(output)
            .succeeds();
        build().succeeds();
        sandbox.write(output, fs::read("/bin/sh").unwrap());
        build().succeeds();
    }
}

fn a_failed_build_leaves_earlier_outputs_as_they_were() {
    let sandbox = double();
    sandbox.write("wrong.tiny", WRONG);
    sandbox.write("out", "earlier");
    sandbox.write("out.s", "earlier");
    sandbox.write_script("linker", "echo 'the linker is unwell' >&2; exit 1");
    let before = sandbox.names();
    for (arguments, message) in
        [("wrong.tiny", "E0108"), ("prog.tiny --linker ./linker", "the linker is unwell")]
    {
        build(&sandbox, "--emit=asm,exe -o out").words(arguments).exits(1, &[message]);
        assert_eq!([sandbox.read("out"), sandbox.read("out.s")], ["earlier", "earlier"]);
        assert_eq!(sandbox.names(), before);
    }
}

fn a_running_executable_can_be_rebuilt() {
    let sandbox = double();
    sandbox.tinyc("prog.tiny").succeeds();
    let (input, keyboard) = std::io::pipe().unwrap();
    let waiting = sandbox.executable("prog").stdin_from(input).start();
    sandbox.tinyc("-O2 prog.tiny").succeeds();
    drop(keyboard);
    assert_eq!(waiting.finish().status, 3);
}

fn a_missing_linker_is_named_with_how_to_get_it() {
    let sandbox = double();
    let without_tools = build(&sandbox, "prog.tiny --linker ld").env("PATH", sandbox.path(""));
    without_tools.exits(1, &["`ld`", "binutils"]);
    build(&sandbox, "prog.tiny --linker ./absent").exits(1, &["./absent"]);
    assert_eq!(sandbox.names(), ["prog.tiny"]);
}

fn an_unwritable_output_is_named() {
    let sandbox = double();
    fs::create_dir(sandbox.path("folder")).unwrap();
    for output in ["absent/prog", "prog.tiny/prog", "folder"] {
        for kind in ["--emit=exe", "--emit=asm"] {
            build(&sandbox, kind).words("prog.tiny -o").arg(output).exits(1, &["error", output]);
        }
    }
    assert_eq!(sandbox.names(), ["folder", "prog.tiny"]);
}

fn a_write_that_fails_half_way_leaves_nothing() {
    let sandbox = Sandbox::with("prog.tiny", "print input ;\n".repeat(200));
    sandbox.write("prog.s", "earlier");
    // With the signal ignored, a write past the limit on file size fails as on a full disk.
    let limited = sandbox.command("sh", r#"-c 'trap "" XFSZ; ulimit -f 2; "$0" -S prog.tiny'"#);
    limited.arg(TINYC).exits(1, &["prog.s", "too large"]);
    assert_eq!(sandbox.read("prog.s"), "earlier");
    assert_eq!(sandbox.names(), ["prog.s", "prog.tiny"]);
}

fn ctrl_c_during_the_link_leaves_no_files() {
    let sandbox = double();
    sandbox.write_script("linker", "touch started; exec sleep 100");
    let building = build(&sandbox, "--emit=asm,exe --linker ./linker prog.tiny").start();
    let deadline = Instant::now() + Duration::from_secs(60);
    while !sandbox.path("started").exists() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(5));
    }
    building.signal(libc::SIGINT);
    assert_eq!(building.finish().status, 128 + libc::SIGINT);
    assert_eq!(sandbox.names(), ["linker", "prog.tiny", "started"]);
}

fn ctrl_c_during_run_leaves_no_files() {
    let sandbox = Sandbox::with("prog.tiny", "print 1 ; print input ;");
    let (input, _keyboard) = std::io::pipe().unwrap();
    let (mut screen, output) = std::io::pipe().unwrap();
    let running = build(&sandbox, "run prog.tiny").stdin_from(input).stdout_to(output).start();
    // Once it has printed, the program is running and waits for its input.
    std::io::Read::read_exact(&mut screen, &mut [0; 2]).unwrap();
    running.signal(libc::SIGINT);
    assert_eq!(running.finish().status, 128 + libc::SIGINT);
    assert_eq!(sandbox.names(), ["prog.tiny"]);
}

fn odd_paths_work() {
    for stem in [&b"two words"[..], b"-dash", b"@at", b"caf\xE9", "λ \"q\" $x;\n".as_bytes()] {
        let source = OsStr::from_bytes(&[stem, b".tiny"].concat()).to_owned();
        let sandbox = Sandbox::with(&source, DOUBLE);
        sandbox.tinyc("-g --emit=exe,asm,llvm-ir --").arg(&source).succeeds();
        let built = sandbox.executable(OsStr::from_bytes(stem));
        for run in [built, sandbox.tinyc("run --").arg(&source), sandbox.tiny("--").arg(&source)] {
            assert_eq!(run.stdin("21").succeeds(), "42\n");
        }
    }
}

fn builds_at_once_in_one_folder_do_not_disturb_each_other() {
    let sandbox = Sandbox::empty();
    let numbers = 0..6;
    numbers.clone().for_each(|n| sandbox.write(format!("{n}/prog.tiny"), format!("print {n} ;")));
    let arguments = |n| [format!("{n}/prog.tiny -o out{n}"), format!("{n}/prog.tiny -o shared")];
    let builds: Vec<_> =
        numbers.clone().flat_map(arguments).map(|words| build(&sandbox, &words).start()).collect();
    for outcome in builds.into_iter().map(|build| build.finish()) {
        assert!(outcome.status == 0, "{outcome}");
    }
    for n in numbers.clone() {
        assert_eq!(sandbox.executable(format!("out{n}")).succeeds(), format!("{n}\n"));
    }
    assert!(numbers.contains(&sandbox.executable("shared").succeeds().trim().parse().unwrap()));
    assert_eq!(sandbox.names().len(), 2 * numbers.len() + 1, "{:?}", sandbox.names());
}

fn the_same_source_gives_the_same_bytes() {
    for (name, text) in ANSWERS {
        for flags in ["-O2", "-m32", "--target x86_64-pc-windows-gnu", "-c", "-S", "--emit=llvm-bc"]
        {
            let [first, second] = [(); 2].map(|()| {
                let sandbox = Sandbox::with(name, text);
                build(&sandbox, flags).words("-o out.bin").arg(name).succeeds();
                sandbox.bytes("out.bin")
            });
            assert!(first == second, "{flags} {name}");
        }
    }
}

fn the_number_of_threads_does_not_change_the_bytes() {
    let sandbox = Sandbox::with("prog.tiny", DOUBLE.repeat(100));
    let [one, several] = ["-j1", "-j4"].map(|threads| {
        // Only a program that is split gives the threads something to share.
        let build = sandbox.tinyc("-O2 --split-above=30 --timings prog.tiny").arg(threads);
        build.exits(0, &["large program"]);
        sandbox.bytes("prog")
    });
    assert!(one == several);
}

fn a_read_only_file_is_not_replaced() {
    let sandbox = double();
    sandbox.write("prog.s", "# mine");
    sandbox.command("chmod", "a-w prog.s").succeeds();
    sandbox.tinyc("-S prog.tiny").exits(1, &["`prog.s`", "read-only"]);
    assert_eq!(sandbox.read("prog.s"), "# mine");
}
