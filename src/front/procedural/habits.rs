//! People bring these symbols and words from other languages. Each gets an error that names it.

use super::errors::HABIT;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

pub struct Habit {
    language: &'static str,
    pub theirs: &'static str,
    remedy: Remedy,
}

#[derive(Clone, Copy)]
enum Remedy {
    /// These words of Tiny can take the place of theirs.
    Spelling(&'static str),
    Advice(&'static str),
}

const fn spelling(language: &'static str, theirs: &'static str, ours: &'static str) -> Habit {
    Habit { language, theirs, remedy: Remedy::Spelling(ours) }
}

const fn lacking(language: &'static str, theirs: &'static str, advice: &'static str) -> Habit {
    Habit { language, theirs, remedy: Remedy::Advice(advice) }
}

const SYMBOLS: &[Habit] = &[
    spelling("C", "==", "="),
    spelling("C", "!=", "<>"),
    spelling("C", "!", "not"),
    spelling("C", "&&", "and"),
    spelling("C", "||", "or"),
    spelling("C", "&", "and"),
    spelling("C", "|", "or"),
    spelling("C", "%", "mod"),
    spelling("BASIC", "^", "**"),
    spelling("mathematics", "≠", "<>"),
    spelling("mathematics", "≤", "<="),
    spelling("mathematics", "≥", ">="),
];

const WORDS: &[Habit] = &[
    spelling("Pascal", "div", "/"),
    spelling("Pascal", "writeln", "output"),
    spelling("Pascal", "write", "output"),
    spelling("Pascal", "readln", "read"),
    spelling("Pascal", "longint", "integer"),
    spelling("Pascal", "maxint", "9223372036854775807"),
    lacking("Pascal", "real", "the only numbers are integers"),
    lacking("Pascal", "string", "keep text in an array of `char`"),
    lacking("Pascal", "inc", "write `n := n + 1`"),
    lacking("Pascal", "dec", "write `n := n - 1`"),
    lacking("Pascal", "odd", "write `n mod 2 <> 0`"),
    lacking("Pascal", "sqr", "write `n ** 2`"),
    lacking("Pascal", "abs", "declare a function of your own"),
    spelling("C", "int", "integer"),
    spelling("C", "bool", "boolean"),
    spelling("C", "switch", "case"),
    spelling("C", "default", "otherwise"),
    spelling("C", "printf", "output"),
    lacking("C", "scanf", "write `read(n)`"),
    lacking("C", "break", "`exit` leaves a `loop` … `pool`"),
    lacking("C", "continue", "put the rest of the loop's body under an `if`"),
    spelling("Python", "print", "output"),
    spelling("Python", "elif", "else if"),
    spelling("Ada", "elsif", "else if"),
];

/// Finds the foreign symbol that `text` starts with.
pub fn symbol_at(text: &str) -> Option<&'static Habit> {
    SYMBOLS.iter().find(|habit| text.starts_with(habit.theirs))
}

/// Pascal ignores case, so this does too.
pub fn word(word: &str) -> Option<&'static Habit> {
    WORDS.iter().find(|habit| habit.theirs.eq_ignore_ascii_case(word))
}

impl Habit {
    pub fn ours(&self) -> Option<&'static str> {
        match self.remedy {
            Remedy::Spelling(ours) => Some(ours),
            Remedy::Advice(_) => None,
        }
    }

    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        let Habit { language, theirs, remedy } = *self;
        let diagnostic = Diagnostic::new(HABIT, format!("`{theirs}` is {language}, not Tiny"));
        match remedy {
            Remedy::Advice(advice) => {
                diagnostic.label(span, "Tiny does not have this").help(advice)
            }
            Remedy::Spelling(ours) => {
                let diagnostic = diagnostic.label(span, "Tiny spells this another way");
                diagnostic.repair(format!("write `{ours}`"), span, ours)
            }
        }
    }
}
