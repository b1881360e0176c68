//! The lexer turns characters into tokens. Whatever is not a bracket, a number or a keyword is a
//! name.

use crate::base::runtime::is_space;
use crate::base::source::Span;
use crate::front::common::lexer::keywords;
use crate::front::common::scan::{self, Cursor, TokenSource};

pub type Token = scan::Token<Kind>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open(Bracket),
    Close(Bracket),
    Number,
    Name,
    Keyword(Keyword),
    /// The comment starts with a full-width semicolon, which is an error.
    LookAlikeComment,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
}

keywords! {
    Val = "val",
    Define = "define",
    Use = "use",
    CheckExpect = "check-expect",
    CheckAssert = "check-assert",
    CheckError = "check-error",
    Set = "set",
    If = "if",
    While = "while",
    Begin = "begin",
    And = "&&",
    Or = "||",
}

#[derive(Clone)]
pub struct Lexer<'a> {
    cursor: Cursor<'a>,
}

impl TokenSource for Lexer<'_> {
    type Kind = Kind;
    const END: Kind = Kind::End;

    fn next_token(&mut self) -> Token {
        self.cursor.skip_space_and_comments(b';');
        let start = self.cursor.offset();
        let kind = match self.cursor.rest().chars().next() {
            None => Kind::End,
            Some(first) => self.token_starting_with(first),
        };
        Token { kind, span: self.cursor.span_from(start) }
    }
}

impl<'a> Lexer<'a> {
    pub fn new(mut cursor: Cursor<'a>) -> Lexer<'a> {
        cursor.skip_interpreter_line();
        Lexer { cursor }
    }

    pub fn peek(&self) -> Token {
        self.clone().next_token()
    }

    /// Skips the rest of the list that the lexer is in, and gives the span of its closing bracket.
    pub fn skip_list(&mut self) -> Span {
        let mut depth = 0_usize;
        loop {
            let token = self.next_token();
            match token.kind {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) if depth > 0 => depth -= 1,
                Kind::Close(_) | Kind::End => return token.span,
                _ => {}
            }
        }
    }

    fn token_starting_with(&mut self, first: char) -> Kind {
        let Some(kind) = punctuation(first) else {
            let is_in_word = |next| punctuation(next).is_none() && next != ';' && !is_space(next);
            return word(self.cursor.take_characters_while(is_in_word));
        };
        self.cursor.take_character();
        if kind == Kind::LookAlikeComment {
            self.cursor.skip_line();
        }
        kind
    }
}

/// Recognizes a bracket. The full-width forms are errors, but they are read as they were meant, so
/// that no further errors follow.
fn punctuation(character: char) -> Option<Kind> {
    Some(match character {
        '(' | '（' => Kind::Open(Bracket::Round),
        ')' | '）' => Kind::Close(Bracket::Round),
        '[' | '［' => Kind::Open(Bracket::Square),
        ']' | '］' => Kind::Close(Bracket::Square),
        '；' => Kind::LookAlikeComment,
        _ => return None,
    })
}

fn word(text: &str) -> Kind {
    if scan::is_integer(text) {
        return Kind::Number;
    }
    Keyword::named(text).map_or(Kind::Name, Kind::Keyword)
}

impl Bracket {
    pub fn closer(self) -> char {
        match self {
            Bracket::Round => ')',
            Bracket::Square => ']',
        }
    }
}

impl Keyword {
    /// Gives the names of the parts that follow the keyword, or `None` if there may be any number.
    pub fn parts(self) -> Option<&'static [&'static str]> {
        Some(match self {
            Keyword::Val | Keyword::Set => &["variable", "value"],
            Keyword::Define => &["name", "formals", "body"],
            Keyword::Use => &["file-name"],
            Keyword::CheckExpect => &["expression", "expected-value"],
            Keyword::CheckAssert | Keyword::CheckError => &["expression"],
            Keyword::If => &["condition", "true-branch", "false-branch"],
            Keyword::While => &["condition", "body"],
            Keyword::And | Keyword::Or => &["first-operand", "second-operand"],
            Keyword::Begin => return None,
        })
    }

    pub fn starts_definition(self) -> bool {
        use Keyword::*;
        matches!(self, Val | Define | Use | CheckExpect | CheckAssert | CheckError)
    }
}
