//! The lexer turns characters into tokens.

use super::errors::{BAD_WORD, lexical};
use super::token::{Keyword, Kind, SYMBOLS};
use crate::front::common::errors;
use crate::front::common::lexer::{self, TokenKind};
use crate::front::common::recovery::Recover;
use crate::front::common::scan::LookAlike;
use crate::front::common::view::Class;

pub type Lexer<'a> = lexer::Lexer<'a, Kind>;

/// Gives the text that a string stands for. `literal` includes its quotes.
pub fn unescape(literal: &str) -> Box<str> {
    let inner = literal.trim_matches('"');
    let parts = inner.split(r"\\").map(|part| part.replace(r"\t", "\t").replace(r"\n", "\n"));
    parts.collect::<Vec<_>>().join(r"\").into()
}

impl TokenKind for Kind {
    const END: Kind = Kind::EndOfFile;
    const ERROR: Kind = Kind::Error;
    const NAME: Kind = Kind::Name;
    const FOREIGN: Kind = Kind::Foreign;

    fn scan(lexer: &mut Lexer, first: u8) -> Option<Kind> {
        match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Some(lexer.word()),
            b'0'..=b'9' => Some(lexer.number()),
            b'\'' => Some(lexer.character()),
            b'"' => Some(lexer.string()),
            b'{' => lexer.block_comment("{", "}"),
            b'#' => {
                lexer.cursor.skip_line();
                None
            }
            _ => lexer.symbol(),
        }
    }

    fn class(self) -> Class {
        match self {
            Kind::Number => Class::Number,
            Kind::Character | Kind::String => Class::Text,
            Kind::Name => Class::Name,
            Kind::Keyword(_) => Class::Keyword,
            Kind::Operator(_) | Kind::Becomes | Kind::Swap => Class::Operator,
            Kind::Foreign | Kind::Error | Kind::EndOfFile => Class::Invalid,
            _ => Class::Punctuation,
        }
    }
}

impl Lexer<'_> {
    fn word(&mut self) -> Kind {
        let word = self.cursor.take_while(is_in_word);
        if self.take_bad_name(lexical::bad_name) {
            return Kind::Name;
        }
        Keyword::named(word).map_or(Kind::Name, Kind::Keyword)
    }

    fn number(&mut self) -> Kind {
        self.cursor.take_while(|byte| byte.is_ascii_digit());
        let has_fraction = matches!(self.cursor.rest().as_bytes(), [b'.', b'0'..=b'9', ..]);
        // A keyword may touch the digits, as in `1to 9`.
        let touching = self.cursor.clone().take_while(is_in_word);
        if !has_fraction && (touching.is_empty() || Keyword::named(touching).is_some()) {
            return Kind::Number;
        }
        self.cursor.take(b'.');
        self.cursor.take_while(is_in_word);
        self.report(|span, text| errors::bad_number(BAD_WORD, span, text));
        Kind::Error
    }

    fn character(&mut self) -> Kind {
        if let [_, b' '..=b'&' | b'('..=b'~', b'\'', ..] = self.cursor.rest().as_bytes() {
            (0..3).for_each(|_| self.cursor.skip_byte());
            return Kind::Character;
        }
        // Pascal writes a quote inside a string as two, which looks like two strings that touch.
        while self.cursor.peek() == Some(b'\'') && self.quoted(b'\'') {}
        self.report(lexical::bad_character);
        Kind::Error
    }

    fn string(&mut self) -> Kind {
        if self.quoted(b'"') {
            return Kind::String;
        }
        self.report(lexical::unclosed_string);
        Kind::Error
    }

    /// Takes text in quotes, and says whether it was closed on its line.
    fn quoted(&mut self, quote: u8) -> bool {
        self.cursor.skip_byte();
        self.cursor.take_while(|byte| byte != quote && byte != b'\n');
        self.cursor.take(quote)
    }

    fn block_comment(&mut self, opener: &str, closer: &str) -> Option<Kind> {
        self.cursor.skip_past(opener);
        let mark = self.span();
        let is_closed = self.cursor.skip_past(closer);
        if opener != "{" {
            self.report(|span, text| lexical::foreign_comment(mark, span, text));
        } else if !is_closed {
            self.report(|_, _| lexical::unclosed_comment(mark));
        }
        (!is_closed).then_some(Kind::Error)
    }

    fn symbol(&mut self) -> Option<Kind> {
        let rest = self.cursor.rest();
        match rest.as_bytes() {
            [b'(', b'*', ..] => return self.block_comment("(*", "*)"),
            [b'/', b'*', ..] => return self.block_comment("/*", "*/"),
            [b'/', b'/', ..] => {
                self.cursor.skip_past("//");
                return self.double_slash();
            }
            _ => {}
        }
        let Some(&(text, kind)) = SYMBOLS.iter().find(|(text, _)| rest.starts_with(text)) else {
            return Some(self.unusual_character());
        };
        text.bytes().for_each(|_| self.cursor.skip_byte());
        Some(kind)
    }

    /// Reports a character that starts no token, and reads it as it was probably meant.
    fn unusual_character(&mut self) -> Kind {
        if self.take_bad_name(lexical::bad_name) {
            return Kind::Name;
        }
        let found = self.cursor.take_character().unwrap_or_default();
        match self.correct_look_alike(found) {
            Some(quote @ ('"' | '\'')) => {
                let closes = |next| LookAlike::of(next).map_or(next, |it| it.meant) == quote;
                self.cursor.take_characters_while(|next| next != '\n' && !closes(next));
                self.cursor.take_characters_while(closes);
                Kind::Error
            }
            Some(':') if self.cursor.take(b'=') => Kind::Becomes,
            Some(meant) => Kind::spelt(&meant.to_string()).unwrap_or(Kind::Error),
            None if found == '}' => {
                self.report(lexical::stray_brace);
                Kind::Error
            }
            None => self.foreign_symbol(found),
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
