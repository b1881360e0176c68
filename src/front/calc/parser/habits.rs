//! A statement in the style of another language gets one error, which names the habit.

use super::Parser;
use crate::base::source::Span;
use crate::front::calc::errors;
use crate::front::calc::token::Kind;
use crate::front::common::habits::{Habit, block_extent};
use crate::front::common::parse_tree::Sink;

impl<S: Sink> Parser<'_, S> {
    /// If the word just taken, at `first`, starts such a statement, reports and skips all of it.
    pub(super) fn skip_habit(&mut self, first: Span) -> bool {
        let file = self.file;
        let word = file.slice(first);
        if word == "assign" && self.at(Kind::Name) && self.following.kind == Kind::Equals {
            let (head, name) = (first.to(self.following.span), self.token_text());
            self.skip_to_next_statement();
            self.report_instead(first, || errors::structured_assignment(head, name));
        } else if word == "program" && self.at(Kind::Name) {
            self.skip_until(|_| false);
            self.report_instead(first, || errors::heading(first));
        } else if let Some(habit) = Habit::at(file, first) {
            // A type before an assignment can simply be removed, which has an error of its own.
            if habit == Habit::Declaration && self.at_statement() {
                return false;
            }
            if habit.has_block() {
                let end = block_extent(file, first).end;
                self.skip_until(|parser| parser.token.span.start >= end);
            } else {
                self.skip_to_next_statement();
            }
            self.report_instead(first, || errors::habit(habit, first, word));
        } else {
            return false;
        }
        true
    }
}
