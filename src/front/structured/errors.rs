//! Structured Tiny's diagnostic codes, and the errors that are not in its table of habits.

use super::ast::Operator;
use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;

pub const UNEXPECTED_TOKEN: Code = Code::Error(201);
pub const BAD_HEADING_OR_ENDING: Code = Code::Error(202);
pub const SEMICOLON: Code = Code::Error(203);
pub const BAD_ASSIGNMENT: Code = Code::Error(204);
pub const UNPAIRED_KEYWORD: Code = Code::Error(205);
pub const UNBALANCED_PARENTHESES: Code = Code::Error(206);
pub const UNKNOWN_OPERATOR: Code = Code::Error(207);
pub const CHAINED_EQUALS: Code = Code::Error(208);
pub const BAD_NAME: Code = Code::Error(209);
pub const BAD_NUMBER: Code = Code::Error(210);
const UNASSIGNED_VARIABLE: Code = Code::Error(211);
const BOOLEAN_WANTED: Code = Code::Error(212);
const INTEGER_WANTED: Code = Code::Error(213);
const TYPE_CLASH: Code = Code::Error(214);
const NAMES_DIFFER: Code = Code::Error(215);
const UNUSED_VARIABLE: Code = Code::Warning(201);
const ENDLESS_LOOP: Code = Code::Warning(202);

/// A message shows at most this many steps of a path, namely those nearest to the use.
const MAX_STEPS: usize = 5;

/// The construct that takes the value of an expression.
#[derive(Clone, Copy)]
pub enum Consumer {
    If,
    While,
    Not,
    Negate,
    Sum(Operator),
    Assign,
    Output,
}

/// A condition on a path through the program, with the branch that the path takes there.
pub struct Step {
    pub condition: Span,
    pub choice: Choice,
}

#[derive(Clone, Copy)]
pub enum Choice {
    Then,
    Else,
    SkipLoop,
}

pub fn bad_name(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(BAD_NAME, format!("{} is not a valid name", quote(name)))
        .label(span, "a name is a letter from a to z or A to Z, then such letters, digits or `_`")
}

pub fn final_semicolon(span: Span) -> Diagnostic {
    let wanted = "in the notes' grammar `;` only separates statements";
    common::not_strict(span, "a `;` after the last statement", wanted).repair("remove it", span, "")
}

pub fn missing_else(fi: Span, opener: Span) -> Diagnostic {
    common::not_strict(fi, "`if` without `else`", "the notes' grammar wants `else` here")
        .label(opener, "for this `if`")
        .help("add a branch that changes nothing, such as `else assign unused := 0`")
}

/// `target` is the variable in its first assignment, which has not finished at the place of `used`.
pub fn used_too_early(used: Span, name: &str, target: Span) -> Diagnostic {
    let message = format!("{} is used before it is assigned", quote(name));
    let diagnostic =
        Diagnostic::new(UNASSIGNED_VARIABLE, message).label(used, "it has no value yet");
    if target.start < used.start {
        diagnostic
            .label(target, "it gets one only after the right side is computed")
            .help("give it a starting value in an earlier statement")
    } else {
        diagnostic.label(target, "it is first assigned here").help("give it a value before the use")
    }
}

pub fn never_assigned(used: Span, name: &str, similar: Option<&str>) -> Diagnostic {
    let message = format!("{} is never assigned", quote(name));
    let diagnostic = Diagnostic::new(UNASSIGNED_VARIABLE, message).label(used, "it has no value");
    let (help, replacement) = match name {
        "true" | "True" => ("Tiny has no `true`; compare instead", "(0 = 0)"),
        "false" | "False" => ("Tiny has no `false`; compare instead", "(0 = 1)"),
        "input" => ("to take a number from the input, use `read`", "read"),
        _ => {
            return common::did_you_mean(diagnostic.help("assign it a value first"), used, similar);
        }
    };
    diagnostic.repair(help, used, replacement)
}

