//! Source files as people really save them give the clean file's result, or name the cause.

use crate::harness::{Test, tests};
use crate::support::samples::{ANSWERS, WRONG};
use crate::support::{Invocation, Sandbox};

pub fn tests() -> Vec<Test> {
    tests![
        every_form_gives_the_same_result,
        every_form_gives_the_same_place_for_a_mistake,
        bad_bytes_in_a_comment_leave_the_strings_alone,
        bad_bytes_anywhere_else_get_one_error_at_their_place,
        every_other_reader_tells_comments_from_the_rest,
        a_replacement_character_that_was_typed_is_text,
        half_a_surrogate_pair_is_a_bad_byte,
        a_form_that_cannot_be_read_gets_one_error,
        a_typographic_minus_is_named,
        a_space_that_llvm_does_not_know_is_named,
        blank_assembly_is_no_empty_program,
    ]
}

/// Encodes a text in which each `é` is to be the one byte that Latin-1 has for it.
fn with_bad_bytes(text: &str) -> Vec<u8> {
    Vec::from_iter(text.split('é').map(str::as_bytes)).join(&0xE9)
}

/// The command fails with one line, which starts with `start` and holds `cause`.
#[track_caller]
pub fn assert_one_error(command: Invocation, start: &str, cause: &str) {
    let outcome = command.arg("--message-format=short").exits(1, &[cause]);
    assert!(outcome.stderr.starts_with(start) && outcome.stderr.lines().count() == 1, "{outcome}");
    assert!(outcome.stdout.is_empty(), "{outcome}");
}

