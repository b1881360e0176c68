//! The parser for grammar files. The first part, which defines tokens, is read here; `rules` reads
//! the second and `productions` the third.

pub mod ast;
mod expression;
mod lexer;
mod productions;
mod reader;
mod rules;

use super::errors::{self, Fallible};
use super::limits;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::common::encoding;
use ast::{GrammarFile, ThirdPart, TokenLine};
use lexer::Kind;
use reader::Reader;

/// Reads a grammar file, unless its notation is wrong.
pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<GrammarFile> {
    let start = file.span().start_point();
    errors::report(errors::within(limits::FILE_BYTES, file.text().len(), start), diagnostics)?;
    encoding::check(file, || lexer::spans(file), diagnostics)?;
    let mut reader = Reader::new(lexer::lexemes(file, diagnostics));
    if diagnostics.has_errors() {
        return None;
    }

    let tokens = reader.part(diagnostics, |reader| reader.peek().starts_line, token_line);
    // A file for the course's own tools may start with a `%%` of its own.
    reader.take("%%");
    let rules = reader.part(diagnostics, Reader::sees_heading, rules::rule);
    let mut grammar = GrammarFile { tokens, rules, third_part: ThirdPart::default() };
    reader.part(diagnostics, productions::can_resume, |reader| {
        productions::item(reader, &mut grammar)
    });

    if diagnostics.has_errors() {
        return None;
    }
    if reader.peek().word.span.start < file.span().end {
        diagnostics.error(|| errors::notation::fourth_part(reader.last()));
    } else if grammar.tokens.is_empty() && grammar.rules.is_empty() {
        diagnostics.error(|| errors::notation::empty(start));
    }
    (!diagnostics.has_errors()).then_some(grammar)
}

/// `line ::= 'skip' Pattern | Quoted '=' Pattern | Name '=' (Pattern | Quoted)`
fn token_line(reader: &mut Reader) -> Fallible<TokenLine> {
    const PATTERN: &str = "a pattern between slashes";
    let line = if reader.sees(1, "->") {
        let name = reader.peek().word.span;
        reader.skip_until(|_| false);
        return Err(errors::notation::rule_among_tokens(name).into());
    } else if !reader.sees(1, "=") && reader.take("skip") {
        TokenLine::Skip { pattern: reader.expect_kind(Kind::Pattern, PATTERN)? }
    } else if let Some(name) = reader.take_kind(Kind::Quoted) {
        reader.expect("=")?;
        TokenLine::Class { name, pattern: reader.expect_kind(Kind::Pattern, PATTERN)? }
    } else {
        let name = reader.expect_kind(Kind::Name, "`skip` or the name of a token")?;
        reader.expect("=")?;
        match reader.take_kind(Kind::Pattern) {
            Some(pattern) => TokenLine::NamedClass { name, pattern },
            None => {
                let text = reader.expect_kind(Kind::Quoted, "a pattern or a text in quotes")?;
                TokenLine::Fixed { name, text }
            }
        }
    };
    reader.take(";");
    if !reader.peek().starts_line && reader.peek().kind != Kind::EndOfPart {
        return Err(errors::notation::after_token(reader.expected("the end of the line")).into());
    }
    Ok(line)
}
