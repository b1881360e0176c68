//! Puts each syntax error into words.

use super::{
    MALFORMED, MISMATCHED_BRACKETS, NESTED_DEFINITION, NOT_A_FUNCTION, NOT_A_NAME, REPEATED_FORMAL,
    UNCLOSED_BRACKET, UNOPENED_BRACKET,
};
use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::{SourceFile, Span};
use crate::front::common::errors as common;
use crate::front::common::scan::LookAlike;
use crate::front::impcore::basis;
use crate::front::impcore::habits::{self, ForeignText};
use crate::front::impcore::lexer::{Keyword, Kind, Token};
use crate::front::impcore::syntax_error::{Clue, Gap, Head, SyntaxError};

pub fn syntax_error(file: &SourceFile, error: SyntaxError) -> Diagnostic {
    match error {
        SyntaxError::Unclosed(gap) => unclosed(file, gap),
        SyntaxError::Unopened(stray) => unopened(file, stray).repair("remove it", stray, ""),
        SyntaxError::ClosedEarly { early, stray } => unopened(file, stray)
            .label(early, "but this is likely the extra one: what follows belongs inside")
            .repair("remove the earlier bracket", early, ""),
        SyntaxError::Mismatched { open, close, wanted } => {
            let (opener, closer, wanted) = (file.slice(open), file.slice(close), wanted.closer());
            Diagnostic::new(MISMATCHED_BRACKETS, format!("`{opener}` is closed by `{closer}`"))
                .label(close, format!("expected `{wanted}`"))
                .label(open, "to match this")
                .repair(format!("write `{wanted}`"), close, wanted)
        }
        SyntaxError::LookAlike(token) => look_alike(token, file.slice(token)),
        SyntaxError::TooDeep(open) => common::nested_too_deep(open),
        SyntaxError::OutOfRange(literal) => common::literal_out_of_range(literal, i32::BITS),
        SyntaxError::MissingPart { form, part, close } => missing_part(form, part, close),
        SyntaxError::ExtraParts { form, last, extra } => extra_parts(file, form, last, extra),
        SyntaxError::NotAName { form, first, found } => not_a_name(file, form, first, found),
        SyntaxError::NoFormals { form, found } => no_formals(file, form, found),
        SyntaxError::RepeatedFormal { again, .. } if file.slice(again) == ":" => {
            typed(REPEATED_FORMAL, again)
        }
        SyntaxError::RepeatedFormal { first, again } => {
            let message = format!("two formals are named {}", quote(file.slice(again)));
            Diagnostic::new(REPEATED_FORMAL, message)
                .label(again, "the second")
                .label(first, "the first")
                .help("give each formal a name of its own")
        }
        SyntaxError::BareKeyword(Head { keyword, span }) => reserved(span, keyword)
            .help(format!("it goes just after an opening bracket: {}", shape(keyword))),
        SyntaxError::NestedDefinition { form, gap, .. } => nested_definition(form, gap),
        SyntaxError::NotAFunction { list, first } => {
            habits::explain_list(not_a_function(file, list, first), file, list)
        }
        SyntaxError::ForeignForm(head) => foreign_form(head, file.slice(head)),
        SyntaxError::ForeignText(ForeignText { first, what, advice, .. }) => {
            Diagnostic::new(MALFORMED, format!("this is {what} in another language's style"))
                .label(first, "Impcore reads this as a variable")
                .help(advice)
        }
        SyntaxError::Locals(word) => {
            common::not_strict(word, "`locals`", "the textbook's interpreter lacks it")
                .help("make each local an extra formal of a helper function, and pass it 0")
        }
    }
}

pub fn interpreter_line(mark: Span) -> Diagnostic {
    common::not_strict(mark, "a `#!` line", "the textbook's interpreter lacks it")
}

fn foreign_form(head: Span, word: &str) -> Diagnostic {
    Diagnostic::new(NOT_A_FUNCTION, format!("Impcore has no {}", quote(word)))
        .label(head, "this starts a form of another language")
        .help(habits::form_advice(word).expect("the parser has seen that the word is foreign"))
}

fn typed(code: Code, place: Span) -> Diagnostic {
    Diagnostic::new(code, habits::TYPED)
        .label(place, "Impcore has no types")
        .help("leave out the types, as in `(define f (n) body)`")
}

/// `text`, which lies at `token`, holds a look-alike character.
pub fn look_alike(token: Span, text: &str) -> Diagnostic {
    let (span, found) = LookAlike::first_in(text, token.start).expect("the caller has seen one");
    common::look_alike(span, found)
}

