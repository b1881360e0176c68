//! `tiny` at the far end of two pipes, as an editor runs it.

use std::io::{self, Read, Write};
use std::time::Duration;

use crate::harness::{Test, tests};
use crate::support::{Outcome, Sandbox};

pub fn tests() -> Vec<Test> {
    tests![
        impcore_answers_each_whole_definition_as_it_comes,
        an_error_has_its_place_in_the_whole_input,
        a_pause_at_any_byte_changes_no_result,
        a_tiny_program_is_checked_as_a_whole_before_it_runs,
    ]
}

/// This is long enough for `tiny` to take it for a pause. No test fails if it does not.
const PAUSE: Duration = Duration::from_millis(20);

/// Sends each text and waits for its answer, then closes the input. The outcome's standard output
/// is what came after that.
#[track_caller]
fn converse(sandbox: &Sandbox, flags: &str, exchanges: &[(&[u8], &str)]) -> Outcome {
    let (input, mut questions) = io::pipe().unwrap();
    let (mut answers, output) = io::pipe().unwrap();
    let running = sandbox.tiny(flags).stdin_from(input).stdout_to(output).start();
    std::thread::scope(|scope| {
        // The dialogue needs a thread, so that the time limit can end a deadlock.
        let dialogue = scope.spawn(move || {
            for &(text, expected) in exchanges {
                questions.write_all(text)?;
                let mut answer = vec![0; expected.len()];
                answers.read_exact(&mut answer)?;
                assert_eq!(String::from_utf8_lossy(&answer), expected);
                std::thread::sleep(PAUSE);
            }
            drop(questions);
            io::read_to_string(answers)
        });
        let mut outcome = running.finish();
        let rest = dialogue.join().unwrap();
        outcome.stdout = rest.unwrap_or_else(|error| panic!("{error}\n{outcome}"));
        outcome
    })
}

fn impcore_answers_each_whole_definition_as_it_comes() {
    let sandbox = Sandbox::with("lib.imp", "(check-assert 1)");
    sandbox.write("empty.imp", "");
    for flags in ["", "-q", "--lang impcore", "empty.imp -"] {
        let outcome = converse(
            &sandbox,
            flags,
            &[
                (b"(check-expect (f 1) 2) (val x 12)\n(define f (n)\n", "12\n"),
                (b"  (+ n n)) ; (caf\xE9\n", "f\n"),
                (b"(f x)", "24\n"),
                (b" 1", ""),
                (b"7\r\n", "17\n"),
                (b"(use lib.imp)\n", "The only test passed.\n"),
            ],
        );
        assert_eq!(outcome.stdout, "The only test passed.\n");
        assert!(outcome.status == 0 && outcome.stderr.is_empty(), "{outcome}");
    }
    converse(&sandbox, "-qq", &[(b"(print 5)\n", "5"), (b"(print 6)\n", "6")]);
}

fn an_error_has_its_place_in_the_whole_input() {
    let exchanges: [(&[u8], _); 3] =
        [(b"1\n\n(+ 1 1)", "1\n2\n"), (b" (set 3 3)\n(set 4 4) 5\n", "5\n"), (b"(+ 6\n", "")];
    let whole: Vec<u8> = exchanges.iter().flat_map(|(text, _)| text.to_vec()).collect();
    let sandbox = Sandbox::empty();
    let flags = "-q --message-format=short";
    let at_once = sandbox.tiny(flags).stdin(&whole).exits(1, &[":3:14:", ":4:6:", ":5:1:"]);
    let in_pieces = converse(&sandbox, flags, &exchanges);
    assert_eq!(in_pieces.stderr, at_once.stderr);
    assert_eq!(in_pieces.status, 1);
    let shown = converse(&sandbox, "-q", &exchanges).stderr;
    assert!(shown.contains("<stdin>:4:6") && shown.contains("4 | (set 4 4) 5"), "{shown}");
}

fn a_pause_at_any_byte_changes_no_result() {
    let text = "\u{FEFF}(val é 12) ; )\r\n[+ é\r\n 1] é";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        let exchanges: Vec<_> = bytes.chunks(1).map(|byte| (byte, "")).collect();
        let outcome = converse(&Sandbox::empty(), "", &exchanges);
        assert!(outcome.stdout == "12\n13\n12\n" && outcome.stderr.is_empty(), "{outcome}");
    }
}

fn a_tiny_program_is_checked_as_a_whole_before_it_runs() {
    let run = |last| converse(&Sandbox::empty(), "", &[(b"print ( 1 + 1 ) ;\n", ""), (last, "")]);
    assert_eq!(run(b"print 3 ;\n").stdout, "2\n3\n");
    let rejected = run(b"print ;\n");
    assert!(rejected.status == 1 && rejected.stdout.is_empty(), "{rejected}");
}
