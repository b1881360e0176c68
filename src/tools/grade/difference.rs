//! Comparing a tool's output with the right one.

use serde::Serialize;

/// A report shows this many characters of a line.
pub const SHOWN_CHARACTERS: usize = 120;

/// The first line in which two outputs differ. An output that has ended has `None` there.
#[derive(Clone, Serialize)]
pub struct Difference {
    pub line: usize,
    pub expected: Option<String>,
    pub actual: Option<String>,
    /// The two outputs, taken whole, differ in nothing but white space.
    #[serde(skip)]
    pub is_white_space: bool,
}

impl Difference {
    pub fn first(expected: &[u8], actual: &[u8]) -> Option<Difference> {
        let ink = |text| lines(text).flatten().filter(|byte| !byte.is_ascii_whitespace());
        let is_white_space = ink(expected).eq(ink(actual));

        let (mut expected, mut actual) = (lines(expected), lines(actual));
        let pairs = std::iter::repeat_with(|| (expected.next(), actual.next()));
        let mut pairs = pairs.take_while(|pair| *pair != (None, None)).enumerate();
        let (index, (expected, actual)) = pairs.find(|(_, (one, other))| one != other)?;

        // A long line is shown from just before the difference.
        let bytes = std::iter::zip(expected.unwrap_or_default(), actual.unwrap_or_default());
        let same = bytes.take_while(|(one, other)| one == other).count();
        let skipped = same.saturating_sub(SHOWN_CHARACTERS / 2);
        let shown = |line: &[u8]| {
            let end = line.len().min(skipped + SHOWN_CHARACTERS);
            let mark = |is_cut| if is_cut { "…" } else { "" };
            let text = String::from_utf8_lossy(&line[skipped..end]);
            format!("{}{text}{}", mark(skipped > 0), mark(end < line.len()))
        };
        let (expected, actual) = (expected.map(shown), actual.map(shown));
        Some(Difference { line: index + 1, expected, actual, is_white_space })
    }
}

/// Splits at LF, CRLF and CR. The last line need not end, and a byte-order mark is dropped.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let text = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text);
    text.split_inclusive(|&byte| byte == b'\n').flat_map(|line| {
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r')
    })
}

/// Cuts off the blank lines at the end. The last line that is not blank keeps its spaces.
pub fn without_blank_end(text: &[u8]) -> &[u8] {
    let ink = text.trim_ascii_end().len();
    let spaces = text[ink..].iter().take_while(|byte| !b"\r\n".contains(byte)).count();
    if ink == 0 { &[] } else { &text[..ink + spaces] }
}