fn unclosed(file: &SourceFile, Gap { open, after, closers, clue }: Gap) -> Diagnostic {
    let message = format!("a `{}` is never closed", file.slice(open));
    let diagnostic = Diagnostic::new(UNCLOSED_BRACKET, message)
        .label(open, "this one")
        .label(after.end_point(), format!("likely missing here: {}", quote(&closers)))
        .repair("close it", after.end_point(), closers);
    match clue {
        Some(Clue::Full(next)) => diagnostic.label(next, "the list has no room for this"),
        Some(Clue::Indent(next)) => diagnostic.label(next, "indented as if the list had ended"),
        Some(Clue::OtherBracket(next)) => diagnostic.label(next, "this is for an outer list"),
        None => diagnostic,
    }
}

fn unopened(file: &SourceFile, stray: Span) -> Diagnostic {
    let bracket: String = file.slice(stray).chars().take(1).collect();
    Diagnostic::new(UNOPENED_BRACKET, format!("this `{bracket}` closes nothing"))
        .label(stray, "no bracket is open here")
}

/// Shows how the form that starts with `keyword` is written.
fn shape(keyword: Keyword) -> String {
    let parts = match keyword.parts() {
        _ if keyword == Keyword::Define => "name (formal ...) body".into(),
        Some(parts) => parts.join(" "),
        None => "expression ...".into(),
    };
    format!("`({} {parts})`", keyword.text())
}

fn with_shape(diagnostic: Diagnostic, keyword: Keyword) -> Diagnostic {
    diagnostic.note(format!("the form is {}", shape(keyword)))
}

/// Builds the message "this `if` …", in which `wrong` fills in the rest.
fn malformed(form: Head, wrong: &str, place: Span, label: &str) -> Diagnostic {
    let message = format!("this `{}` {wrong}", form.keyword.text());
    let diagnostic = Diagnostic::new(MALFORMED, message).label(place, label);
    with_shape(diagnostic.label(form.span, ""), form.keyword)
}

fn missing_part(form: Head, part: usize, close: Span) -> Diagnostic {
    let name = form.keyword.parts().unwrap_or_default()[part].replace('-', " ");
    let diagnostic = malformed(form, &format!("has no {name}"), close, "it ends too soon");
    let zero = match (form.keyword, part) {
        (Keyword::If, 2) => "every `if` has two branches; if one has nothing to do, write 0",
        (Keyword::Val, 1) => "give it a starting value",
        _ => return diagnostic,
    };
    diagnostic.repair(zero, close.start_point(), " 0")
}

fn extra_parts(file: &SourceFile, form: Head, last: Span, extra: Span) -> Diagnostic {
    let diagnostic = malformed(form, "has too many parts", extra, "it should end before this");
    let has_word = |word| file.slice(form.span.to(extra)).split_whitespace().any(|it| it == word);
    let tail = last.to(extra);
    if form.keyword == Keyword::Define
        && let Some(names) = habits::older_locals(file.slice(last), file.slice(extra))
    {
        let locals = format!("(locals {names})");
        return diagnostic
            .note("older editions of the textbook list a function's locals after its formals")
            .repair(format!("declare them with {}", quote(&locals)), last, locals);
    }
    match form.keyword {
        Keyword::If if has_word("then") || has_word("else") => {
            diagnostic.help("leave out the words `then` and `else`")
        }
        Keyword::While if has_word("do") => diagnostic.help("leave out the word `do`"),
        _ if has_word("{") => diagnostic.help("Impcore has no braces; group with `(begin ...)`"),
        Keyword::Val if file.slice(form.span.to(last)).split_whitespace().nth(1) == Some("int") => {
            diagnostic.help("Impcore has no types; leave out `int`")
        }
        Keyword::Val | Keyword::Set if matches!(file.slice(last), "=" | ":=") => {
            diagnostic.repair("leave out the sign", Span::new(last.start, extra.start), "")
        }
        Keyword::Define | Keyword::While if file.slice(last).starts_with(['(', '[']) => {
            let advice = "to run several expressions in turn, put them in a `begin`";
            diagnostic.repair(advice, tail, format!("(begin {})", file.slice(tail)))
        }
        Keyword::And | Keyword::Or => {
            let nested = format!("({} {})", form.keyword.text(), file.slice(tail));
            diagnostic.repair("combine the operands two at a time", tail, nested)
        }
        Keyword::Use => diagnostic.help("`use` takes one file, whose name has no spaces"),
        _ if file.slice(extra).starts_with('(') && last.end == extra.start => {
            diagnostic.help("in a call, the function goes inside the brackets: `(f x)`, not `f(x)`")
        }
        _ if ["<", ">", "=", "+", "-", "*", "/"].iter().any(|operator| has_word(operator)) => {
            diagnostic.help("an operator comes first, in brackets of its own, as in `(< n 1)`")
        }
        Keyword::If => diagnostic.help("a branch of several expressions needs a `begin`"),
        _ => diagnostic,
    }
}

