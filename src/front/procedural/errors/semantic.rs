//! The checker's errors and warnings.

use std::fmt;

use super::*;
use crate::base::diagnostic::{counted, quote};
use crate::front::common::errors::did_you_mean;
use crate::front::procedural::ast;
use crate::front::procedural::typed::{Array, Routine, Type};

pub fn undeclared(name: &str, span: Span, near: Option<&str>) -> Diagnostic {
    let diagnostic = Diagnostic::new(UNDECLARED, format!("{} is not declared", quote(name)))
        .label(span, "no declaration comes before this");
    did_you_mean(diagnostic, span, near)
}

pub fn declared_twice(name: &str, span: Span, first: Option<Span>) -> Diagnostic {
    let diagnostic = Diagnostic::new(DECLARED_TWICE, format!("{} is declared twice", quote(name)));
    declared_at(diagnostic.label(span, "this scope already has the name"), first)
}

/// What a name stands for, or what a place in the program wants.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Type,
    Constant,
    Variable,
    Array,
    Function,
    Procedure,
    /// What an expression wants. Several sorts of name can give one.
    Value,
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Sort::Type => "a type",
            Sort::Constant => "a constant",
            Sort::Variable => "a variable",
            Sort::Array => "an array",
            Sort::Function => "a function",
            Sort::Procedure => "a procedure",
            Sort::Value => "a value",
        })
    }
}

pub fn misused(
    name: &str,
    span: Span,
    found: Sort,
    wanted: Sort,
    place: Option<Span>,
) -> Diagnostic {
    let message = format!("{} is {found}, not {wanted}", quote(name));
    let diagnostic =
        Diagnostic::new(MISUSED_NAME, message).label(span, format!("expected {wanted}"));
    let diagnostic = declared_at(diagnostic, place);
    match (found, wanted) {
        (Sort::Function, Sort::Procedure) => {
            diagnostic.help("to drop its result, write `d :=` before it")
        }
        (Sort::Function, Sort::Variable) => {
            diagnostic.note("only its own body may assign to its name")
        }
        (Sort::Procedure, Sort::Function) => diagnostic.note("a procedure has no result"),
        (Sort::Array, Sort::Function) => diagnostic.help("write an index in `[ ]`"),
        _ => diagnostic,
    }
}

/// The expression `text` has the wrong type. Each type comes with its name.
pub fn mismatch(span: Span, text: &str, found: (Type, &str), wanted: (Type, &str)) -> Diagnostic {
    let message = format!("expected type {}, found {}", quote(wanted.1), quote(found.1));
    let diagnostic = Diagnostic::new(WRONG_TYPE, message)
        .label(span, format!("this has type {}", quote(found.1)));
    match (found.0, wanted.0) {
        (Type::Enumeration(_), Type::Enumeration(_)) => {
            diagnostic.note("every enumeration is a new type")
        }
        (_, Type::Integer) => {
            diagnostic.repair("`ord` gives its number", span, format!("ord({text})"))
        }
        (Type::Integer, Type::Char) => diagnostic.repair(
            "`chr` gives the character with this code",
            span,
            format!("chr({text})"),
        ),
        (Type::Integer, Type::Boolean) => {
            diagnostic.repair("compare it with something", span, format!("({text} <> 0)"))
        }
        _ => diagnostic,
    }
}

/// Adds to a mismatch that it is an operand of the operator at `span`.
pub fn of_operator(mismatch: Diagnostic, operator: &str, span: Span, wanted: Type) -> Diagnostic {
    if wanted == Type::Integer {
        return mismatch.label(span, format!("`{operator}` takes integers"));
    }
    mismatch.label(span, format!("`{operator}` takes booleans")).help(PARENTHESIZE)
}

/// Leaves out the repair of a mismatch in a constant or a swap, where no conversion can stand.
pub fn unrepaired(mismatch: Diagnostic) -> Diagnostic {
    Diagnostic { help: None, ..mismatch }
}

