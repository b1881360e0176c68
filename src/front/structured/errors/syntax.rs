//! The lexer and the parser give these errors.

use super::{
    BAD_ASSIGNMENT, BAD_HEADING_OR_ENDING, BAD_NAME, BAD_NUMBER, CHAINED_EQUALS, SEMICOLON,
    UNBALANCED_PARENTHESES, UNEXPECTED_TOKEN, UNKNOWN_OPERATOR,
};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::structured::token::{Keyword, Kind, Token};

pub(super) const PROGRAM_FORM: &str = "a program is `program name: statements end name.`";

pub fn expected(wanted: &str, place: Span, found: &str) -> Diagnostic {
    common::expected(UNEXPECTED_TOKEN, wanted, place, found)
}

pub fn missing_token(wanted: &str, last: Span, found: &str) -> Diagnostic {
    let gap = if matches!(wanted, ":" | ".") { "" } else { " " };
    let place = last.end_point();
    expected(&quote(wanted), place, found).repair("add it", place, format!("{gap}{wanted}"))
}

/// If `replacement` is empty, the repair removes the token.
pub fn wrong_token(wanted: &str, span: Span, text: &str, replacement: &str) -> Diagnostic {
    let diagnostic = expected(&quote(wanted), span, text);
    let is_word = |text: &str| text.starts_with(char::is_alphabetic);
    let gap = if is_word(replacement) && !is_word(text) { " " } else { "" };
    let advice =
        if replacement.is_empty() { "remove it".into() } else { format!("write `{wanted}`") };
    diagnostic.repair(advice, span, format!("{gap}{replacement}"))
}

pub fn expected_statement(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("expected a statement, found {}", quote(text)))
        .label(span, "no statement starts like this")
        .note("a statement starts with `assign`, `output`, `if` or `while`")
}

pub fn misspelt(span: Span, text: &str, ours: &str) -> Diagnostic {
    let word = ours.trim_end();
    let is_miscased = text.eq_ignore_ascii_case(word);
    let label = if is_miscased { "keywords are in lower case" } else { "not how Tiny spells it" };
    Diagnostic::new(UNEXPECTED_TOKEN, format!("expected `{word}`, found {}", quote(text)))
        .label(span, label)
        .repair(format!("write `{word}`"), span, ours)
}

pub fn begin(span: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "Tiny has no `begin`")
        .label(span, "statements need no `begin` and `end` to group them")
        .repair("remove it", span, "")
}

pub fn else_if(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("Tiny has no `{text}`"))
        .label(span, "expected `else` or `fi` here")
        .help("write `else if`, and close the new `if` with a `fi` of its own")
}

pub fn read_statement(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "`read` is an expression, not a statement")
        .label(span, "expected a statement here")
        .repair("assign its value", span, format!("assign {name} := read"))
}

pub fn read_with_parentheses(open: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "`read` takes no parentheses")
        .label(open, "the word alone reads a number")
        .help("write `read` where the number is wanted, as in `assign x := read`")
}

pub fn prefix_operator(operator: Span) -> Diagnostic {
    common::prefix_operator(UNEXPECTED_TOKEN, operator).help("write it as in `1 + 2`")
}

pub fn missing_heading(first: Span) -> Diagnostic {
    Diagnostic::new(BAD_HEADING_OR_ENDING, "the program has no heading")
        .label(first, "expected `program` here")
        .note(PROGRAM_FORM)
}

pub fn missing_ending(last: Span, name: &str) -> Diagnostic {
    Diagnostic::new(BAD_HEADING_OR_ENDING, "the program has no `end`")
        .label(last.end_point(), "the file stops here")
        .repair("end it", last.end_point(), format!("\nend {name}."))
}

/// `rest` is the token after `end`.
pub fn missing_end_name(end: Span, rest: Token, name: &str) -> Diagnostic {
    let replaced = if rest.kind == Kind::End { end } else { end.to(rest.span) };
    Diagnostic::new(BAD_HEADING_OR_ENDING, "`end` must repeat the program's name")
        .label(end.end_point(), "expected the name here")
        .repair("add it", replaced, format!("end {name}."))
}

pub fn text_after_ending(extra: Span, ending: Span) -> Diagnostic {
    Diagnostic::new(BAD_HEADING_OR_ENDING, "there is more text after the end of the program")
        .label(extra, "expected the end of the file here")
        .label(ending, "the program ends here")
        .note(PROGRAM_FORM)
}

