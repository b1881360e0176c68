//! A cursor over lexemes, with panic-mode recovery. The parsers of all three parts share it.

use super::ast::Word;
use super::lexer::{Kind, Lexeme};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::Span;
use crate::tools::translator::errors::{self, Fallible};
use crate::tools::translator::limits;

pub struct Reader {
    lexemes: Vec<Lexeme>,
    next: usize,
    /// The current alternative, pattern or axiom started at this lexeme.
    phrase_start: usize,
}

impl Reader {
    pub fn new(lexemes: Vec<Lexeme>) -> Reader {
        Reader { lexemes, next: 0, phrase_start: 0 }
    }

    /// Reads items up to the end of the part. After a mistake it goes on where `can_resume`.
    pub fn part<T>(
        &mut self,
        diagnostics: &mut Diagnostics,
        can_resume: fn(&Reader) -> bool,
        mut item: impl FnMut(&mut Reader) -> Fallible<T>,
    ) -> Vec<T> {
        let mut items = Vec::new();
        while self.peek().kind != Kind::EndOfPart {
            let start = self.next;
            match errors::report(item(self), diagnostics) {
                Some(item) => items.push(item),
                None => self.skip_until(|it| it.next > start && can_resume(it)),
            }
        }
        self.advance();
        items
    }

    /// Skips lexemes, but not the end of the part.
    pub fn skip_until(&mut self, stops: impl Fn(&Reader) -> bool) {
        while self.peek().kind != Kind::EndOfPart && !stops(self) {
            self.advance();
        }
    }

    pub fn peek(&self) -> Lexeme {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Lexeme {
        self.lexemes[(self.next + distance).min(self.lexemes.len() - 1)]
    }

    pub fn advance(&mut self) -> Word {
        let word = self.peek().word;
        self.next = (self.next + 1).min(self.lexemes.len() - 1);
        word
    }

    /// Whether the lexeme `distance` ahead is this mark or keyword.
    pub fn sees(&self, distance: usize, text: &str) -> bool {
        let Lexeme { kind, word, .. } = self.ahead(distance);
        word.text == text && !matches!(kind, Kind::Quoted | Kind::Pattern)
    }

    /// Whether a name and an arrow start the line, as they do in a new rule or production.
    pub fn sees_heading(&self) -> bool {
        self.peek().kind == Kind::Name && self.peek().starts_line && self.sees(1, "->")
    }

    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.sees(0, text);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Takes one of `marks`, and returns its meaning.
    pub fn take_one_of<T: Copy>(&mut self, marks: &[(&str, T)]) -> Option<T> {
        marks.iter().find(|(mark, _)| self.take(mark)).map(|&(_, meaning)| meaning)
    }

    pub fn take_kind(&mut self, kind: Kind) -> Option<Word> {
        (self.peek().kind == kind).then(|| self.advance())
    }

    pub fn expect(&mut self, text: &str) -> Fallible<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`")).into()) }
    }

    pub fn expect_kind(&mut self, kind: Kind, wanted: &str) -> Fallible<Word> {
        self.take_kind(kind).ok_or_else(|| self.expected(wanted).into())
    }

    pub fn expected(&self, wanted: &str) -> Diagnostic {
        errors::notation::expected(wanted, self.peek().word, self.last())
    }

    /// The span of the lexeme that was taken last.
    pub fn last(&self) -> Span {
        self.lexemes[self.next.saturating_sub(1)].word.span
    }

    /// Starts to count lexemes against the limit, and returns the span of the first.
    pub fn start_phrase(&mut self) -> Span {
        self.phrase_start = self.next;
        self.peek().word.span
    }

    pub fn check_length(&self) -> Fallible<()> {
        errors::within(limits::PHRASE, self.next - self.phrase_start, self.peek().word.span)
    }
}
