//! The notation in which the three Tiny parsers are written.
//!
//! A rule knows nothing of mistakes and cannot fail. When a required token is missing, the parser
//! is *stuck*: from then on it sees only the end of the file, so each open rule finishes in the
//! shortest way it can. A [`Listener`] hears what those rules wanted, and
//! [`recovery`](super::recovery) works from that.

use super::lexer::{Lexer, TokenKind};
use super::names::{Identifier, Names};
use super::parse_tree::{NoSink, Sink, TreeBuilder};
use super::parser::{self, Mark, Nesting};
use super::scan::{Token, TokenSource};
use super::without_errors;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::source::{SourceFile, Span};

/// A Tiny language's syntax. Its type of token kinds implements this.
pub trait Grammar: TokenKind {
    type Tree;
    /// What the rules share, such as the arenas of the tree.
    type State: Default;

    /// The start rule.
    fn program(parser: &mut Parser<Self, impl Listener<Self>>) -> Self::Tree;
}

pub type Parser<'a, K, S> = parser::Parser<'a, Input<'a, K>, <K as Grammar>::State, S>;

/// What a rule needs next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted<K> {
    Token(K),
    /// A whole phrase, such as "an expression". An error token stands for any phrase.
    Phrase(&'static str),
    /// A name, described by its job, such as "a type".
    Name(&'static str),
    /// The name after `end`, which repeats the one at this span.
    EndName(Span),
    LessNesting(Nesting),
}

/// A sink that also hears the parser's choices. Only recovery overrides these methods.
pub trait Listener<K>: Sink {
    /// A token of this kind could have come next, but did not.
    fn optional(&mut self, _kind: K) {}

    /// The parser is stuck without this.
    fn required(&mut self, _wanted: Wanted<K>) {}

    /// The parser is in the same state as it was at an earlier [`Sink::position`].
    fn same_state_as(&mut self, _earlier: usize) {}
}

impl<K> Listener<K> for NoSink {}
impl<K> Listener<K> for TreeBuilder<'_> {}

/// The parser's tokens, which come from a lexer or from recovery.
pub struct Input<'a, K> {
    /// `None` once the parser is stuck.
    next: Option<&'a mut dyn FnMut() -> Token<K>>,
    end: Span,
    /// Whether to accept only the course's own grammar.
    strict: bool,
    /// For errors that need no recovery, such as a number that is too large.
    pub diagnostics: &'a mut Diagnostics,
}

impl<K: TokenKind> TokenSource for Input<'_, K> {
    type Kind = K;
    const END: K = K::END;

    fn next_token(&mut self) -> Token<K> {
        self.next.as_mut().map_or(Token { kind: K::END, span: self.end }, |next| next())
    }
}

/// Runs the parser on some tokens. Returns the tree, and whether the parser got stuck.
pub(super) fn run<K: Grammar>(
    file: &SourceFile,
    mut next: impl FnMut() -> Token<K>,
    strict: bool,
    names: &mut Names,
    listener: &mut impl Listener<K>,
    diagnostics: &mut Diagnostics,
) -> (K::Tree, bool) {
    let input = Input { next: Some(&mut next), end: file.span().end_point(), strict, diagnostics };
    let mut parser = parser::Parser::new(file, input, names, K::State::default(), listener);
    let tree = K::program(&mut parser);
    (tree, parser.lexer.next.is_none())
}

/// Parses a file as it stands. Returns `None`, and reports nothing, if it has any syntax error.
pub fn parse_correct<K: Grammar>(
    file: &SourceFile,
    strict: bool,
    names: &mut Names,
    listener: &mut impl Listener<K>,
) -> Option<K::Tree> {
    let (tree, is_stuck) = without_errors(|lexical| {
        Lexer::<K>::check_encoding(file, lexical)?;
        let mut lexer = Lexer::new(file, strict, lexical);
        without_errors(|other| run(file, || lexer.next_token(), strict, names, listener, other))
    })??;
    (!is_stuck).then_some(tree)
}

impl<K: TokenKind, State, S: Listener<K>> parser::Parser<'_, Input<'_, K>, State, S> {
    /// `kind?`. Returns whether the token was there.
    pub fn take(&mut self, kind: impl Into<K> + Copy) -> bool {
        let is_next = self.at(kind);
        if is_next {
            self.advance();
        } else {
            self.sink.optional(kind.into());
        }
        is_next
    }

    /// `kind`
    pub fn expect(&mut self, kind: impl Into<K> + Copy) {
        if self.at(kind) {
            self.advance();
        } else {
            self.get_stuck(Wanted::Token(kind.into()));
        }
    }

    pub fn expect_end_of_file(&mut self) {
        if !self.at(K::END) {
            self.get_stuck(Wanted::Token(K::END));
        }
    }

    /// `Name`. A name that is missing has an empty span.
    pub fn name(&mut self, wanted: Wanted<K>) -> Identifier {
        if self.at(K::NAME) {
            return self.identifier("Name");
        }
        self.get_stuck(wanted);
        Identifier { name: self.names.intern(""), span: self.previous.span.end_point() }
    }

    /// The last alternative of the rule for a `phrase`: an error token, which becomes an error node.
    pub fn error_token(&mut self, phrase: &'static str) {
        if self.at(K::ERROR) {
            self.advance();
        } else {
            self.get_stuck(Wanted::Phrase(phrase));
        }
    }

    /// Parses `body` as a nonterminal, and returns its result with its span.
    pub fn rule<T>(&mut self, name: &'static str, body: impl FnOnce(&mut Self) -> T) -> (T, Span) {
        let start = self.mark();
        let parsed = body(self);
        (parsed, self.finish_rule(name, start))
    }

    /// `item (separator item)*`
    pub fn list<T>(&mut self, item: impl Fn(&mut Self) -> T, separator: K) -> Vec<T> {
        let (mut items, mut second) = (vec![item(self)], None);
        while self.take(separator) {
            // The start of the first item will not do, since the caller may have had a choice there.
            self.repeat_from(*second.get_or_insert(self.mark()));
            items.push(item(self));
        }
        items
    }

    /// `item*`, for as long as `goes_on` holds. An item must end with a token of its own, such as
    /// `;`.
    pub fn many<T>(
        &mut self,
        goes_on: impl Fn(&Self) -> bool,
        item: impl Fn(&mut Self) -> T,
    ) -> Vec<T> {
        let start = self.mark();
        let mut items = Vec::new();
        while !self.at(K::END) && goes_on(self) {
            items.push(item(self));
            self.repeat_from(start);
        }
        items
    }

    /// Notes that a loop of the grammar has come round: exactly the same text can follow here as
    /// at `start`.
    pub fn repeat_from(&mut self, start: Mark) {
        self.sink.same_state_as(start.position);
    }

    /// Parses `inner` one level deeper. Past the limit the parser is stuck, so `inner` ends at once.
    pub fn deeper<T>(&mut self, nesting: Nesting, inner: fn(&mut Self) -> T) -> T {
        self.nested(nesting, inner).unwrap_or_else(|| {
            self.get_stuck(Wanted::LessNesting(nesting));
            inner(self)
        })
    }

    /// Reports a token that only `--strict` refuses, unless recovery made it up.
    pub fn refuse_if_strict(&mut self, token: Span, build: impl FnOnce(Span) -> Diagnostic) {
        if self.lexer.strict && !token.is_empty() {
            self.lexer.diagnostics.error(|| build(token));
        }
    }

    fn get_stuck(&mut self, wanted: Wanted<K>) {
        self.sink.required(wanted);
        self.lexer.next = None;
        self.token = self.lexer.next_token();
        self.following = self.token;
    }
}
