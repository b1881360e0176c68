//! From characters to tokens. It also knows the tokens that people wrongly expect, such as `<`,
//! so that the parser can say what to write instead.

use rustc_hash::FxHashSet;

use super::ast::Operator;
use super::errors::syntax as errors;
use crate::base::diagnostic::Diagnostics;
use crate::base::runtime::is_space;
use crate::base::source::SourceFile;
use crate::front::common::errors as common;
use crate::front::common::scan::{self, Cursor, LookAlike, is_name_like};

pub type Token = scan::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Keyword(Keyword),
    Operator(Operator),
    Equals,
    /// `:=`
    Becomes,
    Colon,
    Semicolon,
    Dot,
    Open,
    Close,
    /// `<>` or `!=`, as other languages have.
    Unequal,
    /// Any other operator of other languages, such as `*`.
    Foreign,
    /// Text whose mistake has been reported.
    Error,
    /// The end of the file.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Program,
    End,
    Assign,
    Output,
    If,
    Then,
    Else,
    Fi,
    While,
    Do,
    Od,
    Not,
    Read,
}

impl Keyword {
    pub const ALL: [Keyword; 13] = {
        use Keyword::*;
        [Program, End, Assign, Output, If, Then, Else, Fi, While, Do, Od, Not, Read]
    };

    #[inline]
    pub fn spelt(word: &str) -> Option<Keyword> {
        Keyword::ALL.into_iter().find(|keyword| keyword.text() == word)
    }

    #[inline]
    pub fn text(self) -> &'static str {
        match self {
            Keyword::Program => "program",
            Keyword::End => "end",
            Keyword::Assign => "assign",
            Keyword::Output => "output",
            Keyword::If => "if",
            Keyword::Then => "then",
            Keyword::Else => "else",
            Keyword::Fi => "fi",
            Keyword::While => "while",
            Keyword::Do => "do",
            Keyword::Od => "od",
            Keyword::Not => "not",
            Keyword::Read => "read",
        }
    }
}

