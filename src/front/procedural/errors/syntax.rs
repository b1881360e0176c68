//! Recovery gives these diagnostics. `text` is always that of the token at `span`.

use super::*;
use crate::base::diagnostic::quote;
use crate::front::common::errors::{expected, nested_too_deep, statements_nested_too_deep};
use crate::front::common::parser::Nesting;
use crate::front::procedural::parser::Wanted;
use crate::front::procedural::token::{Keyword, Kind, PLUS, Token};

/// Says what the parser wanted, when no small edit explains the mistake.
pub fn unexpected(wanted: Wanted, span: Span, text: &str) -> Diagnostic {
    let wanted = match wanted {
        Wanted::Token(Kind::Keyword(closer @ (Keyword::End | Keyword::Pool | Keyword::Until))) => {
            format!("`;` or `{}`", closer.text())
        }
        Wanted::Token(kind) => describe(kind),
        Wanted::Expression => "an expression".into(),
        Wanted::Constant => "a constant".into(),
        Wanted::Type => "a type".into(),
        Wanted::EndName(_) => "the heading's name".into(),
        Wanted::LessNesting(Nesting::Expression) => return nested_too_deep(span),
        Wanted::LessNesting(Nesting::Statement) => return statements_nested_too_deep(span),
    };
    expected(UNEXPECTED_TOKEN, &wanted, span, text)
}

/// A token belongs at `gap`, which is just after the token before `span`.
pub fn missing(kind: Kind, gap: Span, span: Span, text: &str, ends_line: bool) -> Diagnostic {
    let place = if ends_line { gap } else { span };
    let diagnostic = expected(UNEXPECTED_TOKEN, &describe(kind), place, text);
    let Some(spelling) = kind.spelling().filter(|_| kind != PLUS) else { return diagnostic };
    let is_spaced = matches!(kind, Kind::Keyword(_) | Kind::Becomes | Kind::Operator(_));
    let space = if is_spaced && gap != span.start_point() { " " } else { "" };
    diagnostic.repair(format!("add `{spelling}`"), gap, format!("{space}{spelling}"))
}

pub fn mistaken(kind: Kind, span: Span, text: &str) -> Diagnostic {
    let diagnostic = expected(UNEXPECTED_TOKEN, &describe(kind), span, text);
    let Some(spelling) = kind.spelling().filter(|_| kind != PLUS) else { return diagnostic };
    diagnostic.repair(format!("write `{spelling}`"), span, spelling)
}

pub fn superfluous(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("{} does not belong here", quote(text)))
        .label(span, "the grammar has no place for this")
        .repair("remove it", span, "")
}

pub fn exchanged(span: Span, text: &str, next: Span, next_text: &str) -> Diagnostic {
    let message = format!("{} belongs before {}", quote(next_text), quote(text));
    Diagnostic::new(UNEXPECTED_TOKEN, message)
        .label(span.to(next), "these are in the wrong order")
        .repair("exchange them", span.to(next), format!("{next_text} {text}"))
}

pub fn misspelt(span: Span, text: &str, keyword: &str) -> Diagnostic {
    let diagnostic = expected(UNEXPECTED_TOKEN, &quote(keyword), span, text);
    let is_case = text.eq_ignore_ascii_case(keyword);
    let help = if is_case { "keywords are in lower case" } else { "correct the spelling" };
    diagnostic.repair(help, span, keyword)
}

pub fn reserved(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(BAD_WORD, format!("`{text}` is a keyword, so it cannot be a name"))
        .label(span, "this word is reserved")
        .help("choose another name")
}

/// `ending` belongs at `gap`, going by the indentation.
pub fn unclosed(opener: Token, ending: &[Kind], gap: Span) -> Diagnostic {
    let ending: String = ending.iter().filter_map(|kind| kind.spelling()).collect();
    Diagnostic::new(UNEXPECTED_TOKEN, format!("this {} is never closed", describe(opener.kind)))
        .label(opener.span, "it opens here")
        .label(gap, "the lines under it end here")
        .repair(format!("add `{ending}`"), gap, format!(" {ending}"))
}

