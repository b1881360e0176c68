//! Pairing each `if` with its `fi` and each `while` with its `od`.
//!
//! When they do not pair up, the grammar notices only at the end of the program. So the parser
//! counts them over the whole file to learn which is missing, and reads the indentation to learn
//! where. In a correct program none is missing, and indentation means nothing.

use super::recovery::is_closer;
use super::stray::is_stray;
use super::{Parser, spelling};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::structured::errors::pairing as errors;
use crate::front::structured::lexer::{Keyword, Kind, Lexer, Token};

/// Indentation is compared up to this many characters, so that a huge one is not read many times.
const MAX_INDENTATION: usize = 200;

/// The `if` or `while` that a block belongs to.
#[derive(Clone, Copy)]
pub struct Opener {
    pub part: Part,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Then,
    Else,
    Loop,
}

/// How many of each statement lie around the next token.
#[derive(Clone, Copy, Default)]
pub struct Open {
    pub ifs: usize,
    pub whiles: usize,
}

/// How many more openers than closers the file has, less those that errors have accounted for.
#[derive(Default)]
pub struct Census {
    lacking_fi: isize,
    lacking_od: isize,
    last_end: Option<Span>,
    /// Whether a stray `else` has been reported, which explains a stray `fi` too.
    has_stray_else: bool,
}

impl Opener {
    fn closer(self) -> Keyword {
        if self.part == Part::Loop { Keyword::Od } else { Keyword::Fi }
    }
}

impl<'a> Parser<'a> {
    /// `'fi'` or `'od'`
    pub(super) fn close(&mut self, opener: Opener) {
        let wanted = opener.closer();
        let is_dedented = self.ends_by_layout(opener);
        if !is_dedented && self.take_keyword(wanted) {
            return;
        }
        let (found, file) = (self.token, self.lexer.file);
        let is_substitute = !is_dedented
            && match found.kind {
                Kind::Keyword(Keyword::End) => !self.at_final_end(),
                Kind::Keyword(other @ (Keyword::Fi | Keyword::Od)) => {
                    let open = if other == Keyword::Fi { self.open.ifs } else { self.open.whiles };
                    self.census().take_spare_if(other, |lacking| lacking < 0 || open == 0)
                }
                _ => false,
            };
        if is_substitute {
            let span = self.take_closer();
            self.report(|| errors::wrong_closer(span, file.slice(span), opener.span, wanted));
        } else {
            let last = self.previous;
            let is_on_one_line = file.line(opener.span.start) == file.line(last.end);
            let indentation = (!is_on_one_line).then(|| self.indentation(opener.span));
            self.report(|| errors::unclosed(opener.span, wanted, last, indentation));
            self.resume_here();
        }
        *self.census().lacking(wanted) -= 1;
    }

    /// Whether the indentation shows that the block has ended, and the file lacks its closer.
    pub(super) fn ends_by_layout(&mut self, opener: Opener) -> bool {
        let (last, next) = match self.token.kind {
            Kind::Semicolon => (self.token.span, self.following),
            _ => (self.previous, self.token),
        };
        if !self.has_line_break(last, next.span) {
            return false;
        }
        let [outer, next_depth] = [opener.span, next.span].map(|span| self.indentation(span).len());
        let line = |span: Span| self.lexer.file.line(span.start);
        let was_indented =
            || self.indentation(last).len() > outer || line(last) == line(opener.span);
        let is_dedented = next_depth < outer
            || next_depth == outer && !is_closer(next) && next.kind != Kind::Name && was_indented();
        is_dedented && *self.census().lacking(opener.closer()) > 0
    }

    /// Reports and skips the next token, a closer, if nothing is open that it could end.
    pub(super) fn skip_stray_closer(&mut self, within: Option<Opener>) -> bool {
        let keyword = match self.token.kind {
            Kind::End => return false,
            Kind::Keyword(keyword) => keyword,
            _ => Keyword::Else,
        };
        if let Some(opener) = within {
            let wanted = opener.closer();
            let fits = keyword == wanted || keyword == Keyword::Else && opener.part == Part::Then;
            if fits || *self.census().lacking(wanted) > 0 || self.swap_closers(wanted) {
                return false;
            }
        }
        if keyword == Keyword::End && self.at_final_end() {
            return false;
        }
        let ends_begin = keyword == Keyword::End && self.recovery.open_begins > 0;
        self.recovery.open_begins -= usize::from(ends_begin);
        let is_excused = ends_begin || self.is_excused();
        let (span, file) = (self.take_closer(), self.lexer.file);
        let census = self.census();
        let is_explained = is_excused || keyword == Keyword::Fi && census.has_stray_else;
        census.has_stray_else = keyword == Keyword::Else;
        if matches!(keyword, Keyword::Fi | Keyword::Od) {
            *census.lacking(keyword) += 1;
        }
        if !is_explained {
            self.report(|| errors::stray_closer(span, file.slice(span), keyword));
        }
        self.resume_here();
        true
    }

