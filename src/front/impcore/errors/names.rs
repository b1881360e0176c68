//! Warnings about names and the number of arguments in a call.

use super::{UNBOUND_VARIABLE, UNDEFINED_FUNCTION, WRONG_COUNT};
use crate::base::diagnostic::{Diagnostic, counted, quote};
use crate::base::source::{Sources, Span};
use crate::front::common::errors::did_you_mean;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{Author, ExprId, Syntax};
use crate::front::impcore::basis::{Callee, Operator};
use crate::front::impcore::habits;

const FAILS: &str = "a run-time error if it is reached";

/// A hint may explain why a name stands for nothing.
pub enum Hint<'a> {
    /// The name is defined at this place, but only after the use has run.
    DefinedLater(Span),
    /// A variable's name is used for a function, or the other way round.
    OtherNameSpace,
    /// This call is only a variable in brackets.
    Bracketed(Span),
    /// The call has its operator in the middle, and should read as `prefix` does.
    Infix { call: Span, prefix: String },
    /// This formal is the name with a comma after it.
    CommaAfterFormal(Span),
    /// This name is defined, and is spelt almost the same.
    Similar(&'a str),
    /// The name starts text in another language's style, for which this is the advice.
    Foreign(&'static str),
    /// Nothing explains the use.
    None,
}

pub fn unbound_variable(span: Span, name: &str, hint: Hint) -> Diagnostic {
    let message = format!("the variable {} is not defined{}", quote(name), hint.yet());
    let diagnostic = Diagnostic::new(UNBOUND_VARIABLE, message).label(span, FAILS);
    let call = quote(&format!("({name} ...)"));
    match (hint, habits::variable_advice(name)) {
        (Hint::OtherNameSpace, _) => diagnostic
            .note(format!("{} is a function, and functions are not values", quote(name)))
            .help(format!("to call it, put it first in brackets: {call}")),
        (Hint::Similar(_) | Hint::None, Some(advice)) => diagnostic.help(advice),
        (Hint::None, None) => diagnostic.help("define it at the top level, with `val`"),
        (hint, _) => hint.explain(diagnostic, span, name),
    }
}

pub fn undefined_function(span: Span, name: &str, hint: Hint) -> Diagnostic {
    let message = format!("the function {} is not defined{}", quote(name), hint.yet());
    let diagnostic = Diagnostic::new(UNDEFINED_FUNCTION, message).label(span, FAILS);
    match (hint, habits::function_advice(name)) {
        (Hint::OtherNameSpace, _) => diagnostic
            .note(format!("{} is a variable, and a variable cannot be called", quote(name))),
        (Hint::Similar(_) | Hint::None, Some(advice)) => diagnostic.help(advice),
        (hint, _) => hint.explain(diagnostic, span, name),
    }
}

pub fn wrong_count(
    syntax: &Syntax,
    sources: &Sources,
    call: ExprId,
    name: Name,
    callee: Callee,
) -> Diagnostic {
    let (name, call) = (&syntax.names[name], &syntax.expressions[call]);
    let arguments = call.kind.operands();
    let (takes, given) = (counted(callee.arity(syntax), "argument"), arguments.len());
    let message = format!("{} takes {takes}, but is given {given}", quote(name));
    let diagnostic = Diagnostic::new(WRONG_COUNT, message).label(call.span, FAILS);
    let text = |&argument: &ExprId| sources.text(syntax.expressions[argument].span);
    match (callee, arguments) {
        (Callee::Function(function), _) if syntax.functions[function].author == Author::Program => {
            let function = &syntax.functions[function];
            let header = function.variables[..function.arity].last().unwrap_or(&function.name);
            diagnostic.label(function.name.span.to(header.span), format!("defined with {takes}"))
        }
        (Callee::Operator(Operator::Subtract), [only]) => {
            let negation = format!("(negated {})", text(only));
            diagnostic.repair("to negate, use `negated`", call.span, negation)
        }
        (_, [first, rest @ ..]) if given > 2 && matches!(name, "+" | "-" | "*" | "and" | "or") => {
            let mut nested = format!("({name} ").repeat(rest.len()) + text(first);
            nested.extend(rest.iter().flat_map(|argument| [" ", text(argument), ")"]));
            diagnostic.repair("combine the arguments two at a time", call.span, nested)
        }
        _ => diagnostic,
    }
}

impl Hint<'_> {
    fn yet(&self) -> &'static str {
        if matches!(self, Hint::DefinedLater(_)) { " yet" } else { "" }
    }

    fn explain(self, diagnostic: Diagnostic, span: Span, name: &str) -> Diagnostic {
        match self {
            Hint::DefinedLater(definition) => diagnostic
                .label(definition, "this definition takes effect too late")
                .help("definitions run from top to bottom, so define it before this code runs"),
            Hint::Bracketed(call) => diagnostic.repair("a variable needs no brackets", call, name),
            Hint::Infix { call, prefix } => {
                diagnostic.repair("the operator comes first", call, prefix)
            }
            Hint::CommaAfterFormal(formal) => {
                let comma = Span::new(formal.end - 1, formal.end);
                let diagnostic = diagnostic.label(formal, "the comma is part of this name");
                diagnostic.repair("separate formals with spaces alone", comma, "")
            }
            Hint::Similar(similar) => did_you_mean(diagnostic, span, Some(similar)),
            Hint::Foreign(advice) => diagnostic.help(advice),
            Hint::OtherNameSpace | Hint::None => diagnostic,
        }
    }
}
