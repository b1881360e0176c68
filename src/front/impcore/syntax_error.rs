//! The syntax errors, as data. Only those that get shown are put into words.

use super::lexer::{Bracket, Keyword, Token};
use crate::base::source::Span;

pub enum SyntaxError {
    Unclosed(Gap),
    /// Closing brackets that close nothing.
    Unopened(Span),
    /// The `stray` brackets close nothing, but the bracket that is one too many seems to be `early`.
    ClosedEarly {
        early: Span,
        stray: Span,
    },
    Mismatched {
        open: Span,
        close: Span,
        wanted: Bracket,
    },
    /// A token that holds a character that only looks like another.
    LookAlike(Span),
    TooDeep(Span),
    OutOfRange(Span),
    /// The form ends at `close`, where its part number `part` should be.
    MissingPart {
        form: Head,
        part: usize,
        close: Span,
    },
    /// `last` is the last part that the form has room for.
    ExtraParts {
        form: Head,
        last: Span,
        extra: Span,
    },
    /// `found` spans the whole of the item that starts with `first`.
    NotAName {
        form: Head,
        first: Token,
        found: Span,
    },
    NoFormals {
        form: Head,
        found: Token,
    },
    RepeatedFormal {
        first: Span,
        again: Span,
    },
    /// A keyword in the place of a variable.
    BareKeyword(Head),
    /// `gap` is where a bracket seems to be missing, if the definition starts a line.
    NestedDefinition {
        open: Span,
        form: Head,
        gap: Option<Gap>,
    },
    /// A list that starts with neither a keyword nor a name.
    NotAFunction {
        list: Span,
        first: Token,
    },
}

/// The keyword that starts a form.
#[derive(Clone, Copy)]
pub struct Head {
    pub keyword: Keyword,
    pub span: Span,
}

/// A place where closing brackets seem to be missing.
pub struct Gap {
    pub open: Span,
    /// The token that they should follow.
    pub after: Span,
    pub closers: String,
    pub clue: Option<Clue>,
}

/// A token that seems not to belong to the list that it is in.
#[derive(Clone, Copy)]
pub enum Clue {
    /// The list has all its parts without it.
    Full(Span),
    /// It is not indented enough.
    Indent(Span),
    /// It closes the other kind of bracket.
    OtherBracket(Span),
}
