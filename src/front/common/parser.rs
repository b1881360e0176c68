//! This part of a recursive-descent parser is the same in every language. It reads tokens, limits
//! nesting, tells a sink of each rule, and reports errors.
//!
//! A language gives [`Parser`] its lexer and a `State`, and adds a method for each rule of its
//! grammar. A rule handles only correct text, and leaves all else to the language's `recovery`.

use super::MAX_NESTING;
use super::damage::Damage;
use super::lexer::{Lexer, TokenKind};
use super::names::{Identifier, Names};
use super::parse_tree::Sink;
use super::scan::{Token, TokenSource};
use super::view::Label;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{SourceFile, Span};

pub struct Parser<'a, L: TokenSource, State, S> {
    pub file: &'a SourceFile,
    pub lexer: L,
    pub names: &'a mut Names,
    /// This token was taken last.
    pub previous: Token<L::Kind>,
    /// This token will be taken next.
    pub token: Token<L::Kind>,
    /// This token comes after `token`.
    pub following: Token<L::Kind>,
    /// The language keeps its own data here, such as the arenas of its syntax tree.
    pub state: State,
    sink: &'a mut S,
    /// Each kind of [`Nesting`] has its own current depth.
    depths: [usize; 2],
    /// Parsing resumed at this token after the last error.
    resumed_at: Option<Span>,
    /// The few tokens in this span come right after an error, so they are not blamed for another.
    quiet_zone: Option<Span>,
    /// These places, in source order, were skipped or lie next to an error.
    damaged: Vec<Span>,
    has_given_up: bool,
}

/// A mark remembers where a rule starts.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The rule's first token has this span.
    pub span: Span,
    position: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Nesting {
    Expression,
    Statement,
}

/// An error has been reported, and the rule that met it cannot go on.
pub struct Reported;

