//! This module turns bytes, as people's editors save them, into text with `\n` line ends.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::load::Cause;

/// Reads UTF-8, UTF-16 with a byte-order mark, and anything else as Windows-1252.
pub fn decode(bytes: Vec<u8>) -> Result<String, Cause> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(Cause::Utf32);
    }
    let mut text = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => mostly_utf8(&bytes[mark..]),
        Some((encoding, mark)) => decode_as(encoding, &bytes[mark..]),
        None => String::from_utf8(bytes)
            .unwrap_or_else(|error| decode_as(WINDOWS_1252, error.as_bytes())),
    };
    if contains(&text, b'\0') {
        return Err(if is_unmarked_utf16(&text) { Cause::UnmarkedUtf16 } else { Cause::Binary });
    }
    if text.starts_with("{\\rtf") {
        return Err(Cause::RichText);
    }
    if contains(&text, b'\x1B') {
        text = without_colours(&text);
    }
    if is_mostly_control_codes(&text) {
        return Err(Cause::Binary);
    }
    // Old Windows tools end a file with Ctrl-Z, and an editor may add a line end after it.
    if let Some(before) = text.trim_ascii_end().strip_suffix('\x1A') {
        text.truncate(before.trim_end_matches('\x1A').len());
    }
    Ok(with_line_feeds(text))
}

fn with_line_feeds(mut text: String) -> String {
    if contains(&text, b'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // A word processor may end every line with one of Unicode's separators. Then the first comment
    // would swallow the program. Among other line ends they stay spaces, as editors show them.
    if !contains(text.trim_end(), b'\n') && !text.is_ascii() {
        text = text.replace(['\u{2028}', '\u{2029}'], "\n");
    }
    text
}

/// This is several times as fast as `str::contains`, and every source is searched three times.
fn contains(text: &str, byte: u8) -> bool {
    memchr::memchr(byte, text.as_bytes()).is_some()
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// The mark says that the text is UTF-8, so a stray byte must not change how the rest is read.
fn mostly_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &decode_as(WINDOWS_1252, chunk.invalid())]);
    }
    text
}

/// Text that a highlighter wrote for a terminal has codes such as `ESC [1;32m` in it.
fn without_colours(text: &str) -> String {
    const START: &str = "\x1B[";
    let mut parts = text.split(START);
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.trim_start_matches(|c| matches!(c, '0'..='9' | ';')).strip_prefix('m') {
            Some(rest) => plain.push_str(rest),
            None => plain.extend([START, part]),
        }
    }
    plain
}

/// This many characters are looked at to tell what kind of file it is.
const SAMPLE: usize = 512;

/// ASCII in UTF-16 has a zero in every second byte, and never two in a row.
fn is_unmarked_utf16(text: &str) -> bool {
    let sample: Vec<bool> = text.chars().take(SAMPLE).map(|c| c == '\0').collect();
    let zeros = sample.iter().filter(|&&zero| zero).count();
    zeros * 5 >= sample.len() * 2 && !sample.windows(2).any(|pair| pair[0] && pair[1])
}

fn is_mostly_control_codes(text: &str) -> bool {
    let is_code = |c: &char| c.is_control() && !c.is_whitespace();
    let codes = text.chars().take(SAMPLE).filter(is_code).count();
    codes >= 8 && codes * 16 > text.len().min(SAMPLE)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], expected: &str) {
        assert_eq!(decode(bytes.to_vec()).unwrap(), expected);
    }

    #[test]
    fn encodings_give_the_same_text() {
        check("é\n".as_bytes(), "é\n");
        check("\u{FEFF}é\n".as_bytes(), "é\n");
        check(b"\xFF\xFE\xE9\0\n\0", "é\n");
        check(b"\xFE\xFF\0\xE9\0\n", "é\n");
        check(b"\xE9\n\x1A", "é\n");
        check(b"\xE9\n\x1A\r\n", "é\n");
        check(b"\xEF\xBB\xBF\xC3\xA9 \xE9", "é é");
    }

    #[test]
    fn line_ends_become_line_feeds() {
        check(b"a\r\nb\rc\n", "a\nb\nc\n");
        check("a\u{2028}b\u{2029}c\n".as_bytes(), "a\nb\nc\n");
        check("a\u{2028}b\nc".as_bytes(), "a\u{2028}b\nc");
    }

    #[test]
    fn refusals_name_the_cause() {
        let refusal = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err();
        assert!(matches!(refusal(b"\x7FELF\x02\x01\x01\0\0\0"), Cause::Binary));
        assert!(matches!(refusal(&[1; 64]), Cause::Binary));
        assert!(matches!(refusal(b"x\0=\0 \0"), Cause::UnmarkedUtf16));
        assert!(matches!(refusal(b"\xFF\xFE\0\0x\0\0\0"), Cause::Utf32));
    }
}
