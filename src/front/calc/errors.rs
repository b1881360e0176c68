//! Each function here builds one of the calculator's diagnostics.

use super::repair::{self, Chain};
use super::token::{Infix, Kind};
use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::common::habits::Habit;
use crate::front::common::names::Identifier;

const UNEXPECTED_TOKEN: Code = Code::Error(101);
const MISSING_SEMICOLON: Code = Code::Error(102);
const MISSING_PARENTHESES: Code = Code::Error(103);
const UNBALANCED_PARENTHESES: Code = Code::Error(104);
const UNKNOWN_OPERATOR: Code = Code::Error(105);
const BAD_NAME: Code = Code::Error(106);
const BAD_NUMBER: Code = Code::Error(107);
const UNDEFINED_VARIABLE: Code = Code::Error(108);
const UNUSED_VALUE: Code = Code::Warning(101);

const STATEMENT_FORMS: &str = "a statement is `name = expression ;` or `print expression ;`";

pub fn expected(wanted: &str, place: Span, found: &str) -> Diagnostic {
    common::expected(UNEXPECTED_TOKEN, wanted, place, found)
}

pub fn expected_statement(found: Kind, span: Span, text: &str) -> Diagnostic {
    let diagnostic = expected("a statement", span, text).note(STATEMENT_FORMS);
    match found {
        Kind::Semicolon => diagnostic.repair("remove the extra `;`", span, ""),
        _ if found.starts_expression() => {
            diagnostic.repair("to show a value, print it", span.start_point(), "print ")
        }
        _ => diagnostic,
    }
}

pub fn missing_equals(name: Span, found: Kind, text: &str) -> Diagnostic {
    let diagnostic = expected("`=`", name.end_point(), text).note(STATEMENT_FORMS);
    match found {
        _ if found.starts_expression() => {
            diagnostic.repair("to assign, add `=`", name.end_point(), " =")
        }
        Kind::Semicolon => {
            diagnostic.repair("to show a value, print it", name.start_point(), "print ")
        }
        _ => diagnostic,
    }
}

pub fn misspelt_print(span: Span, text: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("{} does not start a statement", quote(text)))
        .label(span, "neither `print` nor a name followed by `=`")
        .repair("did you mean `print`?", span, "print")
}

pub fn declaration(word: Span, text: &str, name: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, format!("{} does not start a statement", quote(text)))
        .label(word, "an assignment starts with its variable, which needs no declaring")
        .repair("remove it", word.to(name.start_point()), "")
}

/// `word`, which lies at `span`, starts a statement of another language.
pub fn habit(habit: Habit, span: Span, word: &str) -> Diagnostic {
    let lacks = |what: &str, label: &str| {
        Diagnostic::new(UNEXPECTED_TOKEN, format!("the calculator has no {what}"))
            .label(span, label)
            .note(STATEMENT_FORMS)
    };
    let quoted = quote(word);
    match habit {
        Habit::Output => {
            lacks(&quoted, "a number is written by `print`").repair("write `print`", span, "print")
        }
        Habit::Input => lacks(&quoted, "take a number with `x = input ;`"),
        Habit::Declaration => lacks("declarations", "a variable is made by assigning it"),
        Habit::Update => lacks("signs such as `+=` and `++`", "write it as in `n = ( n + 1 ) ;`"),
        Habit::Conditional | Habit::Loop | Habit::Jump => {
            lacks(&quoted, "each statement runs once, from top to bottom")
        }
        Habit::Function => lacks("functions", "a program is one series of statements"),
        Habit::Import => lacks(&quoted, "a program is one file, and needs no library"),
    }
}

/// `head` is `assign name :=`.
pub fn structured_assignment(head: Span, name: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "the calculator has no `assign`")
        .label(head, "this is how structured Tiny assigns")
        .repair("write the name and `=`", head, format!("{name} ="))
}

pub fn heading(program: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "the calculator has no `program` heading")
        .label(program, "this is how structured and procedural Tiny start")
        .help("pass `--lang structured` or `--lang procedural`")
}

pub fn call(name: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "the calculator has no functions")
        .label(name, "this looks like a call")
        .help("if a product was meant, write the operator, as in `( a * ( b + c ) )`")
}

pub fn missing_operator(left: Span, right: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "an operator is missing between two operands")
        .label(right, "expected `+` or `*` before this")
        .label(left, "the first operand ends here")
        .help("write each operator, with parentheses of its own, as in `( 2 * x )`")
}

pub fn prefix_operator(operator: Span) -> Diagnostic {
    common::prefix_operator(UNEXPECTED_TOKEN, operator).help("write it as in `( 1 + 2 )`")
}

pub fn input_statement(span: Span, name: &str) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "`input` is an expression, not a statement")
        .label(span, "it gives a number, and sets no variable")
        .repair("assign its value", span, format!("{name} = input"))
}

pub fn input_with_parentheses(open: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "`input` takes no parentheses")
        .label(open, "it is not a function")
        .help("write the word alone, as in `x = input ;`")
}

pub fn pascal_assignment(span: Span) -> Diagnostic {
    Diagnostic::new(UNEXPECTED_TOKEN, "assignment is written `=`, not `:=`")
        .label(span, "expected `=` here")
        .repair("write `=`", span, "=")
}

