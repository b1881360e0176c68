//! The reader cuts a file into top-level forms whose brackets pair up, so that an error spoils only
//! one form.
//!
//! Brackets alone decide where a form ends. Layout counts only once they have failed to balance.

use super::layout::{self, Tokens};
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::{Cursor, TokenSource};
use crate::front::impcore::lexer::{Bracket, Keyword, Kind, Lexer, Token};
use crate::front::impcore::syntax_error::SyntaxError;

pub struct TopLevelForm<'a> {
    pub span: Span,
    /// The form is a definition, or stands in the first column, so it is surely no part of the last.
    pub starts_paragraph: bool,
    /// If the form's brackets pair up, this lexer stands at its start.
    pub tokens: Result<Lexer<'a>, SyntaxError>,
}

impl<'a> TopLevelForm<'a> {
    fn new(span: Span, tokens: Result<Lexer<'a>, SyntaxError>) -> TopLevelForm<'a> {
        TopLevelForm { span, starts_paragraph: false, tokens }
    }
}

pub fn read(file: &SourceFile) -> Vec<TopLevelForm<'_>> {
    let lexer = Lexer::new(Cursor::new(file));
    let mut reader =
        Reader { file, lexer, forms: Vec::new(), paragraph: 0, never_closed: Vec::new() };
    while reader.form().is_some() {}
    reader.forms
}

/// Whether `lines`, each of which has its end, leave no bracket open.
pub fn is_complete(lines: &str) -> bool {
    complete_prefix(lines) == lines.len()
}

/// The length of the longest run of lines at the start of `text` that leaves no bracket open.
/// A last line that has no end yet counts if it stops at a closing bracket, since that cannot grow.
pub fn complete_prefix(text: &str) -> usize {
    let mut lexer = Lexer::new(Cursor::detached(text));
    let mut depth = 0_usize;
    let mut length = 0;
    let mut previous = Token { kind: Kind::End, span: Span::new(0, 0) };
    loop {
        let token = lexer.next_token();
        let gap_start = previous.span.end as usize;
        let gap = &text[gap_start..token.span.start as usize];
        if depth == 0 {
            match (gap.rfind('\n'), previous.kind, token.kind) {
                (Some(line_end), ..) => length = gap_start + line_end + 1,
                (None, Kind::Close(_), Kind::End) => length = gap_start,
                _ => {}
            }
        }
        match token.kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::End => return length,
            _ => {}
        }
        previous = token;
    }
}

struct Reader<'a> {
    file: &'a SourceFile,
    lexer: Lexer<'a>,
    forms: Vec<TopLevelForm<'a>>,
    /// The current paragraph starts with the form at this index. A bracket that closes too early
    /// splits one form into several, but they all lie in one paragraph.
    paragraph: usize,
    /// These brackets are still open at the end of the file. They are remembered from the first
    /// search that got there, so that many of them do not take quadratic time.
    never_closed: Vec<Span>,
}

impl<'a> Reader<'a> {
    fn form(&mut self) -> Option<()> {
        let start = self.lexer.clone();
        let first = self.lexer.next_token();
        let starts_paragraph = !matches!(first.kind, Kind::Close(_))
            && (self.starts_line(first) || starts_definition(first, &self.lexer));
        if starts_paragraph {
            self.paragraph = self.forms.len();
        }
        let mut form = match first.kind {
            Kind::End => return None,
            Kind::Close(_) => self.stray(first),
            Kind::Open(_) => self.list(first, &start).unwrap_or_else(|| self.unclosed(start)),
            _ => TopLevelForm::new(first.span, look_alike(first).map_or(Ok(start), Err)),
        };
        form.starts_paragraph |= starts_paragraph;
        if form.tokens.is_err() {
            self.paragraph = self.forms.len() + 1;
        }
        self.forms.push(form);
        Some(())
    }

