//! A statement in the style of another language gets one error, which names the habit.

use crate::base::source::Span;
use crate::front::common::habits::{Habit, block_extent};
use crate::front::common::parse_tree::Sink;
use crate::front::common::parser::{Parsed, Reported};
use crate::front::common::scan::Cursor;
use crate::front::structured::errors::habits::{self as errors, Grouping};
use crate::front::structured::parser::state::{Opener, Parser};
use crate::front::structured::token::{Keyword, Kind};

/// A `{` is looked for only this many characters past its `if` or `while`.
const MAX_CONDITION: usize = 200;

impl<S: Sink> Parser<'_, S> {
    /// If a foreign statement is next, reports and skips all of it.
    pub(super) fn skip_habit(&mut self) -> bool {
        let first = self.token.span;
        let Some(word) = self.at_word() else { return false };
        let Some(habit) = Habit::at(self.file, first) else { return false };
        self.advance();
        if habit.has_block() {
            self.skip_block(first);
        } else {
            self.skip_until(Self::at_boundary);
        }
        self.report_instead(first, || errors::statement(habit, first, word));
        true
    }

    /// Fails if the innermost `if` or `while`, whose condition has been read, groups its statements
    /// as another language does.
    pub(super) fn reject_foreign_block(&mut self) -> Parsed<()> {
        let Opener { span, closer, .. } = self.opener();
        let has_keyword = self.at(Keyword::Then) || self.at(Keyword::Do);
        let grouping = match has_keyword {
            true if self.is_one_of(self.following.span, &["begin"]) => Grouping::BeginAndEnd,
            false if self.has_brace_after(span) => Grouping::Braces,
            false if self.at(Kind::Colon) => Grouping::Indentation,
            _ => return Ok(()),
        };
        if !self.balance().account_for_missing(closer) {
            return Ok(());
        }
        self.skip_block(span);
        self.report_instead(span, || errors::grouping(grouping, span, closer));
        Err(Reported)
    }

    /// Fails if a sign such as `+=` follows the variable of an assignment.
    pub(super) fn reject_update(&mut self) -> Parsed<()> {
        let variable = self.previous.span;
        match Habit::at(self.file, variable) {
            Some(Habit::Update) => self.fail(|| errors::update(variable)),
            _ => Ok(()),
        }
    }

    /// Fails for good if the heading, whose name has been read, goes on as Pascal's does.
    pub(super) fn reject_pascal(&mut self) -> Parsed<()> {
        let next = self.following.span;
        let is_pascal = self.at(Kind::Semicolon)
            && self.is_one_of(next, &["var", "const", "uses", "begin", "function", "procedure"])
            || self.at(Kind::Open) && self.is_one_of(next, &["input", "output"]);
        if is_pascal { self.give_up(errors::pascal(self.token.span.to(next))) } else { Ok(()) }
    }

    /// Skips the rest of the statement that starts at `first`, but never the program's ending.
    fn skip_block(&mut self, first: Span) {
        let extent = block_extent(self.file, first);
        let ending = self.balance().last_end.map_or(extent.end, |end| end.start);
        let end = if ending > first.start { extent.end.min(ending) } else { extent.end };
        let start = self.token.span;
        while !self.at(Kind::End) && self.token.span.start < end {
            match self.token.kind {
                Kind::Keyword(Keyword::If) => *self.balance().missing(Keyword::Fi) -= 1,
                Kind::Keyword(Keyword::While) => *self.balance().missing(Keyword::Od) -= 1,
                Kind::Keyword(closer @ (Keyword::Fi | Keyword::Od)) => {
                    *self.balance().missing(closer) += 1;
                }
                _ => {}
            }
            self.advance();
        }
        self.note_damage(self.span_from(start));
        self.resume_here();
    }

    /// The lexer may have taken the braces for a comment, so this reads the text itself.
    fn has_brace_after(&self, opener: Span) -> bool {
        let text = Cursor::at(self.file, opener.end).rest();
        let near = &text[..text.floor_char_boundary(MAX_CONDITION)];
        near.split_once('{').is_some_and(|(condition, _)| {
            !condition.contains([';', '#', ':']) && !condition.trim_end().contains('\n')
        })
    }

    fn is_one_of(&self, word: Span, words: &[&str]) -> bool {
        words.iter().any(|known| self.file.slice(word).eq_ignore_ascii_case(known))
    }
}
