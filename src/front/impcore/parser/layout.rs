//! Indentation, and the number of parts that each form takes, suggest which bracket is missing or
//! extra.

use crate::base::source::{SourceFile, Span};
use crate::front::common::MAX_NESTING;
use crate::front::common::scan::TokenSource;
use crate::front::impcore::basis;
use crate::front::impcore::lexer::{Bracket, Keyword, Kind, Lexer, Token};
use crate::front::impcore::syntax_error::{Clue, Gap, SyntaxError};

const TAB_STOP: usize = 8;

/// Finds the bracket that a form most likely fails to close, and the place where it should close.
pub fn missing_closer(mut tokens: Tokens) -> SyntaxError {
    let mut lists: Vec<List> = Vec::new();
    let mut weak_guess = None;
    let mut last = tokens.span.start_point();
    while let Some(placed) = tokens.next() {
        if let Some(list) = lists.last() {
            let is_inner = lists.len() > 1;
            match list.should_end_before(placed) {
                Some(Evidence::Strong(clue)) if is_inner => return list.gap(last, clue),
                Some(Evidence::Weak(clue)) if is_inner => {
                    weak_guess = weak_guess.or(Some(list.gap(last, clue)));
                }
                _ => {}
            }
        }
        update_lists(&mut lists, placed, tokens.file);
        last = placed.token.span;
        // The definition's own brackets do not count towards the limit.
        if lists.len() > MAX_NESTING + 1 {
            return SyntaxError::TooDeep(last);
        }
    }
    let closers = lists.iter().rev().map(|list| list.bracket.closer()).collect();
    let open = lists.first().map_or(last, |list| list.open.token.span);
    weak_guess.unwrap_or(SyntaxError::Unclosed(Gap { open, after: last, closers, clue: None }))
}

/// Finds a closing bracket that seems to end its list too soon.
pub fn early_closer(mut tokens: Tokens) -> Option<Span> {
    let mut lists: Vec<List> = Vec::new();
    let mut just_closed: Option<(List, Span)> = None;
    while let Some(placed) = tokens.next() {
        let is_closer = matches!(placed.token.kind, Kind::Close(_));
        if let Some((list, close)) = just_closed.take() {
            let is_indented_within = placed.starts_line()
                && !is_closer
                && list.open.starts_line()
                && placed.column > list.open.column + 1;
            if is_indented_within || (list.lacks_parts() && !is_closer) {
                return Some(close);
            }
        }
        just_closed =
            update_lists(&mut lists, placed, tokens.file).map(|list| (list, placed.token.span));
        if lists.len() > MAX_NESTING {
            break;
        }
    }
    None
}

/// Adds what the layout suggests to an error in a balanced form. `lexer` stands at the form's
/// start.
pub fn explain(error: SyntaxError, file: &SourceFile, lexer: Lexer) -> SyntaxError {
    match error {
        SyntaxError::NestedDefinition { open, form, .. } if is_in_first_column(file, open) => {
            let before = Span::new(lexer.peek().span.start, open.start);
            match missing_closer(Tokens::new(file, lexer, before)) {
                SyntaxError::Unclosed(gap) => {
                    SyntaxError::NestedDefinition { open, form, gap: Some(gap) }
                }
                other => other,
            }
        }
        _ => error,
    }
}

pub fn is_in_first_column(file: &SourceFile, token: Span) -> bool {
    file.slice(Span::new(file.span().start, token.start)).ends_with('\n')
}

/// Reads the tokens within a span, and works out their columns.
pub struct Tokens<'a> {
    file: &'a SourceFile,
    lexer: Lexer<'a>,
    span: Span,
    previous: Option<PlacedToken>,
}

#[derive(Clone, Copy)]
struct PlacedToken {
    token: Token,
    column: usize,
    /// The first token on the same line stands in this column.
    indent: usize,
}

/// A list that has been opened, and not yet closed.
struct List {
    open: PlacedToken,
    bracket: Bracket,
    /// The list has this many items so far, its first word included.
    items: usize,
    /// The list should have this many items, if its first word tells that.
    wanted: Option<usize>,
    role: Role,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Define,
    Formals,
    Other,
}

enum Evidence {
    Strong(Clue),
    /// A correct program can give a weak clue too, in some styles of indentation.
    Weak(Clue),
}

/// Brings the open lists up to date with a token, and gives the list that it closes.
fn update_lists(lists: &mut Vec<List>, placed: PlacedToken, file: &SourceFile) -> Option<List> {
    let Token { kind, span } = placed.token;
    if matches!(kind, Kind::Close(_)) {
        return lists.pop();
    }
    let mut role = Role::Other;
    if let Some(list) = lists.last_mut() {
        list.items += 1;
        match (list.items, list.role) {
            (1, Role::Other) => list.start_with(kind, file.slice(span)),
            (3, Role::Define) => role = Role::Formals,
            _ => {}
        }
    }
    if let Kind::Open(bracket) = kind {
        lists.push(List { open: placed, bracket, items: 0, wanted: None, role });
    }
    None
}

impl List {
    fn start_with(&mut self, kind: Kind, text: &str) {
        let operands = match kind {
            Kind::Keyword(keyword) => keyword.parts().map(<[_]>::len),
            _ => basis::usual_arity(text),
        };
        self.wanted = operands.map(|operands| operands + 1);
        if kind == Kind::Keyword(Keyword::Define) {
            self.role = Role::Define;
        }
    }

    fn lacks_parts(&self) -> bool {
        self.items < self.wanted.unwrap_or(0)
    }

    fn should_end_before(&self, next: PlacedToken) -> Option<Evidence> {
        let span = next.token.span;
        match next.token.kind {
            Kind::Close(bracket) => {
                (bracket != self.bracket).then_some(Evidence::Strong(Clue::OtherBracket(span)))
            }
            Kind::Open(_) if self.role == Role::Formals => Some(Evidence::Strong(Clue::Full(span))),
            _ if self.wanted == Some(self.items) => Some(Evidence::Strong(Clue::Full(span))),
            _ if self.lacks_parts() || self.items < 2 || !next.starts_line() => None,
            _ if next.column <= self.open.indent => Some(Evidence::Strong(Clue::Indent(span))),
            _ => (next.column <= self.open.column).then_some(Evidence::Weak(Clue::Indent(span))),
        }
    }

    fn gap(&self, after: Span, clue: Clue) -> SyntaxError {
        let (open, closers) = (self.open.token.span, self.bracket.closer().into());
        SyntaxError::Unclosed(Gap { open, after, closers, clue: Some(clue) })
    }
}

impl PlacedToken {
    fn starts_line(self) -> bool {
        self.column == self.indent
    }
}

impl<'a> Tokens<'a> {
    /// `lexer` stands at the start of `span`, which is taken to be in the first column.
    pub fn new(file: &'a SourceFile, lexer: Lexer<'a>, span: Span) -> Tokens<'a> {
        Tokens { file, lexer, span, previous: None }
    }

    fn next(&mut self) -> Option<PlacedToken> {
        let token = self.lexer.next_token();
        if token.span.start >= self.span.end {
            return None;
        }
        let mut placed = PlacedToken { token, column: 0, indent: 0 };
        if let Some(previous) = self.previous {
            let between = self.file.slice(Span::new(previous.token.span.start, token.span.start));
            placed.column = between.chars().fold(previous.column, |column, next| match next {
                '\n' => 0,
                '\t' => (column + 1).next_multiple_of(TAB_STOP),
                _ => column + 1,
            });
            placed.indent = if between.contains('\n') { placed.column } else { previous.indent };
        }
        self.previous = Some(placed);
        Some(placed)
    }
}
