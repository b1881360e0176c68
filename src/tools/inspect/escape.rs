//! This module escapes program text for each format. A name may hold any character, and must never
//! be taken for markup.

use crate::base::diagnostic::printable;

/// Replaces the characters that would control a terminal, or that XML forbids.
pub fn plain(text: &str) -> String {
    let shown = |character| match character {
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => printable(character),
    };
    text.chars().map(shown).collect()
}

/// Does what [`plain`] does, and cuts the text to at most `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    let mut starts = text.char_indices().map(|(start, _)| start).skip(limit - 1);
    match (starts.next(), starts.next()) {
        (Some(cut), Some(_)) => plain(&text[..cut]) + "…",
        _ => plain(text),
    }
}

/// Returns `text` as the label of a drawing, where it is cut if it is long.
pub fn label(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    shortened(text, MAX_CHARACTERS)
}

/// Escapes text for SVG and HTML, in an element or in an attribute with double quotes.
pub fn markup(text: &str) -> String {
    let text = plain(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Escapes text for a quoted label of Graphviz, which reads both backslashes and entities there.
pub fn dot(text: &str) -> String {
    plain(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_text_past_the_limit_is_shortened() {
        assert_eq!(shortened("éabc", 4), "éabc");
        assert_eq!(shortened("éabcd", 4), "éab…");
    }
}
