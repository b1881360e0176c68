//! This module reads a grammar file. Each of its three parts has a file here.

pub mod ast;
mod expression;
mod lexer;
mod productions;
mod reader;
mod rules;
mod tokens;

use super::{errors, limits};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::SourceFile;
use crate::front::common::encoding;
use ast::GrammarFile;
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

    let mut grammar = GrammarFile::default();
    reader.part(diagnostics, tokens::can_resume, |reader| {
        grammar.tokens.push(tokens::line(reader)?);
        Ok(())
    });
    // A file for the course's own tools may start with a `%%` of its own.
    reader.take("%%");
    reader.part(diagnostics, Reader::sees_heading, |reader| {
        grammar.rules.push(rules::rule(reader)?);
        Ok(())
    });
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
