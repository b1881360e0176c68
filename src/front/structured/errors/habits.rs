//! These errors name a habit from another language.

use super::syntax::PROGRAM_FORM;
use super::{BAD_ASSIGNMENT, BAD_HEADING_OR_ENDING, UNEXPECTED_TOKEN};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::Span;
use crate::front::common::habits::Habit;
use crate::front::structured::token::Keyword;

/// Other languages group the statements of an `if` or a `while` in these ways.
#[derive(Clone, Copy)]
pub enum Grouping {
    Braces,
    BeginAndEnd,
    Indentation,
}

/// `word`, which lies at `span`, starts the statement.
pub fn statement(habit: Habit, span: Span, word: &str) -> Diagnostic {
    let lacks = |what: &str, label: &str| {
        Diagnostic::new(UNEXPECTED_TOKEN, format!("Tiny has no {what}")).label(span, label)
    };
    let quoted = quote(word);
    match habit {
        Habit::Output => lacks(&quoted, "write a number with `output`"),
        Habit::Input => lacks(&quoted, "take a number with `assign x := read`"),
        Habit::Declaration => {
            lacks("declarations", "a variable is made by its first `assign`, and holds an integer")
        }
        Habit::Update => update(span),
        Habit::Conditional => lacks(&quoted, "the only choice is `if … then … else … fi`"),
        Habit::Loop => lacks(&quoted, "the only loop is `while`")
            .help("assign the counter first, test it with `while`, and add to it in the body"),
        Habit::Function => lacks("functions", "a program is one series of statements"),
        Habit::Jump => lacks(&quoted, "a loop ends by its condition, and the program at its `end`"),
        Habit::Import => lacks(&quoted, "a program is one file, and needs no library"),
    }
}

pub fn update(variable: Span) -> Diagnostic {
    Diagnostic::new(BAD_ASSIGNMENT, "Tiny has no signs such as `+=` and `++`")
        .label(variable, "only `:=` changes a variable")
        .help("write the whole assignment, as in `assign n := n + 1`")
}

pub fn grouping(grouping: Grouping, opener: Span, closer: Keyword) -> Diagnostic {
    let theirs = match grouping {
        Grouping::Braces => "braces",
        Grouping::BeginAndEnd => "`begin` and `end`",
        Grouping::Indentation => "`:` and indentation",
    };
    let (ours, form) = match closer {
        Keyword::Od => ("`do` and `od`", "`while … do … od`"),
        _ => ("`then` and `fi`", "`if … then … else … fi`"),
    };
    Diagnostic::new(UNEXPECTED_TOKEN, format!("Tiny groups statements with {ours}, not {theirs}"))
        .label(opener, format!("the form is {form}"))
}

pub fn pascal(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_HEADING_OR_ENDING, "this is Pascal, not Tiny")
        .label(span, "expected `:` and a statement here")
        .note(PROGRAM_FORM)
        .help("leave out the declarations and `begin`, and start each assignment with `assign`")
}
