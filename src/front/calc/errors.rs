//! The calculator's diagnostic codes, and the errors of its lexer and its checker.

use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::common::scan::{Cursor, is_name_like};

pub const UNEXPECTED_TOKEN: Code = Code::Error(101);
pub const MISSING_SEMICOLON: Code = Code::Error(102);
pub const MISSING_PARENTHESES: Code = Code::Error(103);
pub const UNBALANCED_PARENTHESES: Code = Code::Error(104);
pub const UNKNOWN_OPERATOR: Code = Code::Error(105);
pub const BAD_NAME: Code = Code::Error(106);
pub const BAD_NUMBER: Code = Code::Error(107);
const UNDEFINED_VARIABLE: Code = Code::Error(108);
const UNUSED_VALUE: Code = Code::Warning(101);

pub fn bad_name(file: &SourceFile, span: Span, name: &str) -> Diagnostic {
    let diagnostic = Diagnostic::new(BAD_NAME, format!("{} is not a valid name", quote(name)))
        .label(span, "a name has only the letters a to z and A to Z");
    match letters_only(name).as_str() {
        "" | "print" | "input" => diagnostic,
        letters => {
            let (uses, renamed) = renamed(file, span, letters);
            let advice = format!("rename it to {}, here and wherever it is used", quote(letters));
            diagnostic.repair(advice, uses, renamed)
        }
    }
}

pub fn missing_spaces(tokens: Span, line: Span, text: &str) -> Diagnostic {
    let wanted = "the handout's grammar wants a space between any two tokens";
    let diagnostic = common::not_strict(tokens, "tokens that touch", wanted);
    diagnostic.repair("add spaces", line, spaced(text))
}

/// `target` is the variable in its first assignment, which has not finished at the place of `used`.
pub fn used_too_early(used: Span, name: &str, target: Span) -> Diagnostic {
    let message = format!("{} is used before it is defined", quote(name));
    let diagnostic =
        Diagnostic::new(UNDEFINED_VARIABLE, message).label(used, "it has no value yet");
    if target.start < used.start {
        diagnostic
            .label(target, "it gets one only after the right side is computed")
            .help("give it a starting value in an earlier statement")
    } else {
        diagnostic
            .label(target, "it is first assigned here")
            .help("statements run from top to bottom, so move the assignment above the use")
    }
}

pub fn never_assigned(used: Span, name: &str, similar: Option<&str>) -> Diagnostic {
    let diagnostic = Diagnostic::new(UNDEFINED_VARIABLE, format!("{} is not defined", quote(name)))
        .label(used, "no statement assigns it")
        .help("assign it a value first");
    common::did_you_mean(diagnostic, used, similar)
}

pub fn unused_value(target: Span, name: &str, replaced_at: Option<Span>) -> Diagnostic {
    let message = format!("the value assigned to {} is never used", quote(name));
    let diagnostic = Diagnostic::new(UNUSED_VALUE, message).label(target, "assigned here");
    match replaced_at {
        Some(span) => diagnostic.label(span, "and replaced here before any use"),
        None => diagnostic,
    }
}

/// Rewrites a name with letters alone: `x1` becomes `xOne`, and `my_sum` becomes `mySum`.
fn letters_only(name: &str) -> String {
    const DIGITS: [&str; 10] =
        ["Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
    let mut letters = String::new();
    let mut starts_word = false;
    for character in name.chars() {
        match character {
            '0'..='9' => letters += DIGITS[character as usize - '0' as usize],
            'a'..='z' if starts_word => letters.push(character.to_ascii_uppercase()),
            'a'..='z' | 'A'..='Z' => letters.push(character),
            _ => {}
        }
        starts_word = character == '_' && !letters.is_empty();
    }
    letters
}

/// Gives the text from the name at `first` to its last use nearby, and that text with the name
/// changed to `new`.
fn renamed(file: &SourceFile, first: Span, new: &str) -> (Span, String) {
    const NEARBY_BYTES: u32 = 10_000;
    let mut cursor = Cursor::at(file, first.end);
    let mut uses = first;
    let mut text = new.to_owned();
    while cursor.peek().is_some() && cursor.offset() - first.end < NEARBY_BYTES {
        cursor.take_characters_while(|next| !is_name_like(next));
        let start = cursor.offset();
        if cursor.take_characters_while(is_name_like) == file.slice(first) {
            text.extend([file.slice(Span::new(uses.end, start)), new]);
            uses.end = cursor.offset();
        }
    }
    (uses, text)
}

/// Rewrites a line with one space between its tokens.
fn spaced(line: &str) -> String {
    let (code, comment) = line.split_at(line.find('#').unwrap_or(line.len()));
    let mut padded = String::new();
    for character in code.chars() {
        match character {
            '(' | ')' | ';' | '=' | '+' | '*' => padded.extend([' ', character, ' ']),
            _ => padded.push(character),
        }
    }
    let words = padded.split_whitespace().chain(Some(comment).filter(|text| !text.is_empty()));
    words.collect::<Vec<_>>().join(" ")
}