/// The path of `steps` leads to the use, and misses the `assignment`.
pub fn unassigned_on_path(used: Span, name: &str, steps: &[Step], assignment: Span) -> Diagnostic {
    let name = quote(name);
    let hidden = steps.len().saturating_sub(MAX_STEPS);
    let mut diagnostic =
        Diagnostic::new(UNASSIGNED_VARIABLE, format!("{name} is not assigned on every path"))
            .label(used, format!("… then {name} has no value here"));
    for (index, step) in steps.iter().enumerate().skip(hidden) {
        let start = if index == 0 { "if" } else { "… and" };
        let outcome = match step.choice {
            Choice::Then => "true",
            Choice::Else => "false",
            Choice::SkipLoop => "false at once, so the body never runs",
        };
        diagnostic = diagnostic.label(step.condition, format!("{start} this is {outcome} …"));
    }
    if hidden > 0 {
        let note =
            format!("only the last {MAX_STEPS} of the path's {} choices are shown", steps.len());
        diagnostic = diagnostic.note(note);
    }
    let help = match steps.last().map(|step| step.choice) {
        Some(Choice::SkipLoop) => format!("give {name} a value before the `while`"),
        _ => format!("assign {name} in both branches, or before the `if`"),
    };
    diagnostic.label(assignment, "that path misses this assignment").help(help)
}

pub fn boolean_wanted(file: &SourceFile, span: Span, consumer: Consumer) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(BOOLEAN_WANTED, format!("{} must be a boolean", consumer.operand()))
            .label(span, "this is an integer");
    let text = file.slice(span);
    match consumer {
        Consumer::Not => diagnostic.repair("compare it with 0", span, format!("({text} = 0)")),
        _ => diagnostic.repair("compare it with 0", span, format!("not ({text} = 0)")),
    }
    .note("an integer is neither true nor false; only `=` and `not` give booleans")
}

/// In `not i = 11`, `negation` is the `not i`, and `comparison` is the `i = 11`.
pub fn not_binds_tightly(file: &SourceFile, negation: Span, comparison: Span) -> Diagnostic {
    let operand = Span::new(comparison.start, negation.end);
    let rest = file.slice(Span::new(negation.end, comparison.end));
    let reading = quote(&format!("({}){rest}", file.slice(negation)));
    let repaired = format!("not ({})", file.slice(comparison));
    Diagnostic::new(BOOLEAN_WANTED, "the operand of `not` must be a boolean")
        .label(operand, "`not` applies to this integer alone")
        .note(format!("`not` binds more tightly than `=`, so this means {reading}"))
        .repair("put the comparison in parentheses", negation.to(comparison), repaired)
}

pub fn integer_wanted(file: &SourceFile, span: Span, consumer: Consumer) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(INTEGER_WANTED, format!("{} must be an integer", consumer.operand()))
            .label(span, "this is a boolean");
    let test = quote(file.slice(span));
    match consumer {
        Consumer::Assign => diagnostic.help(format!("test {test} with `if`, and assign 1 or 0")),
        Consumer::Output => diagnostic.help(format!("test {test} with `if`, and output 1 or 0")),
        _ => diagnostic.note("a boolean is not 1 or 0; only `if`, `while`, `not` and `=` take one"),
    }
}

pub fn type_clash(integer: Span, boolean: Span) -> Diagnostic {
    Diagnostic::new(TYPE_CLASH, "`=` cannot compare an integer with a boolean")
        .label(integer, "this is an integer")
        .label(boolean, "this is a boolean")
        .note("both operands must have the same type")
}

pub fn names_differ(file: &SourceFile, start: Span, end: Span) -> Diagnostic {
    let [first, last] = [start, end].map(|span| quote(file.slice(span)));
    Diagnostic::new(NAMES_DIFFER, format!("the program starts as {first} but ends as {last}"))
        .label(end, format!("expected {first} here"))
        .label(start, "the program is named here")
        .repair("use the same name", end, file.slice(start))
}

pub fn unused_variable(target: Span, name: &str) -> Diagnostic {
    Diagnostic::new(UNUSED_VARIABLE, format!("{} is assigned but never used", quote(name)))
        .label(target, "first assigned here")
}

pub fn endless_loop(condition: Span, variable: &str) -> Diagnostic {
    Diagnostic::new(ENDLESS_LOOP, "once this loop starts, it never ends")
        .label(condition, "nothing in the body changes this condition")
        .help(format!("assign {} in the body", quote(variable)))
}

impl Consumer {
    fn operand(self) -> String {
        match self {
            Consumer::If => "the condition of `if`".into(),
            Consumer::While => "the condition of `while`".into(),
            Consumer::Not => "the operand of `not`".into(),
            Consumer::Negate => "the operand of `-`".into(),
            Consumer::Sum(operator) => format!("an operand of `{}`", operator.symbol()),
            Consumer::Assign => "the value of a variable".into(),
            Consumer::Output => "the operand of `output`".into(),
        }
    }
}