    /// Gives `None` if the list that `first` opens is never closed.
    fn list(&mut self, first: Token, start: &Lexer<'a>) -> Option<TopLevelForm<'a>> {
        if self.never_closed.binary_search(&first.span).is_ok() {
            return None;
        }
        let mut error = look_alike(first);
        let mut open = vec![first.span];
        loop {
            let token = self.lexer.next_token();
            error = error.or(look_alike(token));
            match token.kind {
                Kind::Open(_) => open.push(token.span),
                Kind::Close(bracket) => {
                    let opener = open.pop()?;
                    error = error.or_else(|| self.mismatch(opener, bracket, token.span));
                }
                Kind::End => {
                    self.never_closed = open;
                    return None;
                }
                _ => {}
            }
            if open.is_empty() {
                let tokens = error.map_or_else(|| Ok(start.clone()), Err);
                return Some(TopLevelForm::new(first.span.to(token.span), tokens));
            }
        }
    }

    fn mismatch(&self, open: Span, found: Bracket, close: Span) -> Option<SyntaxError> {
        let is_square = self.file.slice(open) == "[";
        let wanted = if is_square { Bracket::Square } else { Bracket::Round };
        (found != wanted).then_some(SyntaxError::Mismatched { open, close, wanted })
    }

    /// Ends a form that is never closed where the next one seems to start.
    fn unclosed(&mut self, start: Lexer<'a>) -> TopLevelForm<'a> {
        self.lexer = start.clone();
        let mut span = self.lexer.next_token().span;
        // The body of a function may well start in the first column.
        let is_function = self.lexer.peek().kind == Kind::Keyword(Keyword::Define);
        let mut lists_to_come: usize = if is_function { 2 } else { 0 };
        let mut depth = 0_usize;
        loop {
            let mut ahead = self.lexer.clone();
            let token = ahead.next_token();
            match token.kind {
                Kind::End => break,
                Kind::Open(_) if lists_to_come == 0 && self.starts_line(token) => break,
                Kind::Open(_) if starts_definition(token, &ahead) => break,
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 && matches!(token.kind, Kind::Close(_)) {
                lists_to_come = lists_to_come.saturating_sub(1);
            }
            (self.lexer, span) = (ahead, span.to(token.span));
        }
        let gap = layout::missing_closer(Tokens::new(self.file, start, span));
        TopLevelForm::new(span, Err(gap))
    }

    /// Reads a run of closing brackets that close nothing. If an earlier bracket seems to be the
    /// extra one, the forms that it split apart are joined into one error.
    fn stray(&mut self, first: Token) -> TopLevelForm<'a> {
        let mut stray = first.span;
        while matches!(self.lexer.peek().kind, Kind::Close(_)) {
            stray = stray.to(self.lexer.next_token().span);
        }
        if let Some(&TopLevelForm { span, starts_paragraph, tokens: Ok(ref start) }) =
            self.forms.get(self.paragraph)
        {
            let span = span.to(stray);
            if let Some(early) = layout::early_closer(Tokens::new(self.file, start.clone(), span)) {
                self.forms.truncate(self.paragraph);
                let error = SyntaxError::ClosedEarly { early, stray };
                return TopLevelForm { span, starts_paragraph, tokens: Err(error) };
            }
        }
        let error = look_alike(first).unwrap_or(SyntaxError::Unopened(stray));
        TopLevelForm::new(stray, Err(error))
    }

    fn starts_line(&self, token: Token) -> bool {
        layout::is_in_first_column(self.file, token.span)
    }
}

fn starts_definition(token: Token, after: &Lexer) -> bool {
    matches!(token.kind, Kind::Open(_))
        && matches!(after.peek().kind, Kind::Keyword(keyword) if keyword.starts_definition())
}

fn look_alike(Token { kind, span }: Token) -> Option<SyntaxError> {
    let is_wide_bracket =
        matches!(kind, Kind::Open(_) | Kind::Close(_)) && span.end - span.start > 1;
    (is_wide_bracket || kind == Kind::LookAlikeComment).then_some(SyntaxError::LookAlike(span))
}