pub fn missing_semicolon(last: Span) -> Diagnostic {
    Diagnostic::new(SEMICOLON, "two statements need a `;` between them")
        .label(last.end_point(), "expected `;` here")
        .repair("add it", last.end_point(), ";")
}

pub fn extra_semicolon(span: Span) -> Diagnostic {
    Diagnostic::new(SEMICOLON, "one `;` is enough")
        .label(span, "no statement comes before this")
        .repair("remove it", span, "")
}

pub fn final_semicolon(span: Span) -> Diagnostic {
    let wanted = "in the notes' grammar `;` only separates statements";
    common::not_strict(span, "a `;` after the last statement", wanted).repair("remove it", span, "")
}

/// `symbol` is the `:=` or `=` after the name.
pub fn missing_assign(name: Span, text: &str, symbol: Token) -> Diagnostic {
    let advice = if symbol.kind == Kind::Equals { "add it, and write `:=`" } else { "add it" };
    Diagnostic::new(BAD_ASSIGNMENT, "an assignment starts with `assign`")
        .label(name, "expected `assign` before this")
        .repair(advice, name.to(symbol.span), format!("assign {text} :="))
}

pub fn equals_in_assignment(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(BAD_ASSIGNMENT, format!("assignment is written `:=`, not {}", quote(text)))
        .label(span, "expected `:=` here")
        .repair("write `:=`", span, ":=")
}

pub fn becomes_in_comparison(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_ASSIGNMENT, "an expression cannot assign")
        .label(span, "`:=` belongs to the `assign` statement")
        .repair("to compare, write `=`", span, "=")
}

pub fn unclosed_parenthesis(open: Span, last: Span) -> Diagnostic {
    common::unclosed_parenthesis(UNBALANCED_PARENTHESES, open, last, ")")
}

pub fn unopened_parenthesis(close: Span) -> Diagnostic {
    common::unopened_parenthesis(UNBALANCED_PARENTHESES, close)
}

pub fn inequality(file: &SourceFile, operator: Span, operands: [Span; 2]) -> Diagnostic {
    let [left, right] = operands.map(|span| file.slice(span));
    let repaired = format!("not ({left} = {right})");
    let diagnostic = no_such_operator(operator, file.slice(operator));
    diagnostic.repair("use `not` and `=`", operands[0].to(operands[1]), repaired)
}

pub fn foreign_operator(span: Span, text: &str) -> Diagnostic {
    let diagnostic = no_such_operator(span, text);
    match text {
        "<" | ">" | "<=" | ">=" | "≤" | "≥" => {
            diagnostic.help("count towards the limit until it is reached: `while not (i = n) do`")
        }
        "*" => diagnostic.help("multiply by adding in a loop"),
        "/" | "%" | "div" | "mod" => diagnostic.help("divide by counting in a loop"),
        "and" | "&&" | "&" => diagnostic.help("put one `if` inside another"),
        "or" | "||" | "|" => diagnostic.help("test the second condition in an `else` branch"),
        _ => diagnostic,
    }
}

fn no_such_operator(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNKNOWN_OPERATOR, format!("there is no {} operator", quote(text)))
        .label(span, "only `+`, `-`, `=` and `not` exist")
}

pub fn chained_equals(first: Span, second: Span) -> Diagnostic {
    Diagnostic::new(CHAINED_EQUALS, "comparisons do not chain")
        .label(second, "a second comparison")
        .label(first, "the first one")
        .help(
            "to test both, put one `if` inside another; to compare their results, add parentheses",
        )
}

pub fn bad_name(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(BAD_NAME, format!("{} is not a valid name", quote(name)))
        .label(span, "a name is a letter from a to z or A to Z, then such letters, digits or `_`")
}

pub fn keyword_as_name(span: Span, keyword: Keyword) -> Diagnostic {
    let keyword = keyword.text();
    Diagnostic::new(BAD_NAME, format!("`{keyword}` is a keyword, so it cannot be a name"))
        .label(span, "expected a name here")
        .help(format!("rename it wherever it is used, say to `my_{keyword}`"))
}

pub fn bad_number(span: Span, text: &str) -> Diagnostic {
    common::bad_number(BAD_NUMBER, span, text)
}
