//! Syntax errors in a grammar file.

use std::ops::RangeInclusive;

use super::suggest;
use crate::base::diagnostic::{Code, Diagnostic, counted, quote};
use crate::base::source::Span;
use crate::front::common::errors as common;
use crate::front::common::scan::LookAlike;
use crate::tools::translator::notation::ast::Word;

const NOTATION: Code = Code::Error(601);
const BAD_NAME: Code = Code::Error(613);

/// `last` is the lexeme before the one that was `found`.
pub fn expected(wanted: &str, found: Word, last: Span) -> Diagnostic {
    let is_end = found.span.start == found.span.end;
    let (place, text) = match found.text {
        "" if is_end => (last.end_point(), ""),
        "" => (found.span, "''"),
        text => (found.span, text),
    };
    let diagnostic = common::expected(NOTATION, wanted, place, text);
    match (wanted, text) {
        ("`->`", ":" | "=") => {
            diagnostic.help("each alternative starts with `->`, as in `Sum -> Sum '+' Term`")
        }
        ("`->` or `;`", "|") => {
            diagnostic.repair("start the next alternative with `->`", place, "->")
        }
        ("`->` or `;`", _) => diagnostic.help("a fixed token stands in quotes, as in `'+'`"),
        (_, "<") => diagnostic.help("patterns do not nest; give the inner one a nonterminal"),
        _ => diagnostic,
    }
}

pub fn stray(span: Span, character: char) -> Diagnostic {
    if let Some(look_alike) = LookAlike::of(character) {
        return common::look_alike(span, look_alike);
    }
    let diagnostic = common::stray_characters(span, &character.to_string()).coded(NOTATION);
    match character {
        '[' | ']' => diagnostic.help("an optional part is written `( … )?`"),
        '{' | '}' => diagnostic
            .help("a repeated part is written `( … )*`, and a node is made by `=> 'name'`"),
        '%' => diagnostic.help("`%%` ends a part; yacc's other `%` lines have no place here"),
        _ => diagnostic.help("a fixed token stands in quotes, and a pattern between slashes"),
    }
}

pub fn comment(mark: Span) -> Diagnostic {
    common::foreign_comment(mark, '#').note("in a pattern, a slash is written `\\/`")
}

pub fn unclosed(what: &str, opener: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, format!("this {what} is never closed"))
        .label(opener, "it starts here")
}

pub fn unclosed_text(opener: Span) -> Diagnostic {
    unclosed("text", opener)
        .help("a text ends on its line, and has no escapes; a single quote is written \"'\"")
}

pub fn unclosed_pattern(opener: Span) -> Diagnostic {
    unclosed("pattern", opener)
        .help("a pattern ends on its line, and a slash in it is written `\\/`")
}

pub fn empty(start: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "the grammar has no tokens and no rules")
        .label(start, "expected a line such as `skip /\\s+/` here")
        .help("`tinyc translate binary --emit=grammar` writes a grammar to start from")
}

pub fn fourth_part(separator: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "a grammar file has at most three parts")
        .label(separator, "this starts a fourth")
}

pub fn rule_among_tokens(name: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "this rule stands in the first part, which is for tokens")
        .label(name, "the rules start here")
        .help("put a line `%%` above it")
}

pub fn after_token(expected: Diagnostic) -> Diagnostic {
    expected.help("in a pattern, a slash is written `\\/`, and a flag as in `(?i)begin`")
}

pub fn empty_token(span: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "a token cannot be empty")
        .label(span, "this has no text")
        .help("an empty alternative is an arrow with nothing after it")
}

pub fn rule_without_name(arrow: Span, semicolon: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "this alternative belongs to no rule")
        .label(arrow, "expected the name of a rule before this")
        .label(semicolon, "what came before ends here")
        .help("`;` comes only after the last alternative of a rule")
}

pub fn rule_named_list(name: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "a rule cannot be called `list`")
        .label(name, "this is the keyword of `Item list ','`")
        .help("call it `List`")
}

pub fn unended_rule(last: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "this rule does not end with `;`")
        .label(last.end_point(), "expected `;` here")
        .repair("end it", last.end_point(), ";")
}

pub fn run_on_rule(heading: Span, name: &str) -> Diagnostic {
    Diagnostic::new(NOTATION, format!("the rule before {} does not end with `;`", quote(name)))
        .label(heading, "so this is read as a part of it")
}

pub fn second_list(mark: Span) -> Diagnostic {
    Diagnostic::new(NOTATION, "a pattern can have only one list").label(mark, "this makes a second")
}

pub fn bad_number(span: Span, complaint: &str) -> Diagnostic {
    Diagnostic::new(NOTATION, complaint).label(span, "out of range")
}

pub fn needs_place(Word { text, span }: Word) -> Diagnostic {
    Diagnostic::new(BAD_NAME, format!("the attribute {} needs a place", quote(text)))
        .label(span, "whose is meant?")
        .help(format!("write `{text}(ε)` for the node's own, or `{text}(1)` for its first kid's"))
}

pub fn unknown_name<'a>(name: Word, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let message = format!("{} is not a function or the name of a text", quote(name.text));
    let help =
        "a text stands in quotes, and `'<identifier>:x'` in the pattern names a token's text";
    let diagnostic = Diagnostic::new(BAD_NAME, message).label(name.span, "not defined").help(help);
    suggest(diagnostic, name.text, name.span, known)
}

pub fn two_texts(name: Word) -> Diagnostic {
    Diagnostic::new(BAD_NAME, format!("the pattern calls two texts {}", quote(name.text)))
        .label(name.span, "which is meant?")
}

pub fn wrong_count(name: Word, counts: RangeInclusive<usize>, given: usize) -> Diagnostic {
    let least = if counts.start() == counts.end() { "" } else { "at least " };
    let message =
        format!("{} takes {least}{}", quote(name.text), counted(*counts.start(), "argument"));
    let diagnostic =
        Diagnostic::new(BAD_NAME, message).label(name.span, format!("it is given {given}"));
    match name.text {
        "enter" | "lookup" => diagnostic.help(
            "a table is a value, to be passed along as an attribute: `Table` is the empty one, \
             `enter(table, name, value)` gives a new one, and `lookup(table, name)` reads it",
        ),
        _ => diagnostic,
    }
}
