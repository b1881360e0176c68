//! Source files as people really save them give the clean file's result, or name the cause.

use crate::harness::{Test, tests};
use crate::support::Sandbox;
use crate::support::samples::{ANSWERS, WRONG};

pub fn tests() -> Vec<Test> {
    tests![
        every_form_gives_the_same_result,
        every_form_gives_the_same_place_for_a_mistake,
        a_form_that_cannot_be_read_is_named,
        a_typographic_minus_is_named,
    ]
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
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&text.replace(' ', "\u{A0}")).0.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("line separators", text.replace('\n', "\u{2028}").into()),
        ("no final line end", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1A").into()),
        ("a mark on every line", text.replace('\n', "\u{FEFF}\n").into()),
        ("colour codes", format!("\x1B[1;32m{}", text.replace(' ', "\x1B[m ")).into()),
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

fn a_form_that_cannot_be_read_is_named() {
    for (name, text) in ANSWERS {
        let utf32 =
            format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        let rich_text = format!("{{\\rtf1\\ansi {text}}}").into();
        for (bytes, cause) in
            [(utf16(text, u16::to_le_bytes), "UTF-16"), (utf32, "UTF-32"), (rich_text, "RTF")]
        {
            let sandbox = Sandbox::with(name, bytes);
            for command in [sandbox.tiny(""), sandbox.tinyc("")] {
                command.arg(name).exits(1, &[name, cause, "save it as UTF-8"]);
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
