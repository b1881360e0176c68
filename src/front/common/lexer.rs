//! The part of a lexer that the Tiny languages share. A language adds its kinds of token, and one
//! function that recognizes the next token.

use rustc_hash::FxHashSet;

use super::scan::{Cursor, LookAlike, Token, TokenSource, is_name_like};
use super::view::{Class, Lexeme};
use super::{encoding, errors};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::runtime::is_space;
use crate::base::source::{SourceFile, Span};

/// Declares the enum `Keyword` from a table that gives the spelling of each variant.
macro_rules! keywords {
    ($($variant:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword { $($variant),* }

        impl Keyword {
            #[allow(dead_code, reason = "Impcore has no use for it")]
            pub const ALL: &[Keyword] = &[$(Keyword::$variant),*];
            pub const SPELLINGS: &[&str] = &[$($text),*];

            pub fn named(word: &str) -> Option<Keyword> {
                match word { $($text => Some(Keyword::$variant),)* _ => None }
            }

            pub fn text(self) -> &'static str {
                match self { $(Keyword::$variant => $text),* }
            }
        }
    };
}
pub(crate) use keywords;

pub trait TokenKind: Copy + Eq {
    /// The empty token at the end of the file.
    const END: Self;
    /// Text that has been reported as an error. It parses as an error node.
    const ERROR: Self;
    const NAME: Self;
    /// A symbol that only other languages have. Recovery reports it, and may know its habit.
    const FOREIGN: Self;

    /// Takes the token that starts with the byte `first`. It gives `None` if it took a comment.
    fn scan(lexer: &mut Lexer<Self>, first: u8) -> Option<Self>;

    fn class(self) -> Class;
}

pub struct Lexer<'a, Kind> {
    pub file: &'a SourceFile,
    pub cursor: Cursor<'a>,
    pub diagnostics: &'a mut Diagnostics,
    /// A strict lexer accepts only the course's own grammar.
    pub strict: bool,
    pub previous: Token<Kind>,
    /// The current token starts at this offset.
    start: u32,
    reported_names: FxHashSet<&'a str>,
    /// `report_once_per_line` has reported nothing past this offset.
    reported_line_end: u32,
}

impl<Kind: TokenKind> TokenSource for Lexer<'_, Kind> {
    type Kind = Kind;
    const END: Kind = Kind::END;

    fn next_token(&mut self) -> Token<Kind> {
        loop {
            self.cursor.skip_space();
            self.start = self.cursor.offset();
            let kind = match self.cursor.peek() {
                Some(first) => Kind::scan(self, first),
                None => Some(Kind::END),
            };
            if let Some(kind) = kind {
                self.previous = Token { kind, span: self.span() };
                return self.previous;
            }
        }
    }
}

impl<'a, Kind: TokenKind> Lexer<'a, Kind> {
    pub fn new(file: &'a SourceFile, strict: bool, diagnostics: &'a mut Diagnostics) -> Self {
        Lexer {
            file,
            cursor: Cursor::new(file),
            diagnostics,
            strict,
            previous: Token { kind: Kind::END, span: file.span().start_point() },
            start: 0,
            reported_names: FxHashSet::default(),
            reported_line_end: 0,
        }
    }

    /// Gives all the tokens of a file, for the views.
    pub fn all_tokens(file: &SourceFile) -> Vec<Lexeme> {
        let mut ignored = Diagnostics::default();
        Lexer::new(file, false, &mut ignored).lexemes(Kind::class)
    }

    /// Reports what is not plain text, and gives `None` if that keeps the file from being parsed.
    pub fn check_encoding(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<()> {
        let tokens = || Self::all_tokens(file).iter().map(|token| token.span).collect();
        encoding::check(file, tokens, diagnostics)
    }

    /// Gives the span of what has been taken of the current token.
    pub fn span(&self) -> Span {
        self.cursor.span_from(self.start)
    }

    pub fn text(&self) -> &'a str {
        self.file.slice(self.span())
    }

    /// Reports an error in the current token. `build` is given its span and its text.
    pub fn report(&mut self, build: impl FnOnce(Span, &str) -> Diagnostic) {
        let span = self.span();
        self.diagnostics.error(|| build(span, self.file.slice(span)));
    }

    /// Reports an error that may fill a whole line. `build` is given the line's span and text.
    pub fn report_once_per_line(&mut self, build: impl FnOnce(Span, &str) -> Diagnostic) {
        if self.start >= self.reported_line_end {
            let line = self.file.line_span(self.file.line(self.start)).unwrap_or(self.span());
            self.reported_line_end = line.end;
            self.diagnostics.error(|| build(line, self.file.slice(line)));
        }
    }

