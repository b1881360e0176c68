//! Errors in an attribute grammar. A `place` is written as in `code↑(2)`.

use super::rules::UNDEFINED;
use super::suggest;
use crate::attribute::{Direction, ROOT};
use crate::base::diagnostic::{Code, Diagnostic, counted, quote};
use crate::base::source::Span;
use crate::tools::translator::name::in_quotes;
use crate::tools::translator::notation::ast::{Occurrence, Word};

const NO_SUCH_PLACE: Code = Code::Error(607);
const NOT_DEFINABLE: Code = Code::Error(610);
pub(super) const CYCLE: Code = Code::Error(612);

/// Why one place on a cycle needs the next.
pub enum Link {
    Axiom(Span),
    Default,
    /// The need arises within a kid that has this production.
    Kid(Span),
}

pub fn undefined<'a>(name: Word, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let diagnostic = Diagnostic::new(UNDEFINED, format!("{} has no production", quote(name.text)))
        .label(name.span, "not a nonterminal of the third part")
        .help(format!("give it one, or write `'{}'` for a node with that symbol", name.text));
    suggest(diagnostic, name.text, name.span, known)
}

pub fn no_productions(attribute: Span) -> Diagnostic {
    Diagnostic::new(UNDEFINED, "the third part has no productions")
        .label(attribute, "nothing defines this")
}

pub fn undeclared<'a>(name: Word, known: impl Iterator<Item = &'a str>) -> Diagnostic {
    let message = format!("there is no attribute {}", quote(name.text));
    let diagnostic = Diagnostic::new(NO_SUCH_PLACE, message)
        .label(name.span, "not declared")
        .help(format!("declare it, as in `synthesized * : {}`", name.text));
    suggest(diagnostic, name.text, name.span, known)
}

pub fn no_such_kid(occurrence: Occurrence, kids: usize, production: Span) -> Diagnostic {
    Diagnostic::new(NO_SUCH_PLACE, format!("there is no kid {}", occurrence.position))
        .label(occurrence.span, "no such place")
        .label(production, format!("this has {}", counted(kids, "kid")))
}

pub fn kid_without_attributes(occurrence: Occurrence, symbol: &str) -> Diagnostic {
    Diagnostic::new(NO_SUCH_PLACE, format!("kid {} has no attributes", occurrence.position))
        .label(occurrence.span, format!("that kid is the pattern's {}", in_quotes(symbol)))
        .note("a kid in quotes counts in the numbering, but only a nonterminal has attributes")
}

pub fn absent(occurrence: Occurrence, symbol: &str) -> Diagnostic {
    let verb = match occurrence.direction {
        Some(Direction::Inherited) => "inherit",
        Some(Direction::Synthesized) => "synthesize",
        None => "have",
    };
    let (symbol, attribute) = (in_quotes(symbol), quote(occurrence.attribute.text));
    let whose = match occurrence.position {
        ROOT => format!("the node is a {symbol}"),
        kid => format!("kid {kid} can be a {symbol}"),
    };
    Diagnostic::new(NO_SUCH_PLACE, format!("{symbol} does not {verb} {attribute}"))
        .label(occurrence.span, whose)
        .help(format!("a `synthesized` or `inherited` line must give it to {symbol}"))
}

pub fn missing(place: &str, position: usize, production: Span, is_list: bool) -> Diagnostic {
    let reason = match position {
        ROOT => "the node does not inherit it, and no kid is sure to synthesize it",
        _ => "the node does not inherit it, and no kid to the left is sure to synthesize it",
    };
    let help = match is_list {
        true => "a list has only default axioms, so put a node above it that defines the attribute",
        false => &format!("add `{place} = …`"),
    };
    Diagnostic::new(Code::Error(608), format!("`{place}` has no axiom"))
        .label(production, "this production must define it")
        .note(format!("no default applies: {reason}"))
        .help(help)
}

pub fn repeated(place: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::Error(609), format!("`{place}` has two axioms"))
        .label(span, "this is the second")
        .label(first, "this is the first")
}

pub fn not_definable(place: &str, position: usize, span: Span) -> Diagnostic {
    let owner = if position == ROOT { "the parent's" } else { "the kid's own" };
    Diagnostic::new(NOT_DEFINABLE, format!("this production cannot define `{place}`"))
        .label(span, format!("{owner} production does"))
        .note("an axiom defines what goes up from the node, or down to a kid")
}

pub fn on_list(axiom: Span, production: Span) -> Diagnostic {
    Diagnostic::new(NOT_DEFINABLE, "a list has only the default axioms")
        .label(axiom, "this is not allowed")
        .label(production, "this takes any number of kids")
        .help("put the axiom in a node above the list, or make the list of nodes with two kids")
}

pub fn on_chain(axiom: Span, production: Span) -> Diagnostic {
    Diagnostic::new(NOT_DEFINABLE, "a production without a node has no axioms")
        .label(axiom, "this is not allowed")
        .label(production, "this only gives a tree another name")
}

pub fn not_readable(place: &str, position: usize, span: Span, defined: Option<Span>) -> Diagnostic {
    let way = if position == ROOT { "up from the node" } else { "down to the kid" };
    let diagnostic = Diagnostic::new(Code::Error(611), format!("an axiom cannot read `{place}`"))
        .label(span, format!("this goes {way}"))
        .note("an axiom reads what comes down to the node, or up from a kid");
    match defined {
        Some(axiom) => diagnostic
            .label(axiom, "it is defined here")
            .help("repeat the right side of that axiom"),
        None => diagnostic,
    }
}

pub fn cycle(places: &[(String, Link)], production: Span) -> Diagnostic {
    let names: Vec<_> =
        places.iter().chain(places.first()).map(|(name, _)| format!("`{name}`")).collect();
    let message = format!("the attributes form a cycle: {}", names.join(" needs "));
    let mut diagnostic =
        Diagnostic::new(CYCLE, message).label(production, "the cycle closes in this production");
    for ((_, link), pair) in places.iter().zip(names.windows(2)) {
        let need = pair.join(" needs ");
        diagnostic = match *link {
            Link::Axiom(span) => diagnostic.label(span, need),
            Link::Default => diagnostic.note(format!("{need} by a default axiom")),
            Link::Kid(span) => {
                diagnostic.label(span, format!("{need} if the kid has this production"))
            }
        };
    }
    diagnostic
}

pub fn root_inherits(symbol: &str, attribute: &str, production: Span) -> Diagnostic {
    let (symbol, attribute) = (in_quotes(symbol), quote(attribute));
    let line = format!("inherited {symbol} :");
    Diagnostic::new(Code::Error(614), format!("the root has no parent to inherit {attribute} from"))
        .label(production, format!("{symbol} is at the root"))
        .help(format!("add the line `{line}`, or put a node above it that inherits nothing"))
}

pub fn needs_arrow(name: &str, span: Span) -> Diagnostic {
    let message = format!("{} goes both ways, so it needs an arrow", quote(name));
    Diagnostic::new(Code::Error(615), message)
        .label(span, "up or down?")
        .help(format!("write `{0}↑` or `{0}↓`, which can be typed `{0}.up` and `{0}.down`", name))
}

pub fn repeated_production(span: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::Warning(605), "this production is never used")
        .label(span, "it matches the same trees as an earlier one")
        .label(first, "this one is taken")
}
