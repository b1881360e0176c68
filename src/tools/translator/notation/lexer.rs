//! The lexer for grammar files.

use super::ast::Word;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::Cursor;
use crate::tools::translator::errors::{Fallible, notation as errors};
use crate::tools::translator::name::intern;

#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: Kind,
    pub word: Word,
    pub starts_line: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    Quoted,
    Pattern,
    Mark,
    /// `%%`, or the end of the file.
    EndOfPart,
}

/// Punctuation and operators. Each comes before its prefixes, so that the longest matches.
const MARKS: [&str; 23] = [
    "->", "=>", "**", "<=", ">=", "<>", "<", ">", "=", "(", ")", "|", "?", "*", "+", "-", "/", ";",
    ":", ",", ".", "↑", "↓",
];

/// Other spellings, each with the mark that it means.
const SYNONYMS: [(&str, &str); 7] =
    [("→", "->"), ("⇒", "=>"), ("==", "="), ("!=", "<>"), ("≠", "<>"), ("≤", "<="), ("≥", ">=")];

/// Grammars are often copied from typeset handouts, whose quotes are curly.
const CURLY_QUOTES: [&str; 2] = ["‘’", "“”"];

/// The lexemes of the file. The last is always an `EndOfPart`.
pub fn lexemes(file: &SourceFile, diagnostics: &mut Diagnostics) -> Vec<Lexeme> {
    let mut lexemes: Vec<Lexeme> = Vec::new();
    scan(file, |span, scanned| match scanned {
        Ok((kind, text)) => {
            let last_line = lexemes.last().map(|last| file.line(last.word.span.end));
            let starts_line = last_line != Some(file.line(span.start));
            lexemes.push(Lexeme { kind, word: Word { text: intern(text), span }, starts_line });
        }
        Err(error) => diagnostics.error(|| *error),
    });
    lexemes
}

/// The spans of all that is neither space nor a comment.
pub fn spans(file: &SourceFile) -> Vec<Span> {
    let mut spans = Vec::new();
    scan(file, |span, _| spans.extend((span.start < span.end).then_some(span)));
    spans
}

/// Visits each lexeme and each error. After an error, the rest of the line is skipped.
fn scan(file: &SourceFile, mut visit: impl FnMut(Span, Fallible<(Kind, &str)>)) {
    let mut lexer = Lexer { cursor: Cursor::new(file), is_first_part: true };
    loop {
        lexer.cursor.skip_space_and_comments(b'#');
        let start = lexer.cursor.offset();
        let is_end = lexer.cursor.rest().is_empty();
        let Some(scanned) = lexer.next().transpose() else { continue };
        let span = lexer.cursor.span_from(start);
        if scanned.is_err() {
            lexer.cursor.skip_line();
        }
        visit(span, scanned);
        if is_end {
            return;
        }
    }
}

struct Lexer<'a> {
    cursor: Cursor<'a>,
    /// Only there does `/` start a pattern.
    is_first_part: bool,
}

impl<'a> Lexer<'a> {
    /// Takes a lexeme, or a comment in the style of yacc.
    fn next(&mut self) -> Fallible<Option<(Kind, &'a str)>> {
        let (start, rest) = (self.cursor.offset(), self.cursor.rest());
        let Some(first) = rest.chars().next() else { return Ok(Some((Kind::EndOfPart, ""))) };
        if self.take("/*") {
            let opener = self.cursor.span_from(start);
            return match self.cursor.skip_past("*/") {
                true => Ok(None),
                false => Err(errors::unclosed("comment", opener).into()),
            };
        }
        Ok(Some(match first {
            _ if self.take("//") => {
                return Err(errors::comment(self.cursor.span_from(start)).into());
            }
            _ if self.take("%%") => {
                self.is_first_part = false;
                (Kind::EndOfPart, "%%")
            }
            '/' if self.is_first_part => (Kind::Pattern, self.pattern()?),
            '\'' | '"' | '‘' | '’' | '“' | '”' => (Kind::Quoted, self.quoted(first)?),
            '0'..='9' => (Kind::Number, self.number()),
            _ if first.is_alphabetic() || first == '_' => (Kind::Name, self.name()),
            _ => (Kind::Mark, self.mark(first)?),
        }))
    }

    fn mark(&mut self, first: char) -> Fallible<&'static str> {
        let start = self.cursor.offset();
        let mut spellings = SYNONYMS.into_iter().chain(MARKS.map(|mark| (mark, mark)));
        if let Some((_, mark)) = spellings.find(|(spelling, _)| self.take(spelling)) {
            return Ok(mark);
        }
        self.cursor.take_character();
        Err(errors::stray(self.cursor.span_from(start), first).into())
    }

    fn name(&mut self) -> &'a str {
        self.cursor.take_characters_while(|it| it.is_alphanumeric() || it == '_')
    }

    fn number(&mut self) -> &'a str {
        let rest = self.cursor.rest();
        let mut length = self.cursor.take_while(|byte| byte.is_ascii_digit()).len();
        if matches!(self.cursor.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) {
            self.cursor.skip_byte();
            length += 1 + self.cursor.take_while(|byte| byte.is_ascii_digit()).len();
        }
        &rest[..length]
    }

    /// A text has no escapes, so `'\'` is a backslash.
    fn quoted(&mut self, opener: char) -> Fallible<&'a str> {
        let pair = CURLY_QUOTES.into_iter().find(|pair| pair.contains(opener)).unwrap_or_default();
        self.delimited(errors::unclosed_text, |next| next == opener || pair.contains(next))
    }

    /// A slash ends a pattern, unless it follows a backslash or stands in brackets.
    fn pattern(&mut self) -> Fallible<&'a str> {
        let (mut is_escaped, mut is_in_class) = (false, false);
        let line = self.cursor.rest()[1..].lines().next().unwrap_or_default();
        // With a `[` that is never closed, the message about the bracket is the helpful one.
        let has_classes = line.contains(']');
        self.delimited(errors::unclosed_pattern, |next| {
            match next {
                _ if is_escaped => is_escaped = false,
                '\\' => is_escaped = true,
                '[' | ']' => is_in_class = has_classes && next == '[',
                _ => return next == '/' && !is_in_class,
            }
            false
        })
    }

    /// Takes an opening character, and the rest of the line up to the one that closes it.
    fn delimited(
        &mut self,
        unclosed: fn(Span) -> Diagnostic,
        mut closes: impl FnMut(char) -> bool,
    ) -> Fallible<&'a str> {
        let start = self.cursor.offset();
        self.cursor.take_character();
        let (opener, rest) = (self.cursor.span_from(start), self.cursor.rest());
        let is_stop = |next: char| next.is_control() && next != '\t';
        match rest.char_indices().find(|&(_, next)| is_stop(next) || closes(next)) {
            Some((length, closer)) if !is_stop(closer) => {
                self.take(&rest[..length + closer.len_utf8()]);
                Ok(&rest[..length])
            }
            _ => Err(unclosed(opener).into()),
        }
    }

    fn take(&mut self, text: &str) -> bool {
        self.cursor.rest().starts_with(text) && self.cursor.skip_past(text)
    }
}
