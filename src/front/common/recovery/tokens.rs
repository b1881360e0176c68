//! The tokens that recovery edits, and questions about their layout.

use std::ops::{Index, Range};

use super::{Recover, Role};
use crate::base::source::{SourceFile, Span};
use crate::front::common::lexer::Lexer;
use crate::front::common::scan::{Token, TokenSource};
use crate::front::common::view::Class;

/// A gap buffer: edits move through the file in order, so each costs only the distance from the
/// last. A token that recovery has made up has an empty span. Spans never go backwards.
pub struct Tokens<'a, K> {
    file: &'a SourceFile,
    before: Vec<Token<K>>,
    /// In reverse order, so the end of the file comes first.
    after: Vec<Token<K>>,
}

/// A part of the tokens that an edit puts in.
pub enum Piece<K> {
    New(K),
    Old(Range<usize>),
}

pub fn is_word<K: Recover>(kind: K) -> bool {
    kind.class() == Class::Keyword
}

impl<K> Index<usize> for Tokens<'_, K> {
    type Output = Token<K>;

    /// Past the last token, this is the end of the file again.
    fn index(&self, at: usize) -> &Token<K> {
        let from_end = || (self.before.len() + self.after.len()).saturating_sub(at + 1);
        self.before.get(at).unwrap_or_else(|| &self.after[from_end()])
    }
}

impl<'a, K: Recover> Tokens<'a, K> {
    pub fn new(file: &'a SourceFile, mut lexer: Lexer<K>) -> Self {
        let tokens = std::iter::repeat_with(|| lexer.next_token());
        let before = tokens.take_while(|token| token.kind != K::END).collect();
        Tokens { file, before, after: vec![Token { kind: K::END, span: file.span().end_point() }] }
    }

    /// Counts the end of the file too.
    pub fn len(&self) -> usize {
        self.before.len() + self.after.len()
    }

    pub fn reader(&self, mut next: usize) -> impl FnMut() -> Token<K> {
        move || {
            next += 1;
            self[next - 1]
        }
    }

    pub fn splice(&mut self, removed: Range<usize>, inserted: Vec<Token<K>>) {
        if let Some(count) = removed.end.checked_sub(self.before.len()) {
            self.before.extend(self.after.drain(self.after.len() - count..).rev());
        } else {
            self.after.extend(self.before.drain(removed.end..).rev());
        }
        self.before.splice(removed, inserted);
    }

    /// Makes the tokens that take the place of the text at `place`.
    pub fn assemble(&self, place: Span, pieces: &[Piece<K>]) -> Vec<Token<K>> {
        let mut tokens = Vec::new();
        let mut gap = place.start_point();
        for piece in pieces {
            match piece {
                &Piece::New(kind) => {
                    let is_respelt = pieces.len() == 1 && kind != K::NAME && kind != K::ERROR;
                    tokens.push(Token { kind, span: if is_respelt { place } else { gap } });
                }
                Piece::Old(range) => {
                    for token in range.clone().map(|at| self[at]) {
                        if token.span.start >= gap.start {
                            gap = token.span.end_point();
                            tokens.push(token);
                        } else {
                            // A token that is moved or repeated loses its text.
                            let is_literal =
                                matches!(token.kind.class(), Class::Number | Class::Text);
                            let kind = if is_literal { K::ERROR } else { token.kind };
                            tokens.push(Token { kind, span: gap });
                        }
                    }
                }
            }
        }
        tokens
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.file.slice(self[at].span)
    }

    /// The text of some tokens. For an empty range, it is the place where a token would be typed.
    pub fn span(&self, range: Range<usize>) -> Span {
        match range.end.checked_sub(1) {
            Some(last) if range.is_empty() => self[last].span.end_point(),
            Some(last) => self[range.start].span.to(self[last].span),
            None => self[0].span.start_point(),
        }
    }

    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.file.line(self[at - 1].span.end) != self.file.line(self[at].span.start)
    }

    /// Whether a name in place of `range` would be declared or assigned there.
    pub fn is_defined_name(&self, range: Range<usize>) -> bool {
        let before = range.start.checked_sub(1).map_or(";", |at| self.text(at));
        match self.text(range.end) {
            ":=" | ":" | "," => true,
            "=" => matches!(before, ";" | "const" | "type" | "assign"),
            _ => false,
        }
    }

    /// Widens a range to the whole expression or simple statement, within its line.
    pub fn phrase_around(&self, range: Range<usize>) -> Span {
        const REACH: usize = 100;
        let is_inside = |at: usize| match self[at].kind {
            kind if kind.role() == Role::Punctuation => kind != K::SEMICOLON && !is_word(kind),
            kind => !matches!(kind.role(), Role::Keyword | Role::EndOfFile),
        };
        // A gap at the end of a line belongs to that line.
        let is_joined = |at: usize| !self.starts_line(at) || range == (at..at);
        let before = (0..range.start).rev().take(REACH);
        let before = before.take_while(|&at| is_inside(at) && is_joined(at + 1));
        let after =
            (range.end..range.end + REACH).take_while(|&at| is_inside(at) && !self.starts_line(at));
        self.span(range.start - before.count()..range.end + after.count())
    }
}
