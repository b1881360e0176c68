//! A count of `if`, `fi`, `while` and `od` over the whole file tells which of them is missing.

use super::{spelling, stray};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::TokenSource;
use crate::front::structured::lexer::Lexer;
use crate::front::structured::token::{Keyword, Kind};

/// The balance says how many more openers than closers the file has, apart from those that errors
/// have already explained.
#[derive(Default)]
pub struct Balance {
    missing_fi: isize,
    missing_od: isize,
    pub last_end: Option<Span>,
    /// A stray `else` has been reported, which also explains a stray `fi` after it.
    pub has_stray_else: bool,
}

impl Balance {
    pub fn of(file: &SourceFile) -> Balance {
        use Keyword::*;
        let mut balance = Balance::default();
        let mut ignored = Diagnostics::default();
        let mut lexer = Lexer::new(file, false, &mut ignored);
        let mut previous = lexer.previous;
        let mut following = lexer.next_token();
        while following.kind != Kind::End {
            let mut token = std::mem::replace(&mut following, lexer.next_token());
            if token.kind == Kind::Name && !previous.kind.precedes_name() {
                let meant = spelling::translated(file.slice(token.span));
                token.kind = meant.map_or(Kind::Name, Kind::Keyword);
            }
            let follows_end = previous.kind == Kind::Keyword(End)
                && file.line(previous.span.start) == file.line(token.span.start);
            match token.kind {
                _ if stray::is_stray(file, previous, token, following) => {}
                Kind::Keyword(If) if !follows_end => balance.missing_fi += 1,
                Kind::Keyword(While) if !follows_end => balance.missing_od += 1,
                Kind::Keyword(closer @ (Fi | Od)) => *balance.missing(closer) -= 1,
                Kind::Keyword(End) => balance.last_end = Some(token.span),
                _ => {}
            }
            previous = token;
        }
        balance
    }

    /// Says whether the file has more of `closer` than it needs. If so, one now counts as
    /// explained.
    pub fn account_for_extra(&mut self, closer: Keyword) -> bool {
        let has_extra = *self.missing(closer) < 0;
        *self.missing(closer) += isize::from(has_extra);
        has_extra
    }

    /// Says whether the file has fewer of `closer` than it needs. If so, one now counts as
    /// explained.
    pub fn account_for_missing(&mut self, closer: Keyword) -> bool {
        let is_missing = *self.missing(closer) > 0;
        *self.missing(closer) -= isize::from(is_missing);
        is_missing
    }

    pub fn missing(&mut self, closer: Keyword) -> &mut isize {
        if closer == Keyword::Od { &mut self.missing_od } else { &mut self.missing_fi }
    }
}