#[track_caller]
fn assert_bad_bytes_at(command: Invocation, place: &str) {
    assert_one_error(command, &format!("{place}: error[E0007]"), "save the file as UTF-8");
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Ways to save a text that leave every token on its line and in its column.
pub fn faithful_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        ("UTF-8 with a mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("CR", text.replace('\n', "\r").into()),
        ("no final line end", text.trim_end().into()),
        ("a mark on every line", text.replace('\n', "\u{FEFF}\n").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("ideographic spaces", text.replace(' ', "\u{3000}").into()),
        ("zero-width spaces", text.replace(' ', "\u{200B}").into()),
    ]
}

fn every_form_gives_the_same_result() {
    for (_, text) in ANSWERS {
        for (form, bytes) in faithful_forms(text) {
            // With no extension, the language too must be told from the decoded text.
            let sandbox = Sandbox::with("prog", bytes);
            for run in [sandbox.tiny("prog"), sandbox.tinyc("run prog")] {
                assert_eq!(run.succeeds(), "42\n", "{form}");
            }
        }
    }
}

fn every_form_gives_the_same_place_for_a_mistake() {
    for (form, bytes) in faithful_forms(WRONG) {
        let outcome = Sandbox::with("prog", bytes).tinyc("check --message-format=short prog").run();
        assert!(outcome.stderr.starts_with("prog:2:7: error[E0108]"), "{form}\n{outcome}");
    }
}

fn bad_bytes_in_a_comment_leave_the_strings_alone() {
    let comments = ["# é", "{ éé\né}", "{é} #é"].map(with_bad_bytes);
    // These are a sequence that is cut short, a surrogate, and an overlong `/`.
    let malformed = b"{ \xED\xA0\x80 \xC0\xAF \xF0\x9F} # \xE2\x82".to_vec();
    for comment in comments.into_iter().chain([malformed]) {
        let program = "\nprogram p: begin output(\"Größe 漢\") end p.".as_bytes();
        let sandbox = Sandbox::with("prog", [&comment, program, &comment].concat());
        for run in [sandbox.tiny("prog"), sandbox.tinyc("run prog")] {
            assert_eq!(run.succeeds(), "Größe 漢\n");
        }
    }
    for (name, text) in ANSWERS {
        let bytes = with_bad_bytes(&text.replace('ï', "é"));
        let sandbox = Sandbox::with(name, &bytes);
        for run in [sandbox.tiny("").stdin(&bytes), sandbox.tinyc("run").arg(name)] {
            assert_eq!(run.succeeds(), "42\n");
        }
    }
}

fn bad_bytes_anywhere_else_get_one_error_at_their_place() {
    for (text, place) in [
        ("# é\nprint 1 ; café = 2 ;\nprint café ;", "2:14"),
        ("print 1 ;\nprinté(é1é+é2é)é;", "2:6"),
        ("# é\nprogram p: output 1; assign é := 2; output é end p.", "2:29"),
        ("program p: output 1 end p.\né", "2:1"),
        ("{ é } program p: begin output(1); output(\"# é {\"); output(\"é\") end p.", "1:45"),
        ("program p: begin output('é') end p.", "1:26"),
        ("program p: var né : integer; begin né := 1 end p.", "1:17"),
        ("; é\n(println 1) (val café 2)\n(println café)", "2:21"),
        ("(+é1é2)", "1:3"),
    ] {
        let bytes = with_bad_bytes(text);
        let sandbox = Sandbox::with("prog", &bytes);
        for command in ["check prog", "run prog", "--emit=ast prog", "--emit=parse-tree prog"] {
            assert_bad_bytes_at(sandbox.tinyc(command), &format!("prog:{place}"));
        }
        assert_bad_bytes_at(sandbox.tiny("prog"), &format!("prog:{place}"));
        assert_bad_bytes_at(sandbox.tiny("").stdin(&bytes), &format!("<stdin>:{place}"));
    }
}

fn every_other_reader_tells_comments_from_the_rest() {
    let sandbox = Sandbox::with("main.imp", "(use lib.imp)");
    sandbox.write("words.grammar", "skip /\\s+|#.*/\nWORD = /[^\\s#]+/\n%%\nS -> WORD ;");
    sandbox.write("source", "7");
    let ir = "; é\n@s = constant [2 x i8] c\";@@\" ; é\ndeclare void @tiny_print(i64)\n\
              define i32 @main() { call void @tiny_print(i64 7) ret i32 0 }";
    let grammar = "# é\n/* é */ N = /[7#@@]/ # é\n%%\nS -> N ;";
    // Each text is read with a `7` in place of `@@`, and then with a bad byte.
    for (name, text, command, output, place) in [
        ("lib.imp", "; é\n@@ ; é", "tiny main.imp", "7\n", "2:1"),
        ("lib.imp", "; é\n@@ ; é", "tinyc run main.imp", "7\n", "2:1"),
        ("p.stack", "# é\nlit @@#é\nprint\nstop", "tiny p.stack", "7\n", "2:5"),
        ("p.ll", ir, "tinyc run p.ll", "7\n", "2:27"),
        ("p.grammar", grammar, "tinyc translate p.grammar source", "7(0)\n", "2:17"),
        ("text", "# é\na@@ # é", "tinyc translate words.grammar text", "a7(0)\n", "2:2"),
    ] {
        let run = || match command.split_once(' ').unwrap() {
            ("tiny", arguments) => sandbox.tiny(arguments),
            (_, arguments) => sandbox.tinyc(arguments),
        };
        sandbox.write(name, with_bad_bytes(&text.replace("@@", "7")));
        assert_eq!(run().succeeds(), output);
        sandbox.write(name, with_bad_bytes(&text.replace("@@", "é")));
        assert_bad_bytes_at(run(), &format!("{name}:{place}"));
    }
}

fn a_replacement_character_that_was_typed_is_text() {
    let beside_bad_byte = b"{ \xE9 } program p: begin output(\"\xEF\xBF\xBD\") end p. # \xE9";
    assert_eq!(Sandbox::with("p", beside_bad_byte).tiny("p").succeeds(), "\u{FFFD}\n");
    let sandbox = Sandbox::with("prog", "program p: begin output(\"\u{FFFD}\x1B[1m\") end p.");
    assert_eq!(sandbox.tiny("prog").succeeds(), "\u{FFFD}\x1B[1m\n");
}

fn half_a_surrogate_pair_is_a_bad_byte() {
    let saved = |text: &str| {
        let units = text.encode_utf16().map(|unit| if unit == 0xE9 { 0xD83D } else { unit });
        Sandbox::with("prog", Vec::from_iter(units.flat_map(u16::to_le_bytes)))
    };
    assert_eq!(saved("\u{FEFF}#é\r\nprint 7 ;").tiny("prog").succeeds(), "7\n");
    assert_bad_bytes_at(saved("\u{FEFF}#é\r\nprint é ;").tiny("prog"), "prog:2:7");
}

fn a_form_that_cannot_be_read_gets_one_error() {
    for (name, text) in ANSWERS {
        let utf32 =
            format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        for (bytes, cause) in [
            (utf16(text, u16::to_le_bytes), "save it as UTF-8"),
            (utf32, "save it as UTF-8"),
            ((1..=255).cycle().take(5_000).collect(), "UTF-8"),
            (format!("{text}\x1A").into(), "U+001A is a control code"),
            (text.replace(' ', " \x1B[1;32m").into(), "U+001B is a control code"),
            (text.replace('\n', "\u{2028}").into(), "U+2028 ends no line"),
        ] {
            let sandbox = Sandbox::with(name, bytes);
            for command in [sandbox.tiny(""), sandbox.tinyc("")] {
                assert_one_error(command.arg(name), "", cause);
            }
        }
    }
}

fn a_typographic_minus_is_named() {
    for (name, text) in ANSWERS {
        let sandbox = Sandbox::with(name, text.replacen("21", "−21", 1));
        sandbox.tinyc("check").arg(name).exits(1, &["U+2212", "`-`"]);
    }
}

fn a_space_that_llvm_does_not_know_is_named() {
    for (name, text) in [
        ("p.ll", "define i32 @main() {\n  ret\u{A0}i32 0\n}\n"),
        ("p.s", ".globl main\nmain:\n  xorl\u{A0}%eax, %eax\n  retq\n"),
    ] {
        Sandbox::with(name, text).tinyc("run").arg(name).exits(1, &["this line has U+00A0"]);
        Sandbox::with(name, text.replace('\u{A0}', " ")).tinyc("run").arg(name).succeeds();
    }
}

fn blank_assembly_is_no_empty_program() {
    for text in ["", "\n# made by my compiler\n"] {
        Sandbox::with("p.s", text).tinyc("run p.s").exits(1, &["offers no `main`"]);
    }
    assert_eq!(Sandbox::with("p.s", "print 7 ;").tinyc("run p.s").succeeds(), "7\n");
}