pub fn missing_semicolon(last: Span) -> Diagnostic {
    Diagnostic::new(MISSING_SEMICOLON, "this statement does not end in `;`")
        .label(last.end_point(), "expected `;` here")
        .repair("add it", last.end_point(), " ;")
}

pub fn bad_chain(file: &SourceFile, chain: &Chain) -> Diagnostic {
    if let Some(span) = chain.find(Infix::Foreign) {
        let message = format!("there is no {} operator", quote(file.slice(span)));
        return Diagnostic::new(UNKNOWN_OPERATOR, message).label(span, "only `+` and `*` exist");
    }
    let (diagnostic, advice) = match (chain.find(Infix::Minus), chain.open, chain.links.get(1)) {
        (Some(minus), ..) => (no_minus(minus), "add the negative instead"),
        (None, Some(open), Some(second)) => {
            let diagnostic =
                Diagnostic::new(MISSING_PARENTHESES, "each operator needs its own parentheses")
                    .label(second.span, "a second operator")
                    .label(open, "these parentheses already hold one");
            (diagnostic, "group the operands in pairs")
        }
        _ => {
            let diagnostic =
                Diagnostic::new(MISSING_PARENTHESES, "an operator needs parentheses around it")
                    .label(chain.span(), "not in parentheses");
            (diagnostic, "add them")
        }
    };
    diagnostic.repair(advice, chain.span(), chain.parenthesized(file))
}

pub fn negation(minus: Span, operand: Span, text: &str) -> Diagnostic {
    let is_number = text.parse::<i64>().is_ok();
    let advice = if is_number { "attach the sign to the number" } else { "multiply by -1" };
    no_minus(minus).repair(advice, minus.to(operand), repair::negated(text))
}

fn no_minus(minus: Span) -> Diagnostic {
    Diagnostic::new(UNKNOWN_OPERATOR, "there is no `-` operator")
        .label(minus, "only `+` and `*` exist")
}

pub fn unclosed_parenthesis(open: Span, last: Span) -> Diagnostic {
    common::unclosed_parenthesis(UNBALANCED_PARENTHESES, open, last, " )")
}

pub fn unopened_parenthesis(close: Span) -> Diagnostic {
    common::unopened_parenthesis(UNBALANCED_PARENTHESES, close)
}

pub fn bad_name(file: &SourceFile, span: Span, name: &str) -> Diagnostic {
    let diagnostic = Diagnostic::new(BAD_NAME, format!("{} is not a valid name", quote(name)))
        .label(span, "a name has only the letters a to z and A to Z");
    match repair::letters_only(name).as_str() {
        "" | "print" | "input" => diagnostic,
        letters => {
            let (uses, renamed) = repair::renamed(file, span, letters);
            let advice = format!("rename it to {}, here and wherever it is used", quote(letters));
            diagnostic.repair(advice, uses, renamed)
        }
    }
}

pub fn keyword_as_name(span: Span, keyword: &str) -> Diagnostic {
    Diagnostic::new(BAD_NAME, format!("`{keyword}` is a keyword, so it cannot be assigned"))
        .label(span, "not a variable")
        .repair("choose another name", span, format!("{keyword}Value"))
}

pub fn bad_number(span: Span, text: &str) -> Diagnostic {
    common::bad_number(BAD_NUMBER, span, text)
}

pub fn missing_spaces(tokens: Span, line: Span, text: &str) -> Diagnostic {
    let wanted = "the handout's grammar wants a space between any two tokens";
    let diagnostic = common::not_strict(tokens, "tokens that touch", wanted);
    diagnostic.repair("add spaces", line, repair::spaced(text))
}

/// A hint may explain why a variable is used while it has no value.
pub enum Hint<'a> {
    OwnAssignment(Span),
    LaterAssignment(Span),
    Similar(&'a str),
    None,
}

pub fn undefined_variable(used: Identifier, name: &str, hint: Hint) -> Diagnostic {
    let name = quote(name);
    let too_early = || {
        Diagnostic::new(UNDEFINED_VARIABLE, format!("{name} is used before it is defined"))
            .label(used.span, "it has no value yet")
    };
    let unknown = || {
        Diagnostic::new(UNDEFINED_VARIABLE, format!("{name} is not defined"))
            .label(used.span, "no statement assigns it")
    };
    match hint {
        Hint::OwnAssignment(target) => too_early()
            .label(target, "it gets one only after the right side is computed")
            .help("give it a starting value in an earlier statement"),
        Hint::LaterAssignment(target) => too_early()
            .label(target, "it is first assigned here")
            .help("statements run from top to bottom, so move the assignment above the use"),
        Hint::Similar(similar) => {
            unknown().repair(format!("did you mean `{similar}`?"), used.span, similar)
        }
        Hint::None => unknown().help("assign it a value first"),
    }
}

pub fn unused_value(target: Span, name: &str, replaced_at: Option<Span>) -> Diagnostic {
    let message = format!("the value assigned to {} is never used", quote(name));
    let diagnostic = Diagnostic::new(UNUSED_VALUE, message).label(target, "assigned here");
    match replaced_at {
        Some(span) => diagnostic.label(span, "and replaced here before any use"),
        None => diagnostic,
    }
}
