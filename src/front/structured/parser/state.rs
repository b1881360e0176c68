//! The parser keeps this state while it runs.

use la_arena::Arena;

use super::recovery::balance::Balance;
use crate::base::source::Span;
use crate::front::common::parser;
use crate::front::structured::ast::{Expr, Statement};
use crate::front::structured::lexer::Lexer;
use crate::front::structured::token::Keyword;

pub type Parser<'a, S> = parser::Parser<'a, Lexer<'a>, State, S>;

#[derive(Default)]
pub struct State {
    pub statements: Arena<Statement>,
    pub expressions: Arena<Expr>,
    pub recovery: Recovery,
}

/// Only recovery reads these facts. They have no effect on a correct program.
#[derive(Default)]
pub struct Recovery {
    pub lacks_heading: bool,
    /// The program has been seen to use these keywords as names.
    pub keywords_as_names: Vec<Keyword>,
    /// This many `begin`s have been reported and not yet ended. Each explains a stray `end`.
    pub open_begins: usize,
    pub open: Open,
    /// The count is made only when it is first needed, since it takes a pass over the file.
    pub balance: Option<Balance>,
}

/// This describes the statements that lie around the next token.
#[derive(Clone, Copy, Default)]
pub struct Open {
    pub innermost: Option<Opener>,
    pub has_if: bool,
    pub has_while: bool,
}

/// An opener is an `if` or `while` that has not been closed yet.
#[derive(Clone, Copy)]
pub struct Opener {
    pub span: Span,
    pub closer: Keyword,
    pub accepts_else: bool,
    /// If parsing resumed at this word after an error, the word may open nothing at all.
    pub follows_error: bool,
}