    /// Goes on after a `symbol` that starts no token, in a language that has no strings and only
    /// `#` comments. `--strict` refuses even those, for `reason`. A comment gives `None`.
    pub fn comment_or_error(&mut self, symbol: char, reason: &str) -> Option<Kind> {
        match symbol {
            '#' => {
                self.cursor.skip_line();
                if self.strict {
                    self.report(|span, _| errors::not_strict(span, "comments", reason));
                }
                None
            }
            '/' if self.cursor.take(b'/') => self.double_slash(),
            '/' if self.cursor.take(b'*') => self.foreign_block_comment("*/"),
            '{' if self.at_comment_in_braces() => self.foreign_block_comment("}"),
            '"' | '\'' => Some(self.foreign_string(symbol as u8)),
            _ => Some(self.foreign_symbol(symbol)),
        }
    }

    /// Goes on after `//`. Between two operands that is Python's division, and otherwise a comment.
    pub fn double_slash(&mut self) -> Option<Kind> {
        const NEARBY_BYTES: usize = 4096;
        let before = self.file.slice(Span::new(self.file.span().start, self.start));
        let before =
            &before[before.ceil_char_boundary(before.len().saturating_sub(NEARBY_BYTES))..];
        let follows_operand = before.trim_end_matches(' ').ends_with([')', ']'])
            || matches!(self.previous.kind.class(), Class::Name | Class::Number)
                && before.trim_end_matches(' ').ends_with(is_name_like);
        let mut ahead = self.cursor.clone();
        ahead.take_while(|byte| b" (".contains(&byte));
        let word = ahead.take_characters_while(is_name_like);
        let is_operand = word.parse::<u64>().is_ok()
            || !word.is_empty()
                && before.split(|c| !is_name_like(c)).any(|earlier| earlier == word);
        ahead.take_while(|byte| byte == b' ');
        let next = ahead.take_characters_while(is_name_like);
        let is_prose =
            !matches!(next, "" | "then" | "do" | "to" | "else" | "end" | "fi" | "od" | "mod");
        if follows_operand && is_operand && !is_prose {
            return Some(Kind::FOREIGN);
        }
        self.foreign_line_comment()
    }

    /// Reports the mark just taken, such as `--`, and skips the comment that it was meant to start.
    pub fn foreign_line_comment(&mut self) -> Option<Kind> {
        self.report(|mark, _| errors::foreign_comment(mark, '#'));
        self.cursor.skip_line();
        None
    }

    /// Reports the mark just taken, such as `/*`, and skips the comment up to `closing_mark`.
    pub fn foreign_block_comment(&mut self, closing_mark: &str) -> Option<Kind> {
        let help = "write `#`; the comment runs to the end of the line";
        self.report(|mark, _| errors::foreign_comment(mark, '#').help(help));
        if self.cursor.skip_past(closing_mark) { None } else { Some(Kind::ERROR) }
    }

    /// Says whether the `{` just taken is closed on its line, as Pascal's comments usually are.
    fn at_comment_in_braces(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.take_while(|byte| !b"{}\n".contains(&byte));
        ahead.peek() == Some(b'}')
    }

    /// Reports the `quote` just taken, together with the string that it starts.
    fn foreign_string(&mut self, quote: u8) -> Kind {
        let mut ahead = self.cursor.clone();
        ahead.take_while(|byte| byte != quote && byte != b'\n');
        if !ahead.take(quote) {
            return self.stray_characters();
        }
        self.cursor = ahead;
        self.report(|span, _| errors::string(span));
        Kind::ERROR
    }

    /// Takes the rest of a name that the language does not allow, and says whether there was any.
    /// Each such name is reported once, however often it occurs.
    pub fn take_bad_name(&mut self, build: impl FnOnce(Span, &str) -> Diagnostic) -> bool {
        let is_bad = !self.cursor.take_characters_while(is_name_like).is_empty();
        if is_bad && self.reported_names.insert(self.text()) {
            self.report(build);
        }
        is_bad
    }

    /// If the character just taken only looks like an ASCII one, reports it and gives that one.
    pub fn correct_look_alike(&mut self, found: char) -> Option<char> {
        let look_alike = LookAlike::of(found)?;
        self.report(|span, _| errors::look_alike(span, look_alike));
        Some(look_alike.meant)
    }

    /// Takes the rest of some text that is no token, so that all of it is one error.
    pub fn rest_of_error(&mut self) -> Kind {
        self.cursor.take_characters_while(|next| !is_space(next) && !"();".contains(next));
        Kind::ERROR
    }

    /// Goes on after a character that starts no token of this language.
    pub fn foreign_symbol(&mut self, symbol: char) -> Kind {
        let is_common = "{}[],:.-*/%^<>!&|?≠≤≥¬≔".contains(symbol);
        if is_common { Kind::FOREIGN } else { self.stray_characters() }
    }

    /// Reports the character just taken, and those that touch it, as having no meaning.
    fn stray_characters(&mut self) -> Kind {
        let kind = self.rest_of_error();
        self.report(errors::stray_characters);
        kind
    }
}
