//! What is not plain text does no harm in a comment. Anywhere else the file must be saved again,
//! and all its other errors may be due to that, so it gets one error and is not parsed.
//!
//! Only a lexer knows where the comments are. So each check takes a way to get the file's tokens,
//! which it uses only if the file has something suspect in it.

use super::scan::Cursor;
use crate::base::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::base::runtime::is_space;
use crate::base::source::{SourceFile, Span};

const NOT_TEXT: Code = Code::Error(7);

/// Word processors may end lines with these. Here they are only spaces.
const SEPARATORS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Reports the first place that is not plain text, and gives `None` if there is one.
pub fn check(
    file: &SourceFile,
    tokens: impl Fn() -> Vec<Span>,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let Some(error) = error(file, tokens) else { return Some(()) };
    diagnostics.error(|| error);
    None
}

pub fn error(file: &SourceFile, tokens: impl Fn() -> Vec<Span>) -> Option<Diagnostic> {
    misread(file, &tokens).or_else(|| control_code(file, &tokens))
}

/// The part of [`error`] for a language in which any character may start a token.
pub fn misread(file: &SourceFile, tokens: impl Fn() -> Vec<Span>) -> Option<Diagnostic> {
    bad_bytes(file, &tokens).or_else(|| endless_comment(file, &tokens))
}

/// LLVM knows only ASCII's spaces, and text from a page or a slide may have others that look the
/// same. This names one that is on the line of LLVM's error.
pub fn blame_space(error: Diagnostic, file: &SourceFile) -> Diagnostic {
    let line = error.span().and_then(|span| file.line_span(file.line_of(span)?));
    let is_strange = |character: &char| is_space(*character) && !character.is_ascii();
    match line.and_then(|line| file.slice(line).chars().find(is_strange)).map(u32::from) {
        Some(code) => error.help(format!("this line has U+{code:04X}; type a plain space for it")),
        None => error,
    }
}

/// Stands in for the lexer of a language whose comments run from `comment_mark` to the end of the
/// line, or lie in `/* */`.
pub fn words(file: &SourceFile, comment_mark: u8) -> Vec<Span> {
    let mut cursor = Cursor::new(file);
    let mut words = Vec::new();
    loop {
        cursor.skip_space_and_comments(comment_mark);
        let start = cursor.offset();
        match cursor.take_character() {
            None => return words,
            Some('/') if cursor.take(b'*') && cursor.skip_past("*/") => continue,
            Some('"') => _ = cursor.skip_past("\""),
            Some(_) => _ = cursor.take_while(|byte| byte.is_ascii_alphanumeric()),
        }
        words.push(cursor.span_from(start));
    }
}

fn bad_bytes(file: &SourceFile, tokens: impl Fn() -> Vec<Span>) -> Option<Diagnostic> {
    let tokens = file.bad_bytes().next().map(|_| tokens())?;
    let is_in_token = |place: &Span| {
        let after = tokens.partition_point(|token| token.end <= place.start);
        tokens.get(after).is_some_and(|token| token.start <= place.start)
    };
    let place = file.bad_bytes().find(is_in_token)?;
    Some(
        Diagnostic::new(NOT_TEXT, "these bytes are not text; save the file as UTF-8")
            .label(place, "the first that are not in a comment")
            .help("an editor's \"Save as\" can choose the encoding, and `iconv` converts a file"),
    )
}

/// If every line ends in a separator, the first comment would swallow the rest in silence.
fn endless_comment(file: &SourceFile, tokens: impl Fn() -> Vec<Span>) -> Option<Diagnostic> {
    let text = file.text().trim_end();
    let tokens = (!text.contains('\n') && text.contains(SEPARATORS)).then(tokens)?;
    let mut cursor = Cursor::at(file, tokens.last().map_or(file.span().start, |last| last.end));
    cursor.skip_space();
    let (at, found) = cursor.rest().trim_end_matches(is_space).match_indices(SEPARATORS).next()?;
    let start = cursor.offset() + at as u32;
    let place = Span::new(start, start + found.len() as u32);
    let message = format!("{} ends no line; save the file with LF line ends", code(file, place));
    Some(Diagnostic::new(NOT_TEXT, message).label(place, "the comment runs on past this"))
}

fn control_code(file: &SourceFile, tokens: impl Fn() -> Vec<Span>) -> Option<Diagnostic> {
    let is_code = |byte: u8| matches!(byte, ..b'\t' | 0x0E..b' ');
    // Unlike `any`, a fold has no early exit, so it is vectorized.
    let tokens = file.text().bytes().fold(false, |seen, it| seen | is_code(it)).then(tokens)?;
    let token = tokens.iter().find(|&&it| file.slice(it).bytes().next().is_some_and(is_code))?;
    let place = Span::new(token.start, token.start + 1);
    let message =
        format!("{} is a control code; save the file as plain UTF-8 text", code(file, place));
    Some(Diagnostic::new(NOT_TEXT, message).label(place, "an editor may not show it"))
}

fn code(file: &SourceFile, character: Span) -> String {
    format!("U+{:04X}", file.slice(character).chars().next().map_or(0, u32::from))
}
