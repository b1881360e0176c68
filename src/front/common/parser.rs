//! The core of every recursive-descent parser: it reads tokens, limits nesting, and tells a sink of
//! each rule. A language adds a method for each rule of its grammar.

use super::MAX_NESTING;
use super::names::{Identifier, Names};
use super::parse_tree::Sink;
use super::scan::{Token, TokenSource};
use super::view::Label;
use crate::base::source::{SourceFile, Span};

pub struct Parser<'a, L: TokenSource, State, S> {
    pub file: &'a SourceFile,
    pub lexer: L,
    pub names: &'a mut Names,
    /// The last token taken.
    pub previous: Token<L::Kind>,
    /// The next token.
    pub token: Token<L::Kind>,
    /// The token after `token`.
    pub following: Token<L::Kind>,
    /// The language's own data, such as the arenas of its syntax tree.
    pub state: State,
    pub(super) sink: &'a mut S,
    /// The current depth of each kind of [`Nesting`].
    depths: [usize; 2],
}

/// Where a rule starts.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The rule's first token.
    pub span: Span,
    pub(super) position: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Expression,
    Statement,
}

impl<'a, L: TokenSource, State, S: Sink> Parser<'a, L, State, S> {
    pub fn new(
        file: &'a SourceFile,
        mut lexer: L,
        names: &'a mut Names,
        state: State,
        sink: &'a mut S,
    ) -> Self {
        let token = lexer.next_token();
        Parser {
            file,
            names,
            previous: Token { kind: L::END, span: file.span().start_point() },
            token,
            following: lexer.next_token(),
            lexer,
            state,
            sink,
            depths: [0; 2],
        }
    }

    pub fn at(&self, kind: impl Into<L::Kind>) -> bool {
        self.token.kind == kind.into()
    }

    /// Takes the next token, whatever it is, and gives its span.
    pub fn advance(&mut self) -> Span {
        self.sink.token(self.token.span);
        self.previous = self.token;
        self.token = self.following;
        self.following = self.lexer.next_token();
        self.previous.span
    }

    /// Takes the next token as the whole of a rule, such as `Name`.
    pub fn token_as(&mut self, nonterminal: &'static str) -> Span {
        let start = self.mark();
        self.advance();
        self.finish_rule(nonterminal, start)
    }

    /// Takes the next token as a name.
    pub fn identifier(&mut self, nonterminal: &'static str) -> Identifier {
        let span = self.token_as(nonterminal);
        Identifier { name: self.names.intern(self.file.slice(span)), span }
    }

    pub fn mark(&self) -> Mark {
        Mark { span: self.token.span, position: self.sink.position() }
    }

    /// Tells the parse tree that `nonterminal` derives all that was taken since `start`, and gives
    /// the span of that. A left-recursive rule finishes several times from one mark.
    pub fn finish_rule(&mut self, nonterminal: &'static str, start: Mark) -> Span {
        self.sink.rule(Label::Symbol(nonterminal), start.position, start.span);
        self.span_from(start.span)
    }

    /// Finishes a rule that repeats its part any number of times.
    pub fn finish_series(&mut self, nonterminal: &'static str, start: Mark) {
        self.sink.rule(Label::Series(nonterminal), start.position, start.span);
    }

    /// Runs `rule` one level deeper. It gives `None` if that would pass [`MAX_NESTING`].
    pub fn nested<T>(&mut self, nesting: Nesting, rule: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depths[nesting as usize] == MAX_NESTING {
            return None;
        }
        self.depths[nesting as usize] += 1;
        let parsed = rule(self);
        self.depths[nesting as usize] -= 1;
        Some(parsed)
    }

    /// Gives the span from `first` to the last token taken. It is empty if `first` has not been
    /// taken.
    pub fn span_from(&self, first: Span) -> Span {
        Span::new(first.start.min(self.previous.span.end), self.previous.span.end)
    }

    /// Gives the text of the next token, which is empty at the end of the file.
    pub fn token_text(&self) -> &'a str {
        self.file.slice(self.token.span)
    }
}
