//! Procedural Tiny's diagnostic codes, and the errors of its lexer and its checker.

pub mod lexical;
pub mod semantic;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;

pub const UNEXPECTED_TOKEN: Code = Code::Error(501);
pub const HABIT: Code = Code::Error(502);
pub const CHAINED_COMPARISON: Code = Code::Error(503);
pub const BAD_TEXT: Code = Code::Error(504);
const BAD_COMMENT: Code = Code::Error(505);
pub const BAD_WORD: Code = Code::Error(506);
const UNDECLARED: Code = Code::Error(507);
const DECLARED_TWICE: Code = Code::Error(508);
const MISUSED_NAME: Code = Code::Error(509);
const WRONG_TYPE: Code = Code::Error(510);
const ARGUMENT_COUNT: Code = Code::Error(511);
pub const BAD_ARRAY: Code = Code::Error(512);
const COUNTER_CHANGED: Code = Code::Error(513);
const MISPLACED_JUMP: Code = Code::Error(514);
const NAMES_DIFFER: Code = Code::Error(515);
const BAD_CONSTANT: Code = Code::Error(516);
const ENDLESS_LOOP: Code = Code::Warning(501);
const NO_RESULT: Code = Code::Warning(502);
const DEAD_LABEL: Code = Code::Warning(503);
const LONE_BOUND: Code = Code::Warning(504);
const COMMENT_AS_BODY: Code = Code::Warning(505);

const PARENTHESIZE: &str = "put each comparison in parentheses, as in `(a < b) and (b < c)`";
