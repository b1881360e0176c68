//! A splice gives a parser the tokens of several slices, so an edit can be tried without a copy.

use super::lexer::TokenKind;
use super::scan::{Token, TokenSource};
use crate::base::source::{SourceFile, Span};

pub struct Splice<'a, Kind> {
    /// This many tokens have been asked for.
    pub given: usize,
    parts: [&'a [Token<Kind>]; 3],
    end: Span,
}

impl<'a, Kind> Splice<'a, Kind> {
    /// After the last part comes the end of `file`.
    pub fn new(parts: [&'a [Token<Kind>]; 3], file: &SourceFile) -> Self {
        Splice { given: 0, parts, end: file.span().end_point() }
    }
}

impl<Kind: TokenKind> TokenSource for Splice<'_, Kind> {
    type Kind = Kind;
    const END: Kind = Kind::END;

    fn next_token(&mut self) -> Token<Kind> {
        self.given += 1;
        let next = self.parts.iter_mut().find_map(|part| part.split_off_first());
        next.copied().unwrap_or(Token { kind: Kind::END, span: self.end })
    }
}
