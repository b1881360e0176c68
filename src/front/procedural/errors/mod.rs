//! These modules build procedural Tiny's diagnostics, and the codes for them all are listed here.

pub mod lexical;
pub mod semantic;
pub mod syntax;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{SourceFile, Span};

const UNEXPECTED_TOKEN: Code = Code::Error(501);
pub const HABIT: Code = Code::Error(502);
const CHAINED_COMPARISON: Code = Code::Error(503);
const BAD_TEXT: Code = Code::Error(504);
const BAD_COMMENT: Code = Code::Error(505);
const BAD_WORD: Code = Code::Error(506);
const UNDECLARED: Code = Code::Error(507);
const DECLARED_TWICE: Code = Code::Error(508);
const MISUSED_NAME: Code = Code::Error(509);
const WRONG_TYPE: Code = Code::Error(510);
const ARGUMENT_COUNT: Code = Code::Error(511);
const BAD_ARRAY: Code = Code::Error(512);
const COUNTER_CHANGED: Code = Code::Error(513);
const MISPLACED_JUMP: Code = Code::Error(514);
const NAMES_DIFFER: Code = Code::Error(515);
const ENDLESS_LOOP: Code = Code::Warning(501);
const NO_RESULT: Code = Code::Warning(502);
const DEAD_LABEL: Code = Code::Warning(503);

const PARENTHESIZE: &str = "put each comparison in parentheses, as in `(a < b) and (b < c)`";

/// Puts spaces into a diagnostic's repair wherever it would otherwise run two tokens together.
pub fn spaced(file: &SourceFile, mut diagnostic: Diagnostic) -> Diagnostic {
    if let Some(repair) = diagnostic.help.as_mut().and_then(|help| help.repair.as_mut()) {
        let before = file.slice(Span::new(file.span().start, repair.span.start));
        let after = file.slice(Span::new(repair.span.end, file.span().end));
        let text = &mut repair.replacement;
        if would_join(before, if text.is_empty() { after } else { text }) {
            text.insert(0, ' ');
        }
        if would_join(text, after) {
            text.push(' ');
        }
    }
    diagnostic
}

fn would_join(left: &str, right: &str) -> bool {
    let (Some(last), Some(first)) = (left.chars().next_back(), right.chars().next()) else {
        return false;
    };
    let is_in_word = |it: char| it.is_alphanumeric() || it == '_';
    let pairs = [":=", "=:", "==", "<>", "<=", ">=", "**", "..", "(*", "/*", "//"];
    is_in_word(last) && is_in_word(first) || pairs.contains(&format!("{last}{first}").as_str())
}
