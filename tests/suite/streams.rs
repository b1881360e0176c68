//! Standard input and output at their worst, for the interpreter and for compiled programs alike.

use std::fs::File;
use std::io::{self, Read, Write};

use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, DOUBLE};
use crate::support::{Invocation, Sandbox};

pub fn tests() -> Vec<Test> {
    tests![
        a_full_disk_is_a_run_time_error,
        a_full_disk_fails_the_compiler,
        a_closed_pipe_ends_an_endless_program_quietly,
        a_closed_pipe_ends_the_compiler_quietly,
        output_is_flushed_before_a_read_that_waits,
        numbers_survive_the_ends_of_buffers,
        input_as_people_save_it_is_read,
        scanning_heeds_a_byte_order_mark,
        a_number_that_cannot_be_scanned_is_explained,
        input_that_cannot_be_read_is_explained,
    ]
}

/// Two commands that run a file: the interpreter, and an executable built from it.
fn both_ways(sandbox: &Sandbox, name: &str) -> [Invocation; 2] {
    sandbox.tinyc("-O2 -o prog").arg(name).succeeds();
    [sandbox.tiny("").arg(name), sandbox.executable("prog")]
}

fn full_disk() -> File {
    File::options().write(true).open("/dev/full").unwrap()
}

fn closed_pipe() -> io::PipeWriter {
    io::pipe().unwrap().1
}

fn a_full_disk_is_a_run_time_error() {
    for (name, text) in ANSWERS {
        let sandbox = Sandbox::with(name, text);
        for run in both_ways(&sandbox, name) {
            let outcome = run.stdout_to(full_disk()).exits(3, &["no space left"]);
            assert_eq!(outcome.stderr.lines().count(), 1, "{outcome}");
        }
    }
}

fn a_full_disk_fails_the_compiler() {
    let sandbox = Sandbox::with("prog.tiny", DOUBLE);
    for arguments in ["-S -o - prog.tiny", "explain E0101", "completions bash"] {
        sandbox.tinyc(arguments).stdout_to(full_disk()).exits(1, &["o space left"]);
    }
}

fn a_closed_pipe_ends_an_endless_program_quietly() {
    for (name, text) in [
        ("prog.tiny", "program p: while 0 = 0 do output 1 od end p."),
        ("prog.imp", "(while 1 (println 1)) (while 1 0)"),
        ("test.imp", "(check-error (while 1 (println 1))) (check-assert (while 1 0))"),
    ] {
        let sandbox = Sandbox::with(name, text);
        for run in both_ways(&sandbox, name) {
            assert_ends_quietly(run);
        }
    }
}

fn a_closed_pipe_ends_the_compiler_quietly() {
    let sandbox = Sandbox::with("prog.tiny", DOUBLE);
    for arguments in ["-S -o - prog.tiny", "explain E0101", "completions bash", "--help"] {
        assert_ends_quietly(sandbox.tinyc(arguments));
    }
}

#[track_caller]
fn assert_ends_quietly(run: Invocation) {
    let outcome = run.stdout_to(closed_pipe()).run();
    assert!(
        [0, 128 + libc::SIGPIPE].contains(&outcome.status) && outcome.stderr.is_empty(),
        "{outcome}"
    );
}

fn output_is_flushed_before_a_read_that_waits() {
    let sandbox = Sandbox::with("prog.tiny", "print 1 ; print input ;");
    for run in both_ways(&sandbox, "prog.tiny") {
        let (input, mut keyboard) = io::pipe().unwrap();
        let (mut screen, output) = io::pipe().unwrap();
        let running = run.stdin_from(input).stdout_to(output).start();
        // The dialogue needs a thread, so that the time limit can end a deadlock.
        let dialogue = std::thread::spawn(move || {
            let mut seen = [0; 4];
            screen.read_exact(&mut seen[..2])?;
            keyboard.write_all(b"2\n")?;
            screen.read_exact(&mut seen[2..]).map(|()| seen)
        });
        assert_eq!(running.finish().status, 0);
        assert_eq!(&dialogue.join().unwrap().unwrap(), b"1\n2\n");
    }
}

fn numbers_survive_the_ends_of_buffers() {
    let sandbox = Sandbox::with("prog.tiny", "program p: while 0 = 0 do output read od end p.");
    let mut rng = fastrand::Rng::with_seed(1);
    let numbers: String =
        (0..50_000).map(|_| format!("{}\n", rng.i64(..) >> rng.u32(..64))).collect();
    for run in both_ways(&sandbox, "prog.tiny") {
        let outcome = run.stdin(&numbers).exits(3, &["input 50001", "end of input"]);
        assert!(outcome.stdout == numbers, "{outcome}");
    }
}

fn input_as_people_save_it_is_read() {
    let sandbox = Sandbox::with("prog.tiny", "print ( input + input ) ;");
    for input in ["\u{FEFF}40\r\n2\r\n", "40\r2", "\n\n\t40\x0C2  ", "40\u{A0}2\u{2003}"] {
        for run in both_ways(&sandbox, "prog.tiny") {
            assert_eq!(run.stdin(input).succeeds(), "42\n", "{input:?}");
        }
    }
}

fn scanning_heeds_a_byte_order_mark() {
    let echo = "program p: var c: char; n: integer;
        begin while not eof do begin read(c, n); output(ord(c), n) end end p.";
    let sandbox = Sandbox::with("prog.tiny", echo);
    for (input, output) in [
        (&b"\xEF\xBB\xBFa1\r\n"[..], "97 1\n"),
        (b"\xEF\xBB\xBF", ""),
        (b"\xEF1 \xFF2", "239 1\n255 2\n"),
        (b"\xFF1", "255 1\n"),
    ] {
        for run in both_ways(&sandbox, "prog.tiny") {
            assert_eq!(run.stdin(input).succeeds(), output, "{input:?}");
        }
    }
    for input in [b"\xFF\xFEa\x001\x00", b"\xFE\xFF\x00a\x001"] {
        for run in both_ways(&sandbox, "prog.tiny") {
            run.stdin(input).exits(3, &["input 1 is UTF-16"]);
        }
    }
}

fn a_number_that_cannot_be_scanned_is_explained() {
    let sandbox = Sandbox::with("prog.tiny", "program p: begin output(read) end p.");
    for (input, cause) in [("4\x002\x00", "UTF-16"), ("−5", "\"−5\""), ("x1", "\"x1\"")] {
        for run in both_ways(&sandbox, "prog.tiny") {
            assert_eq!(run.stdin(input).exits(3, &["input 1", cause]).stdout, "");
        }
    }
}

fn input_that_cannot_be_read_is_explained() {
    let sandbox = Sandbox::with("prog.tiny", DOUBLE);
    let long_number = vec![b'9'; 1 << 20];
    for (input, cause) in [
        (&b"\xFF\xFE4\x002\x00"[..], "UTF-16"),
        (b"\xFE\xFF\x004\x002", "UTF-16"),
        (b"4\x002\x00", "UTF-16"),
        (b"1,000", "\"1,000\""),
        ("−5".as_bytes(), "\"−5\""),
        (&long_number, "does not fit"),
    ] {
        for run in both_ways(&sandbox, "prog.tiny") {
            let outcome = run.stdin(input).exits(3, &["input 1", cause]);
            assert!(outcome.stdout.is_empty() && outcome.stderr.len() < 200, "{outcome}");
        }
    }
    for run in both_ways(&sandbox, "prog.tiny") {
        run.stdin_from(File::open(sandbox.path("")).unwrap()).exits(3, &["cannot be read"]);
    }
}