    /// Whether the file has more of `closer` than it needs. If so, one is now accounted for.
    pub(super) fn take_spare(&mut self, closer: Keyword) -> bool {
        self.census().take_spare_if(closer, |lacking| lacking < 0)
    }

    /// Whether the file has fewer of `closer` than it needs. If so, one is now accounted for.
    pub(super) fn forgo(&mut self, closer: Keyword) -> bool {
        let lacking = self.census().lacking(closer);
        let is_lacking = *lacking > 0;
        *lacking -= isize::from(is_lacking);
        is_lacking
    }

    /// Mends `od fi` where `fi od` was wanted, or the other way round.
    fn swap_closers(&mut self, wanted: Keyword) -> bool {
        let Kind::Keyword(found @ (Keyword::Fi | Keyword::Od)) = self.token.kind else {
            return false;
        };
        let is_swapped =
            self.following.kind == Kind::Keyword(wanted) && *self.census().lacking(found) == 0;
        if is_swapped {
            let (file, spans) = (self.lexer.file, [self.token.span, self.following.span]);
            self.report(|| errors::swapped_closers(file, spans));
            std::mem::swap(&mut self.token.kind, &mut self.following.kind);
        }
        is_swapped
    }

    /// Takes a closer, which may be two words, as in `end if`.
    fn take_closer(&mut self) -> Span {
        let first = self.advance();
        if first.kind == Kind::Keyword(Keyword::End) && !self.at_new_line() {
            let _ = self.take_keyword(Keyword::If) || self.take_keyword(Keyword::While);
        }
        self.span_from(first.span)
    }

    /// Whether the next token, an `end`, is the program's own.
    fn at_final_end(&mut self) -> bool {
        let (end, next) = (self.token.span, self.following);
        next.kind == Kind::Name && !self.has_line_break(end, next.span)
            || self.census().last_end.is_none_or(|last| last.start <= end.start)
    }

    /// The white space that starts the line of `span`.
    fn indentation(&self, span: Span) -> &'a str {
        let file = self.lexer.file;
        let line = file.line_span(file.line(span.start)).map_or("", |line| file.slice(line));
        let spaces = line.chars().take(MAX_INDENTATION).take_while(|next| next.is_whitespace());
        &line[..spaces.map(char::len_utf8).sum()]
    }

    fn census(&mut self) -> &mut Census {
        self.recovery.census.get_or_insert_with(|| Census::of(self.lexer.file))
    }
}

impl Census {
    #[cold]
    fn of(file: &SourceFile) -> Census {
        use Keyword::*;
        let (mut census, mut ignored) = (Census::default(), Diagnostics::default());
        let mut lexer = Lexer::new(file, false, &mut ignored);
        let mut previous = Token { kind: Kind::Colon, span: file.span().start_point() };
        let mut following = lexer.next_token();
        while previous.kind != Kind::End {
            let mut token = std::mem::replace(&mut following, lexer.next_token());
            if token.kind == Kind::Name && !precedes_name(previous.kind) {
                let meant = spelling::translated(file.slice(token.span));
                token.kind = meant.map_or(Kind::Name, Kind::Keyword);
            }
            let follows_end = previous.kind == Kind::Keyword(End)
                && file.line(previous.span.start) == file.line(token.span.start);
            match token.kind {
                _ if is_stray(file, previous, token, following) => {}
                Kind::Keyword(If) if !follows_end => census.lacking_fi += 1,
                Kind::Keyword(While) if !follows_end => census.lacking_od += 1,
                Kind::Keyword(closer @ (Fi | Od)) => *census.lacking(closer) -= 1,
                Kind::Keyword(End) => census.last_end = Some(token.span),
                _ => {}
            }
            previous = token;
        }
        census
    }

    fn take_spare_if(&mut self, closer: Keyword, is_spare: impl Fn(isize) -> bool) -> bool {
        let lacking = self.lacking(closer);
        let is_spare = is_spare(*lacking);
        *lacking += isize::from(is_spare);
        is_spare
    }

    fn lacking(&mut self, closer: Keyword) -> &mut isize {
        if closer == Keyword::Od { &mut self.lacking_od } else { &mut self.lacking_fi }
    }
}

/// Whether the grammar lets a name follow this kind of token.
pub fn precedes_name(kind: Kind) -> bool {
    use Keyword::*;
    matches!(kind, Kind::Keyword(Program | End | Assign | Output | If | While | Not))
        || matches!(kind, Kind::Operator(_) | Kind::Equals | Kind::Becomes | Kind::Open)
}
