//! Turning the bytes of a file into text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::UTF_8;

use super::load::Cause;

pub struct Decoded {
    pub text: String,
    /// Some bytes were no character, and U+FFFD stands in their place.
    pub is_lossy: bool,
}

/// Reads UTF-8, or UTF-16 if a byte-order mark says so.
pub fn decode(bytes: &[u8]) -> Result<Decoded, Cause> {
    let (mut text, _, is_lossy) = UTF_8.decode(bytes);
    let contains = |text: &str, byte| memchr::memchr(byte, text.as_bytes()).is_some();
    if contains(&text, b'\0') {
        // The second mark is that of the wrapper which Apple's tools put around bitcode.
        let is_bitcode =
            matches!(bytes, [b'B', b'C', 0xC0, 0xDE, ..] | [0xDE, 0xC0, 0x17, 0x0B, ..]);
        return Err(if is_bitcode { Cause::Bitcode } else { Cause::Binary });
    }
    if contains(&text, b'\r') {
        text = Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"));
    }
    Ok(Decoded { text: text.into_owned(), is_lossy })
}