pub fn unwritable(span: Span, text: &str, ty: &str) -> Diagnostic {
    Diagnostic::new(WRONG_TYPE, format!("Tiny cannot write a value of type {}", quote(ty)))
        .label(span, "expected an integer, a character or a string")
        .repair("`ord` gives its number", span, format!("ord({text})"))
}

pub fn unreadable(span: Span, ty: &str) -> Diagnostic {
    Diagnostic::new(WRONG_TYPE, format!("`read` cannot read a value of type {}", quote(ty)))
        .label(span, "expected a place for an integer or a character")
}

pub fn argument_count(
    name: &str,
    span: Span,
    found: usize,
    wanted: usize,
    place: Span,
) -> Diagnostic {
    let message = format!("{} takes {}", quote(name), counted(wanted, "argument"));
    let diagnostic = Diagnostic::new(ARGUMENT_COUNT, message);
    declared_at(diagnostic.label(span, format!("this call gives it {found}")), Some(place))
}

pub fn index_count(name: &str, place: &ast::Place, array: &Array) -> Diagnostic {
    let wanted = array.dimensions.len();
    let noun = if wanted == 1 { "index" } else { "indices" };
    let diagnostic = Diagnostic::new(BAD_ARRAY, format!("{} takes {wanted} {noun}", quote(name)))
        .label(place.span, format!("this gives it {}", place.indices.len()))
        .note("an array is used one element at a time");
    declared_at(diagnostic, Some(array.name.span))
}

pub fn local_array(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_ARRAY, "a routine cannot declare an array")
        .label(span, "this is inside a routine")
        .help("move it to the program's own `var`")
}

pub fn not_constant(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_CONSTANT, "this cannot stand in a constant")
        .label(span, "the compiler does not compute this")
        .help("use integers, other constants, `+`, `-`, `*`, `/`, `mod`, `**` and parentheses")
}

pub fn no_value(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::new(BAD_CONSTANT, "this constant has no value").label(span, reason)
}

pub fn string_argument(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_TEXT, "a string is not a value")
        .label(span, "this is passed to the program's own `write`")
        .help("rename that, since it hides the built-in `write`")
}

pub fn nothing_to_write(span: Span) -> Diagnostic {
    Diagnostic::new(ARGUMENT_COUNT, "`write` needs something to write")
        .label(span, "there is no item")
}

pub fn empty_array(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_ARRAY, "an array cannot be empty")
        .label(span, "the first bound is the greater")
}

pub fn lone_bound(span: Span, bound: &str) -> Diagnostic {
    Diagnostic::new(LONE_BOUND, format!("the only index here is {}", quote(bound)))
        .label(span, "this is an index, not a length")
        .repair("give both bounds", span, format!("1..{bound}"))
}

pub fn arrays_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(BAD_ARRAY, "the arrays take more than 1 GiB together")
        .label(span, "this one passes the limit")
        .note("a boolean or a character takes 1 byte, and any other element takes 8")
}

pub fn too_many_dimensions(extra: Span, most: usize) -> Diagnostic {
    Diagnostic::new(BAD_ARRAY, format!("an array may have at most {most} dimensions"))
        .label(extra, "this one passes the limit")
}

pub fn counter_changed(name: &str, span: Span, counter: Span) -> Diagnostic {
    Diagnostic::new(COUNTER_CHANGED, format!("{} cannot be changed inside its `for`", quote(name)))
        .label(span, "this would change it")
        .label(counter, "the loop counts with it")
        .help("use another variable, or a `while`")
}

/// `innermost` is the keyword of the loop around C's `break`, if there is one.
pub fn break_statement(span: Span, innermost: Option<&str>) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(HABIT, "`break` is C, not Tiny").label(span, "Tiny does not have this");
    match innermost {
        Some("loop") => diagnostic.repair("`exit` leaves a `loop` … `pool`", span, "exit"),
        Some("case") => diagnostic.repair("an arm of a `case` ends by itself, so remove it", span, ""),
        Some(keyword) => diagnostic.help(format!(
            "make this `{keyword}` a `loop` … `pool`, which `exit` can leave, or test a flag in a `while`"
        )),
        None => diagnostic.help("`exit` leaves a `loop` … `pool`, and `return` leaves a routine"),
    }
}

