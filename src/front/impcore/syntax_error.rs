//! The parser describes a syntax error as data. It is put into words only if it will be shown.

use super::habits::ForeignText;
use super::lexer::{Bracket, Keyword, Token};
use crate::base::source::Span;

pub enum SyntaxError {
    /// A bracket is never closed.
    Unclosed(Gap),
    /// These closing brackets close nothing.
    Unopened(Span),
    /// The `stray` brackets close nothing, but the bracket that is one too many seems to be `early`.
    ClosedEarly { early: Span, stray: Span },
    /// A round bracket is closed by a square one, or the other way round.
    Mismatched { open: Span, close: Span, wanted: Bracket },
    /// This token holds a character that only looks like another.
    LookAlike(Span),
    /// This bracket opens one level of nesting too many.
    TooDeep(Span),
    /// This literal does not fit in 32 bits.
    OutOfRange(Span),
    /// The form ends at `close`, where its part number `part` should be.
    MissingPart { form: Head, part: usize, close: Span },
    /// The form has `extra` parts after `last`, which is the last that it has room for.
    ExtraParts { form: Head, last: Span, extra: Span },
    /// The form needs a name where it has the item `found`, which starts with `first`.
    NotAName { form: Head, first: Token, found: Span },
    /// A `define` has the token `found` where its list of formals should start.
    NoFormals { form: Head, found: Token },
    /// Two formals of one function have the same name.
    RepeatedFormal { first: Span, again: Span },
    /// A keyword stands in the place of a variable.
    BareKeyword(Head),
    /// A definition lies within another form. `gap` is where a bracket seems to be missing.
    NestedDefinition { open: Span, form: Head, gap: Option<Gap> },
    /// A list starts with neither a keyword nor a name.
    NotAFunction { list: Span, first: Token },
    /// A list with errors starts with this word, which starts a form of another language.
    ForeignForm(Span),
    /// This text has errors because it is in another language's style.
    ForeignText(ForeignText),
    /// `--strict` refuses the list of locals that starts with this word.
    Locals(Span),
}

impl SyntaxError {
    pub fn nested_definition(open: Span, form: Head) -> Box<SyntaxError> {
        Box::new(SyntaxError::NestedDefinition { open, form, gap: None })
    }

    /// Says whether the slip behind the error `inner`, in one of a list's parts, may also have
    /// caused this error in the list itself. A misplaced bracket gives one list a part that the
    /// other lacks, so it cannot cause two errors of one kind.
    pub fn may_follow_from(&self, inner: &SyntaxError) -> bool {
        use SyntaxError::*;
        !matches!(
            (inner, self),
            (OutOfRange(_) | Locals(_), _)
                | (MissingPart { .. }, MissingPart { .. })
                | (ExtraParts { .. }, ExtraParts { .. })
                | (_, TooDeep(_))
        )
    }
}

/// A head is the keyword that starts a form.
#[derive(Clone, Copy)]
pub struct Head {
    pub keyword: Keyword,
    pub span: Span,
}

/// A gap is a place where closing brackets seem to be missing.
pub struct Gap {
    pub open: Span,
    /// The missing brackets should follow this token.
    pub after: Span,
    pub closers: String,
    pub clue: Option<Clue>,
}

/// A clue is a token that seems not to belong to the list that it is in.
#[derive(Clone, Copy)]
pub enum Clue {
    /// The list has all its parts without the token.
    Full(Span),
    /// The token is not indented enough.
    Indent(Span),
    /// The token closes the other kind of bracket.
    OtherBracket(Span),
}