pub type Parsed<T> = Result<T, Reported>;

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
            resumed_at: None,
            quiet_zone: None,
            damaged: Vec::new(),
            has_given_up: false,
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

    /// Takes the next token if it is of this kind, and says whether it was.
    pub fn take(&mut self, kind: impl Into<L::Kind>) -> bool {
        let is_next = self.at(kind);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Takes a token that the grammar requires. If it is not next, `recover` reports the error,
    /// and gives `Ok` if the rule can go on as though the token had been there.
    pub fn expect_or(
        &mut self,
        kind: impl Into<L::Kind>,
        recover: impl FnOnce(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        if self.take(kind) { Ok(()) } else { recover(self) }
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

    /// Tells the sink that the parser has just taken a separator of a list, and so is in the same
    /// state as after the `first` one.
    pub fn after_separator(&mut self, first: &mut Option<Mark>) {
        let first = first.get_or_insert(self.mark());
        self.sink.same_state_as(first.position);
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

    /// Says whether the next token is the first on its line.
    pub fn at_new_line(&self) -> bool {
        !self.on_one_line(self.previous.span, self.token.span)
    }

    /// Says whether no line ends between two tokens.
    pub fn on_one_line(&self, before: Span, after: Span) -> bool {
        const SHORT_GAP: usize = 256;
        let gap = Span::new(before.end.min(after.start), after.start);
        // Searching a short gap is faster than looking up two line numbers. A long gap is not
        // searched, since each of many open statements may ask about it.
        match self.file.slice(gap) {
            text if text.len() <= SHORT_GAP => !text.contains('\n'),
            _ => self.file.line(gap.start) == self.file.line(gap.end),
        }
    }
}

/// These methods report errors, and keep one error from causing a cascade of others.
impl<Kind: TokenKind, State, S: Sink> Parser<'_, Lexer<'_, Kind>, State, S> {
    pub fn report(&mut self, build: impl FnOnce() -> Diagnostic) {
        if !self.has_given_up && !self.is_in_quiet_zone() {
            self.lexer.diagnostics.error(build);
        }
        self.note_error();
    }

    /// Reports one error in place of any others in the text that has been taken since `first`.
    pub fn report_instead(&mut self, first: Span, build: impl FnOnce() -> Diagnostic) {
        if !self.has_given_up {
            self.lexer.diagnostics.retract_errors(first.to(self.token.span.start_point()));
            self.lexer.diagnostics.error(build);
        }
        self.note_damage(first);
    }

    /// Reports an error that ends the current rule.
    pub fn fail<T>(&mut self, build: impl FnOnce() -> Diagnostic) -> Parsed<T> {
        self.report(build);
        Err(Reported)
    }

    /// Reports an error after which nothing more can be read, and skips to the end of the file.
    pub fn give_up<T>(&mut self, diagnostic: Diagnostic) -> Parsed<T> {
        self.quiet_zone = None;
        self.report(|| diagnostic);
        self.has_given_up = true;
        self.lexer.cursor.take_while(|_| true);
        self.following = self.lexer.next_token();
        self.token = self.following;
        Err(Reported)
    }

    /// Reports that the next token does not fit, unless that follows from an earlier error.
    /// `build` is given the token's span and text.
    pub fn report_unexpected(&mut self, build: impl FnOnce(Span, &str) -> Diagnostic) {
        if !self.is_cascade() {
            let (span, file) = (self.token.span, self.file);
            self.report(|| build(span, file.slice(span)));
        }
        self.resume_here();
    }

    /// Says whether an earlier error already explains why the next token does not fit.
    pub fn is_cascade(&self) -> bool {
        // If nothing fits after the keyword at which parsing resumed, that keyword was part of the
        // earlier error.
        let is_false_start =
            self.previous.kind.starts_construct() && self.has_resumed_at(self.previous.span);
        is_false_start || self.at(Kind::ERROR) || self.has_resumed_at(self.token.span)
    }

    /// Notes that parsing resumes at the next token after an error.
    pub fn resume_here(&mut self) {
        self.resumed_at = Some(self.token.span);
        self.note_error();
    }

    pub fn has_resumed_at(&self, token: Span) -> bool {
        self.resumed_at == Some(token)
    }

    /// Skips tokens until `can_resume` holds, or the file ends. Textbooks call this panic mode.
    pub fn skip_until(&mut self, can_resume: impl Fn(&Self) -> bool) {
        let first = self.token;
        while !self.at(Kind::END) && !can_resume(self) {
            self.advance();
        }
        let skipped = self.span_from(first.span);
        // The lexer's first error stands for all that is skipped, unless it is only a look-alike.
        if first.kind == Kind::ERROR
            && self.file.slice(first.span).starts_with(|c: char| c.is_ascii())
        {
            self.lexer.diagnostics.retract_errors(Span::new(first.span.end, skipped.end));
        }
        self.note_damage(skipped);
        self.resume_here();
    }

    /// Notes that the parser has not understood the text at `place`.
    pub fn note_damage(&mut self, mut place: Span) {
        while let Some(last) = self.damaged.pop_if(|last| place.start <= last.end) {
            place = Span::new(last.start.min(place.start), last.end.max(place.end));
        }
        self.damaged.push(place);
    }

    /// Says whether there was an error earlier on the line of the next token.
    pub fn has_damage_on_line(&self) -> bool {
        self.damaged.last().is_some_and(|&last| self.on_one_line(last, self.token.span))
    }

    /// Sums up what was not understood, for the checker. `sign` is how the language assigns.
    pub fn damage(&self, sign: &str, keywords: &[&str]) -> Damage {
        Damage::new(self.file, &self.damaged, sign, keywords)
    }

    fn note_error(&mut self) {
        let neighbours = self.previous.span.to(self.following.span);
        let starts_afresh = self.token.kind.starts_construct() && self.at_new_line();
        self.quiet_zone = (!starts_afresh).then_some(neighbours);
        self.note_damage(if starts_afresh { self.previous.span } else { neighbours });
    }

    /// Says whether too little has been parsed since the last error to trust another, as yacc does.
    /// The end of a line restores the trust, if it comes right after the error or after a `;`.
    fn is_in_quiet_zone(&self) -> bool {
        self.quiet_zone.is_some_and(|zone| {
            let ends_line = |rest: &str| rest.trim_start_matches(' ').starts_with(['\n', '#']);
            let since = Span::new(zone.start, self.token.span.start);
            let has_only_changed_line =
                self.previous.span.start == zone.start && self.at_new_line();
            self.previous.span.start < zone.end
                && !has_only_changed_line
                && !self.file.slice(since).split(';').skip(1).any(ends_line)
        })
    }
}
