//! What every lexer is made of: tokens, a cursor over text, and the characters that only look like
//! ASCII ones.

use super::view::{Class, Lexeme};
use crate::base::runtime::is_space;
use crate::base::source::{SourceFile, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// A parser sees its lexer only through this trait.
pub trait TokenSource: Sized {
    type Kind: Copy + Eq;
    /// At the end of the file, an empty token of this kind is given again and again.
    const END: Self::Kind;

    fn next_token(&mut self) -> Token<Self::Kind>;

    /// Gives all the remaining tokens, for the views.
    fn lexemes(mut self, class: fn(Self::Kind) -> Class) -> Vec<Lexeme> {
        let tokens = std::iter::repeat_with(|| self.next_token());
        let tokens = tokens.take_while(|token| token.kind != Self::END);
        tokens.map(|token| Lexeme { class: class(token.kind), span: token.span }).collect()
    }
}

#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    /// `text` starts at this offset in the sources.
    base: u32,
    next: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(file: &'a SourceFile) -> Cursor<'a> {
        Cursor { text: file.text(), base: file.span().start, next: 0 }
    }

    /// Makes a cursor that stands at `offset`.
    pub fn at(file: &'a SourceFile, offset: u32) -> Cursor<'a> {
        Cursor { next: (offset - file.span().start) as usize, ..Cursor::new(file) }
    }

    /// Makes a cursor over text that is in no file, so its spans count from 0.
    pub fn detached(text: &'a str) -> Cursor<'a> {
        Cursor { text, base: 0, next: 0 }
    }

    pub fn offset(&self) -> u32 {
        self.base + self.next as u32
    }

    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.offset())
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.next..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.next).copied()
    }

    pub fn take_character(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.next += character.len_utf8();
        Some(character)
    }

    /// Steps over the ASCII character that `peek` gave.
    pub fn skip_byte(&mut self) {
        self.next += 1;
    }

    /// Takes the ASCII character `byte` if it is next, and says whether it was.
    pub fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.next += usize::from(is_next);
        is_next
    }

    /// Takes the bytes that `wanted` accepts. It must accept either all the bytes beyond ASCII or
    /// none of them, so that no character is cut in two.
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let start = self.next;
        while self.peek().is_some_and(&wanted) {
            self.next += 1;
        }
        &self.text[start..self.next]
    }

    pub fn take_characters_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|character| !wanted(character)).unwrap_or(rest.len());
        self.next += length;
        &rest[..length]
    }

    /// Skips white space. Nearly all of it is ASCII, which is faster to read byte by byte.
    #[inline]
    pub fn skip_space(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t'..=b'\r')) {
            self.next += 1;
        }
        if self.peek().is_some_and(|byte| !byte.is_ascii()) {
            self.take_characters_while(is_space);
        }
    }

    /// Skips to just before the end of the line.
    pub fn skip_line(&mut self) {
        let rest = self.rest().as_bytes();
        self.next += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    /// Skips a first line that starts with `#!`, which tells a shell how to run the file.
    pub fn skip_interpreter_line(&mut self) {
        if self.next == 0 && self.text.starts_with("#!") {
            self.skip_line();
        }
    }

    /// Skips to just after `mark` and says that it was found, or else skips all the rest.
    pub fn skip_past(&mut self, mark: &str) -> bool {
        let found = self.rest().find(mark);
        self.next = found.map_or(self.text.len(), |at| self.next + at + mark.len());
        found.is_some()
    }

    pub fn skip_space_and_comments(&mut self, comment_mark: u8) {
        self.skip_space();
        while self.peek() == Some(comment_mark) {
            self.skip_line();
            self.skip_space();
        }
    }
}

/// A look-alike is a character that word processors and other keyboards put in place of an ASCII
/// one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookAlike {
    pub found: char,
    pub description: &'static str,
    pub meant: char,
}

impl LookAlike {
    /// Finds the first look-alike in `text`, which starts at the offset `start`.
    pub fn first_in(text: &str, start: u32) -> Option<(Span, LookAlike)> {
        text.char_indices().find_map(|(at, found)| {
            let start = start + at as u32;
            Some((Span::new(start, start + found.len_utf8() as u32), LookAlike::of(found)?))
        })
    }

    pub fn of(found: char) -> Option<LookAlike> {
        const FULLWIDTH_OFFSET: u32 = 0xFEE0;
        let (description, meant) = match found {
            '\u{2212}' => ("a minus sign from typesetting", '-'),
            '\u{2010}' | '\u{2011}' | '\u{AD}' => ("a hyphen from typesetting", '-'),
            '\u{2012}'..='\u{2015}' => ("a dash", '-'),
            '\u{D7}' | '\u{B7}' | '\u{22C5}' => ("a multiplication sign", '*'),
            '\u{2217}' => ("an asterisk from typesetting", '*'),
            '\u{F7}' | '\u{2215}' | '\u{2044}' => ("a division sign", '/'),
            '\u{37E}' => ("a Greek question mark", ';'),
            '\u{2236}' => ("a ratio sign", ':'),
            '\u{3002}' => ("an ideographic full stop", '.'),
            '\u{2018}' | '\u{2019}' => ("a curly quote", '\''),
            '\u{201C}' | '\u{201D}' => ("a curly quote", '"'),
            '\u{FF01}'..='\u{FF5E}' => {
                ("a full-width character", char::from_u32(u32::from(found) - FULLWIDTH_OFFSET)?)
            }
            _ => return None,
        };
        Some(LookAlike { found, description, meant })
    }
}

/// Says whether a word is decimal digits, with or without a sign.
pub fn is_integer(word: &str) -> bool {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// Says whether a person could have meant the character as part of a name.
pub fn is_name_like(character: char) -> bool {
    (character.is_alphanumeric() || character == '_') && LookAlike::of(character).is_none()
}

/// Joins the lines of `text`, and leaves out the comments that `#` starts.
pub fn without_comments(text: &str) -> String {
    text.lines().filter_map(|line| line.split('#').next()).collect()
}