fn reserved(span: Span, keyword: Keyword) -> Diagnostic {
    Diagnostic::new(NOT_A_NAME, format!("`{}` is a reserved word", keyword.text()))
        .label(span, "it cannot name a variable or a function")
}

fn not_a_name(file: &SourceFile, form: Head, first: Token, found: Span) -> Diagnostic {
    if let Kind::Keyword(keyword) = first.kind {
        return reserved(found, keyword).help("choose another name");
    }
    let text = file.slice(found);
    if form.keyword == Keyword::Define && (text.contains(" : ") || text.starts_with("(array ")) {
        return typed(NOT_A_NAME, found);
    }
    if file.slice(form.span.to(found)).contains("(lambda ") {
        return Diagnostic::new(NOT_A_NAME, "Impcore has no `lambda`")
            .label(found, "these formals belong right after the function's name")
            .note(format!("the form is {}", shape(Keyword::Define)));
    }
    let what = if first.kind == Kind::Number { "a number" } else { "a list" };
    let diagnostic = Diagnostic::new(NOT_A_NAME, format!("expected a name, found {what}"))
        .label(found, "expected a name here");
    let diagnostic = with_shape(diagnostic, form.keyword);
    let follows_keyword = file.slice(Span::new(form.span.end, found.start)).trim().is_empty();
    match words_in(file.slice(found)).as_deref() {
        Some([name, formals @ ..]) if form.keyword == Keyword::Define && follows_keyword => {
            let header = format!("{name} ({})", formals.join(" "));
            diagnostic.repair("the function's name goes before the brackets", found, header)
        }
        _ => diagnostic,
    }
}

fn no_formals(file: &SourceFile, form: Head, found: Token) -> Diagnostic {
    let name = file.slice(Span::new(form.span.end, found.span.start)).trim();
    if found.kind == Kind::Name && matches!(name, "int" | "bool" | "unit") {
        return typed(MALFORMED, form.span.to(found.span));
    }
    let diagnostic = malformed(form, "has no list of formals", found.span, "expected `(` here");
    match found.kind {
        Kind::Number => diagnostic.repair("a variable is defined with `val`", form.span, "val"),
        _ => diagnostic.help("put the formals in brackets; write `()` if there are none"),
    }
}

fn nested_definition(form: Head, gap: Option<Gap>) -> Diagnostic {
    let message = format!("`{}` is allowed only at the top level", form.keyword.text());
    let diagnostic =
        Diagnostic::new(NESTED_DEFINITION, message).label(form.span, "inside another form");
    if let Some(Gap { open, after, closers, .. }) = gap {
        let advice = "if a new definition should start here, close it";
        let diagnostic = diagnostic.label(open, "this is still open");
        return diagnostic.repair(advice, after.end_point(), closers);
    }
    diagnostic.help(match form.keyword {
        Keyword::Val => {
            "use `set` to change a variable; a function declares its own with `(locals name ...)`"
        }
        _ => "move it out of the form that it is in",
    })
}

fn not_a_function(file: &SourceFile, list: Span, first: Token) -> Diagnostic {
    let found = match first.kind {
        Kind::Number => "a number",
        Kind::Open(_) => "another bracket",
        _ => "nothing",
    };
    let diagnostic =
        Diagnostic::new(NOT_A_FUNCTION, format!("expected a function's name, found {found}"))
            .label(first.span, "a name or a keyword must follow an opening bracket");
    let text = file.slice(list);
    match words_in(text).as_deref() {
        Some([]) => diagnostic.repair("for an expression that does nothing, write 0", list, "0"),
        Some([only]) => diagnostic.repair("a number needs no brackets", list, *only),
        Some([left, operator, right]) if basis::usual_arity(operator) == Some(2) => diagnostic
            .repair("the operator comes first", list, format!("({operator} {left} {right})")),
        _ => diagnostic.note("brackets always make a call or a form; they do not group").help(
            "put an operator before its operands, and a series of expressions in `(begin ...)`",
        ),
    }
}

/// Gives the words of a list, unless it has a list or a comment within it.
fn words_in(list: &str) -> Option<Vec<&str>> {
    let inside = list.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
    (!inside.contains(['(', '[', ';'])).then(|| inside.split_whitespace().collect())
}
