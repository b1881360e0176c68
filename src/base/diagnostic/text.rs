//! The pieces of messages. Program text is made safe here before it is shown to the user.

/// Replaces control codes and direction overrides, which could otherwise control the user's
/// terminal.
pub fn printable(character: char) -> char {
    match character {
        '\t' => '\t',
        _ if character.is_whitespace() => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Returns the first `limit` characters in printable form, and an ellipsis if there are more.
pub fn clip(mut characters: impl Iterator<Item = char>, limit: usize) -> String {
    let mut text: String = characters.by_ref().take(limit).map(printable).collect();
    text.extend(characters.next().map(|_| '…'));
    text
}

/// Puts program text in backticks for use in a message, and cuts it short if it is long.
pub fn quote(text: &str) -> String {
    const MAX_CHARACTERS: usize = 60;
    format!("`{}`", clip(text.chars(), MAX_CHARACTERS))
}

/// Cuts short each name in a message that is longer than even a file's name can be.
pub(super) fn clip_names(message: impl Into<String>) -> String {
    const MAX_CHARACTERS: usize = 255;
    let (mut clipped, mut length) = (String::new(), 0);
    for character in message.into().chars() {
        length = if character.is_alphanumeric() || character == '_' { length + 1 } else { 0 };
        if length <= MAX_CHARACTERS {
            clipped.push(character);
        } else if length == MAX_CHARACTERS + 1 {
            clipped.push('…');
        }
    }
    clipped
}

/// Writes a count with its noun, as in "1 step" and "2 steps".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