pub fn unopened(closer: Token, opener: Keyword, gap: Span) -> Diagnostic {
    let opener = opener.text();
    Diagnostic::new(UNEXPECTED_TOKEN, format!("this {} has no `{opener}`", describe(closer.kind)))
        .label(closer.span, "it closes nothing")
        .label(gap, "the lines above it start here")
        .repair(format!("add `{opener}`"), gap, format!(" {opener}"))
}

pub fn semicolon_before_else(span: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "there is no `;` before `else`")
        .label(span, "this ends the whole `if`")
        .repair("remove it", span, "")
}

pub fn misplaced_section(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("this `{text}` is out of order"))
        .label(span, "it comes too late")
        .note("the order is `const`, `type`, `var`, each at most once, and then the routines")
}

pub fn misplaced_array(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_ARRAY, "an array is declared only in the program's own `var`, with bounds")
        .label(span, "no type or parameter can be an array")
        .help("declare it as in `var a : array [1..10] of integer;`")
}

pub fn misplaced_string(span: Span, text: &str) -> Diagnostic {
    let diagnostic = Diagnostic::new(BAD_TEXT, "a string stands only as an item of `output`")
        .label(span, "a string is not a value");
    match *text.as_bytes() {
        [_, only @ (b' '..=b'&' | b'('..=b'~'), _] => diagnostic.repair(
            "a character has single quotes",
            span,
            format!("'{}'", char::from(only)),
        ),
        _ => diagnostic,
    }
}

pub fn chained_comparison(span: Span) -> Diagnostic {
    Diagnostic::new(CHAINED_COMPARISON, "comparisons cannot be chained")
        .label(span, "this is the second comparison")
        .note("`and` and `or` bind more tightly than a comparison")
        .help(PARENTHESIZE)
}

/// Names a habit from `language`, in place of which Tiny has `ours`.
pub fn foreign(language: &str, what: &str, span: Span, ours: &str) -> Diagnostic {
    let help = if ours.is_empty() { "remove it".into() } else { format!("write `{ours}`") };
    habit(language, what, span).repair(help, span, ours)
}

pub fn nameless_end(end: Span, name: &str) -> Diagnostic {
    habit("Pascal", "a last `end` without a name", end).repair(
        "repeat the heading's name",
        end.end_point(),
        format!(" {name}"),
    )
}

pub fn var_parameter(span: Span) -> Diagnostic {
    habit("Pascal", "a `var` parameter", span)
        .note("arguments are always passed by value")
        .help("give the value back as a function's result, or keep it in a global variable")
}

pub fn c_declaration(span: Span) -> Diagnostic {
    habit("C", "a type before a name", span)
        .help("declare it as in `var n : integer;`, before `begin`")
}

/// The two symbols make an operator such as `++` or `*=`.
pub fn update(span: Span, first: Kind, second: Kind) -> Diagnostic {
    let [first, second] = [first, second].map(|kind| kind.spelling().unwrap_or_default());
    let amount = if second == "=" { 2 } else { 1 };
    habit("C", &format!("`{first}{second}`"), span)
        .help(format!("write it out, as in `n := n {first} {amount}`"))
}

fn habit(language: &str, what: &str, span: Span) -> Diagnostic {
    Diagnostic::new(HABIT, format!("{what} is {language}, not Tiny"))
        .label(span, "Tiny does not have this")
}

/// An edit that adds a number or `+` shows only that some expression or operator is missing.
fn describe(kind: Kind) -> String {
    match kind {
        Kind::Number => "a value".into(),
        Kind::Name => "a name".into(),
        PLUS => "an operator".into(),
        _ => kind.spelling().map_or("the end of the file".into(), quote),
    }
}
