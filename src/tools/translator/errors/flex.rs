//! Errors and warnings about the course's `lex.tiny`.

use crate::base::diagnostic::{Code, Diagnostic, quote};
use crate::base::source::Span;
use crate::tools::translator::notation::ast::Word;

const BAD_SCANNER: Code = Code::Error(616);

pub fn beyond(span: Span, reason: &str) -> Box<Diagnostic> {
    Diagnostic::new(BAD_SCANNER, "tinyc does not read this part of flex").label(span, reason).into()
}

pub fn wrong(span: Span, reason: &str) -> Box<Diagnostic> {
    Diagnostic::new(BAD_SCANNER, "the scanner file has a mistake").label(span, reason).into()
}

pub fn no_rules(start: Span) -> Diagnostic {
    Diagnostic::new(BAD_SCANNER, "the scanner file has no rules")
        .label(start, "they follow a line `%%`")
}

pub fn unknown_helper(name: Word) -> Box<Diagnostic> {
    Diagnostic::new(BAD_SCANNER, format!("tinyc cannot tell what {} does", quote(name.text)))
        .label(name.span, "this is a function of your own")
        .help("start its name with `node` if the token makes a leaf, and with `rule` if not")
        .into()
}

pub fn leaf_and_not(name: Word, earlier: Word) -> Diagnostic {
    let message = format!("{} comes both from `rule` and from `node`", quote(name.text));
    Diagnostic::new(BAD_SCANNER, message)
        .label(name.span, "a token either makes a leaf or does not")
        .label(earlier.span, "it is first returned here")
}

pub fn never_returned(token: Word) -> Diagnostic {
    Diagnostic::new(Code::Warning(606), format!("`lex.tiny` never returns {}", quote(token.text)))
        .label(token.span, "so no source can have it")
}