/// In `not x = 1`, `negation` is the `not x`, and `comparison` is the `x = 1`.
pub fn not_binds_tightly(negation: Span, comparison: Span, text: &str, found: &str) -> Diagnostic {
    Diagnostic::new(WRONG_TYPE, "the operand of `not` must be a boolean")
        .label(
            Span::new(comparison.start, negation.end),
            format!("`not` applies to this {} alone", quote(found)),
        )
        .note("`not` binds more tightly than a comparison")
        .repair(
            "put the comparison in parentheses",
            negation.to(comparison),
            format!("not ({text})"),
        )
}

/// `text` is a whole comment, with its braces.
pub fn comment_as_body(span: Span, text: &str) -> Diagnostic {
    let inner = &text[1..text.len() - 1];
    let pad = |is_spaced: bool| if is_spaced { "" } else { " " };
    let [before, after] =
        [inner.starts_with(char::is_whitespace), inner.ends_with(char::is_whitespace)].map(pad);
    Diagnostic::new(COMMENT_AS_BODY, "these braces are a comment, so nothing in them runs")
        .label(span, "a block is `begin` … `end`")
        .repair(
            "to run it, write `begin` and `end`",
            span,
            format!("begin{before}{inner}{after}end"),
        )
}

pub fn exit_without_loop(span: Span) -> Diagnostic {
    Diagnostic::new(MISPLACED_JUMP, "`exit` has no `loop` to leave")
        .label(span, "this is not inside `loop` … `pool`")
        .note("`while`, `repeat` and `for` end by their conditions, and `return` leaves a routine")
}

pub fn exit_through_for(span: Span, between: Span) -> Diagnostic {
    Diagnostic::new(MISPLACED_JUMP, "`exit` cannot leave a `for`")
        .label(span, "this would leave the `loop`")
        .label(between, "but this lies between")
        .help("write the `for` as a `while`")
}

pub fn return_from_program(span: Span) -> Diagnostic {
    Diagnostic::new(MISPLACED_JUMP, "`return` stands only in a routine")
        .label(span, "this is the program's own block")
}

pub fn procedure_result(span: Span, name: Span) -> Diagnostic {
    Diagnostic::new(MISPLACED_JUMP, "a procedure cannot return a value")
        .label(span, "only a function has a result")
        .label(name, "this is a procedure")
}

pub fn names_differ(name: &str, heading: Span, end: Span) -> Diagnostic {
    Diagnostic::new(NAMES_DIFFER, format!("the name after this `end` must be {}", quote(name)))
        .label(end, "this is another name")
        .label(heading, "the heading has this one")
        .repair("repeat the heading's name", end, name)
}

pub fn endless_loop(span: Span) -> Diagnostic {
    Diagnostic::new(ENDLESS_LOOP, "nothing leaves this `loop`")
        .label(span, "it has no `exit` of its own, and no `return`")
}

pub fn no_result(name: &str, function: &Routine) -> Diagnostic {
    let end = function.body.span.end;
    Diagnostic::new(NO_RESULT, format!("{} can end without a result", quote(name)))
        .label(function.name.span, "some way through this function sets none")
        .label(Span::new(end.saturating_sub("end".len() as u32), end), "it ends here")
        .note("the result is then the value whose `ord` is 0")
}

pub fn dead_label(span: Span, is_empty: bool) -> Diagnostic {
    let why = if is_empty { "this range holds nothing" } else { "earlier labels hold all of this" };
    Diagnostic::new(DEAD_LABEL, "this label can never be chosen").label(span, why)
}

fn declared_at(diagnostic: Diagnostic, place: Option<Span>) -> Diagnostic {
    match place {
        Some(place) => diagnostic.label(place, "it is declared here"),
        None => diagnostic,
    }
}
