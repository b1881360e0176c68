//! Errors and warnings about the tokens and the rules of a grammar.

use super::{notation, one_of, suggest};
use crate::base::diagnostic::{Code, Diagnostic, clip, quote};
use crate::base::source::{SourceFile, Span};
use crate::tools::translator::notation::ast::Word;

const BAD_PATTERN: Code = Code::Error(602);
pub(super) const UNDEFINED: Code = Code::Error(604);
const ENDLESS_HELP: &str = "a recursive rule needs an alternative that does not lead back to it";

pub fn bad_pattern(pattern: Word, error: &regex_syntax::Error) -> Diagnostic {
    let (reason, within) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => ("it cannot be read".into(), None),
    };
    let offset = |at: regex_syntax::ast::Position| pattern.span.start + 1 + at.offset as u32;
    let span = within.map_or(pattern.span, |it| Span::new(offset(it.start), offset(it.end)));
    Diagnostic::new(BAD_PATTERN, "this pattern is not a regular expression")
        .label(span, reason)
        .help("a mark such as `+`, `(` or `{` stands for itself after a backslash")
}

pub fn word_boundary(pattern: Word) -> Diagnostic {
    let message = "this pattern asks for a kind of word boundary that a scanner lacks";
    Diagnostic::new(BAD_PATTERN, message).label(pattern.span, "only `\\b` can be used")
}

pub fn defined_twice(name: Word, earlier: Word) -> Diagnostic {
    Diagnostic::new(Code::Error(603), format!("{} is already a token", quote(name.text)))
        .label(name.span, "defined again here")
        .label(earlier.span, "first defined here")
        .help("give one of them another name, or join two patterns with `|`")
}

/// `uses` are all the places of one name.
pub fn undefined<'a>(
    uses: &[Word],
    known: impl Iterator<Item = &'a str>,
    file: &SourceFile,
) -> Diagnostic {
    // Without its `;`, a rule takes in the name of the next.
    let heading = uses.iter().find_map(|name| {
        let line = file.line_span(file.line(name.span.start))?;
        let after = file.slice(Span::new(name.span.end, line.end)).trim_start();
        let is_first = file.slice(Span::new(line.start, name.span.start)).trim().is_empty();
        (is_first && ["->", "→"].iter().any(|arrow| after.starts_with(arrow))).then_some(name.span)
    });
    let Word { text, span } = uses[0];
    if let Some(heading) = heading {
        return notation::run_on_rule(heading, text);
    }
    let diagnostic = Diagnostic::new(UNDEFINED, format!("{} has no rule", quote(text)))
        .label(span, "neither a rule nor a token")
        .help(format!(
            "give it a rule, define it in the first part, or write `'{text}'` for that very text"
        ));
    suggest(diagnostic, text, span, known)
}

pub fn no_sources(start: Word) -> Diagnostic {
    Diagnostic::new(Code::Error(605), format!("the first rule, {}, never ends", quote(start.text)))
        .label(start.span, "so no source can be parsed")
        .help(ENDLESS_HELP)
}

/// The table does not reduce `loser` before the `tokens`, in favour of `winner`.
pub fn conflict(
    is_shift: bool,
    loser: Span,
    winner: Span,
    tokens: &[String],
    input: Option<String>,
) -> Diagnostic {
    const INPUT_CHARACTERS: usize = 400;
    let (kind, choice, settlement) = match is_shift {
        true => ("shift", "go on with this", "the parser goes on, as yacc does"),
        false => ("reduce", "end this", "the parser takes the earlier one, as yacc does"),
    };
    let message = format!("{kind}/reduce conflict before {}", one_of(tokens));
    let diagnostic = Diagnostic::new(Code::Warning(601), message);
    let mut diagnostic = match loser == winner {
        true => diagnostic.label(loser, "the parser could read this in two ways"),
        false => diagnostic
            .label(loser, "the parser could end this")
            .label(winner, format!("or {choice}")),
    };
    let input = input.map(|input| clip(input.chars(), INPUT_CHARACTERS));
    diagnostic.notes.extend(input.map(|input| format!("this input meets it at the dot: {input}")));
    diagnostic.note(settlement)
}

pub fn unused(name: Word, start: Word) -> Diagnostic {
    Diagnostic::new(Code::Warning(602), format!("the rule {} is never used", quote(name.text)))
        .label(name.span, format!("the first rule, {}, does not lead here", quote(start.text)))
}

pub fn endless(name: Word) -> Diagnostic {
    Diagnostic::new(Code::Warning(603), format!("the rule {} never ends", quote(name.text)))
        .label(name.span, "so no text matches it")
        .help(ENDLESS_HELP)
}

pub fn undefined_class(text: Word) -> Diagnostic {
    Diagnostic::new(Code::Warning(604), format!("{} is not a class", quote(text.text)))
        .label(text.span, "so it matches only these very characters")
        .help(format!("define it in the first part, as in `'{}' = /[a-z]+/`", text.text))
}
