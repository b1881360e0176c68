//! Characters, in source text, input and output.

/// Accepts every Unicode space, and the invisible ones that come along when text is pasted.
pub fn is_space(character: char) -> bool {
    // The list is spelled out, because `char::is_whitespace` would bring its tables into every program.
    matches!(character,
        '\t'..='\r' | ' ' | '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200B}'
        | '\u{2028}' | '\u{2029}' | '\u{202F}' | '\u{205F}' | '\u{2060}' | '\u{3000}' | '\u{FEFF}')
}

/// Encodes any 21-bit code, a character or not. Returns the bytes and how many are used.
pub fn encode_utf8(code: u32) -> ([u8; 4], usize) {
    let lead = |marker: u8, shift: u32| marker | (code >> shift) as u8;
    let tail = |shift: u32| 0x80 | (code >> shift) as u8 & 0x3F;
    match code {
        0..0x80 => ([code as u8, 0, 0, 0], 1),
        0x80..0x800 => ([lead(0xC0, 6), tail(0), 0, 0], 2),
        0x800..0x1_0000 => ([lead(0xE0, 12), tail(6), tail(0), 0], 3),
        _ => ([lead(0xF0, 18), tail(12), tail(6), tail(0)], 4),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        for character in char::MIN..=char::MAX {
            assert!(is_space(character) || !character.is_whitespace(), "{character:?}");
            let (bytes, length) = encode_utf8(character.into());
            assert_eq!(&bytes[..length], character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}