pub struct Lexer<'a> {
    pub file: &'a SourceFile,
    pub diagnostics: &'a mut Diagnostics,
    cursor: Cursor<'a>,
    strict: bool,
    reported_names: FxHashSet<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a SourceFile, strict: bool, diagnostics: &'a mut Diagnostics) -> Lexer<'a> {
        let (cursor, reported_names) = (Cursor::new(file), FxHashSet::default());
        Lexer { file, diagnostics, cursor, strict, reported_names }
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        loop {
            self.cursor.skip_space();
            let start = self.cursor.offset();
            if let Some(kind) = self.token_or_comment(start) {
                return Token { kind, span: self.cursor.span_from(start) };
            }
        }
    }

    /// Goes to the end of the file without looking at the rest.
    pub fn skip_rest(&mut self) {
        self.cursor.take_while(|_| true);
    }

    #[inline]
    fn token_or_comment(&mut self, start: u32) -> Option<Kind> {
        match self.cursor.peek() {
            None => Some(Kind::End),
            Some(b'a'..=b'z' | b'A'..=b'Z') => Some(self.word(start)),
            Some(b'0'..=b'9') => Some(self.number(start)),
            Some(b'_' | 0x80..) => self.unusual(start),
            Some(byte) => {
                self.cursor.skip_byte();
                self.symbol(byte.into(), start)
            }
        }
    }

    /// What `symbol`, which has just been taken, begins. A comment gives `None`.
    #[inline]
    fn symbol(&mut self, symbol: char, start: u32) -> Option<Kind> {
        Some(match symbol {
            ';' => Kind::Semicolon,
            '+' => Kind::Operator(Operator::Add),
            '-' => Kind::Operator(Operator::Subtract),
            ':' if self.take(b'=') => Kind::Becomes,
            ':' => Kind::Colon,
            '=' if self.take(b'=') => self.respelt(start, "=", Kind::Equals),
            '=' => Kind::Equals,
            '(' if self.take(b'*') => return self.foreign_block_comment(start, "*)"),
            '(' => Kind::Open,
            ')' => Kind::Close,
            '.' => Kind::Dot,
            '#' => return self.comment(start),
            _ => return self.foreign_symbol(symbol, start),
        })
    }

    #[inline]
    fn word(&mut self, start: u32) -> Kind {
        let word = self.cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if matches!(self.cursor.peek(), Some(0x80..)) && self.bad_name(start) {
            return Kind::Name;
        }
        Keyword::spelt(word).map_or(Kind::Name, Kind::Keyword)
    }

    #[inline]
    fn number(&mut self, start: u32) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_digit());
        let is_number_like = |byte: u8| byte.is_ascii_alphanumeric() || b"._".contains(&byte);
        // A keyword may touch the digits, as in `1od`.
        let touching = self.cursor.clone().take_while(is_number_like);
        if touching.is_empty() || Keyword::spelt(touching).is_some() {
            return Kind::Number;
        }
        self.cursor.take_while(is_number_like);
        let span = self.cursor.span_from(start);
        self.diagnostics.error(|| errors::bad_number(span, self.file.slice(span)));
        Kind::Error
    }

    fn comment(&mut self, start: u32) -> Option<Kind> {
        self.cursor.skip_line();
        if self.strict {
            let (span, wanted) = (self.cursor.span_from(start), "the notes' grammar has none");
            self.diagnostics.error(|| common::not_strict(span, "comments", wanted));
        }
        None
    }

    #[inline]
    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.cursor.peek() == Some(byte);
        if is_next {
            self.cursor.skip_byte();
        }
        is_next
    }

    /// A character beyond ASCII, or `_`.
    #[cold]
    fn unusual(&mut self, start: u32) -> Option<Kind> {
        if self.bad_name(start) {
            return Some(Kind::Name);
        }
        let found = self.cursor.take_character()?;
        if found == '≔' {
            return Some(self.respelt(start, ":=", Kind::Becomes));
        }
        let Some(look_alike) = LookAlike::of(found) else { return self.symbol(found, start) };
        self.diagnostics.error(|| common::look_alike(self.cursor.span_from(start), look_alike));
        match look_alike.meant {
            meant @ (';' | '+' | '-' | ':' | '=' | '(' | ')' | '.' | '#') => {
                self.symbol(meant, start)
            }
            _ => Some(self.rest_of_error()),
        }
    }

    /// Takes the rest of a name with a character that names lack, if it is one. However often that
    /// name occurs, it is one mistake.
    #[cold]
    fn bad_name(&mut self, start: u32) -> bool {
        let is_bad = !self.cursor.take_characters_while(is_name_like).is_empty();
        let span = self.cursor.span_from(start);
        if is_bad && self.reported_names.insert(self.file.slice(span)) {
            self.diagnostics.error(|| errors::bad_name(span, self.file.slice(span)));
        }
        is_bad
    }

    #[cold]
    fn foreign_symbol(&mut self, symbol: char, start: u32) -> Option<Kind> {
        Some(match symbol {
            '/' if self.take(b'/') => {
                let mark = self.cursor.span_from(start);
                self.diagnostics.error(|| common::foreign_comment(mark, '#'));
                self.cursor.skip_line();
                return None;
            }
            '/' if self.take(b'*') => return self.foreign_block_comment(start, "*/"),
            '{' if self.at_comment_in_braces() => return self.foreign_block_comment(start, "}"),
            '!' | '/' if self.take(b'=') => Kind::Unequal,
            '<' if self.take(b'>') => Kind::Unequal,
            '≠' => Kind::Unequal,
            '!' | '¬' => self.respelt(start, "not ", Kind::Keyword(Keyword::Not)),
            '*' | '/' | '%' | '^' | '<' | '>' | '&' | '|' | '≤' | '≥' => {
                self.cursor.take_while(|byte| b"*=<>&|".contains(&byte));
                Kind::Foreign
            }
            _ => {
                let kind = self.rest_of_error();
                let span = self.cursor.span_from(start);
                self.diagnostics.error(|| common::stray_characters(span, self.file.slice(span)));
                kind
            }
        })
    }

    fn at_comment_in_braces(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.take_while(|byte| !b"{}\n".contains(&byte));
        ahead.peek() == Some(b'}')
    }

    #[cold]
    fn foreign_block_comment(&mut self, start: u32, closing_mark: &str) -> Option<Kind> {
        let mark = self.cursor.span_from(start);
        self.diagnostics.error(|| errors::block_comment(mark));
        while !self.cursor.rest().starts_with(closing_mark) {
            if self.cursor.take_character().is_none() {
                return Some(Kind::Error);
            }
        }
        closing_mark.bytes().for_each(|_| self.cursor.skip_byte());
        None
    }

    /// Reports another language's spelling of `ours`, and goes on as if it had been `ours`.
    #[cold]
    fn respelt(&mut self, start: u32, ours: &str, kind: Kind) -> Kind {
        let span = self.cursor.span_from(start);
        self.diagnostics.error(|| errors::misspelt(span, self.file.slice(span), ours));
        kind
    }

    fn rest_of_error(&mut self) -> Kind {
        self.cursor.take_characters_while(|next| !is_space(next) && !"();".contains(next));
        Kind::Error
    }
}
