//! Escaping of program text for each output format. A name may hold any character, and must never
//! be taken for markup.

use crate::base::diagnostic::{clip, printable};

/// Replaces the characters that would control a terminal, or that XML forbids.
pub fn plain(text: &str) -> String {
    let shown = |character| match character {
        '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
        _ => printable(character),
    };
    text.chars().map(shown).collect()
}

/// Like [`plain`], but with an ellipsis in place of all after `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    plain(&clip(text.chars(), limit))
}

/// `text` as the label of a drawing, cut if it is long.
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
