//! The panels with the source text and its diagnostics.

use super::panel::{Panel, Row, Style};
use crate::base::diagnostic::{Diagnostic, Renderer, Severity};
use crate::base::source::{SourceFile, Sources, Span};
use crate::front::common::view::{Class, Lexeme};
use crate::tools::inspect::escape::plain;

/// A longer line has too many tokens to colour.
const MAX_COLOURED_BYTES: usize = 500;

pub fn text(file: &SourceFile, tokens: Option<&[Lexeme]>) -> Panel {
    let lines = (1..).map_while(|number| Some((number, file.line_span(number)?)));
    let lines = lines.filter(|(_, line)| line.start < file.span().end);
    Panel::of_rows(lines.map(|(number, line)| {
        if let Some(tokens) = tokens.filter(|_| file.slice(line).len() <= MAX_COLOURED_BYTES) {
            Row::of_pieces(coloured(file, line, tokens), Some(number))
        } else {
            Row::new(file.slice(line), Style::Plain, Some(number))
        }
    }))
}

fn coloured(file: &SourceFile, line: Span, tokens: &[Lexeme]) -> Vec<(String, Style)> {
    let first = tokens.partition_point(|token| token.span.start < line.start);
    let mut pieces: Vec<(String, Style)> = Vec::new();
    let mut add = |span, style| match pieces.last_mut() {
        Some((text, last)) if *last == style => *text += &plain(file.slice(span)),
        _ => pieces.push((plain(file.slice(span)), style)),
    };
    let mut end = line.start;
    for token in tokens[first..].iter().take_while(|token| token.span.end <= line.end) {
        let style = match token.class {
            Class::Keyword => Style::Keyword,
            Class::Number | Class::Text => Style::Number,
            Class::Invalid => Style::Error,
            Class::Name | Class::Operator | Class::Punctuation => Style::Plain,
        };
        let gap = Span::new(end, token.span.start);
        if !file.slice(gap).trim().is_empty() {
            add(gap, Style::Comment);
            end = gap.end;
        }
        add(Span::new(end, token.span.end), style);
        end = token.span.end;
    }
    // Whatever is not a token is a comment.
    if end < line.end {
        add(Span::new(end, line.end), Style::Comment);
    }
    pieces
}

pub fn messages(diagnostics: &[Diagnostic], sources: &Sources, file: &SourceFile) -> Panel {
    let mut rows = Vec::new();
    for diagnostic in diagnostics {
        let line = diagnostic.span().and_then(|span| file.line_of(span));
        let heading = match diagnostic.severity {
            Severity::Error => Style::Error,
            Severity::Warning => Style::Warning,
            Severity::Note => Style::Heading,
        };
        let styles = std::iter::once(heading).chain(std::iter::repeat(Style::Plain));
        let text = Renderer::default().render(sources, diagnostic);
        let lines = text.trim_end().lines().zip(styles);
        rows.extend(lines.map(|(text, style)| Row::new(text, style, line)));
        rows.push(Row::new("", Style::Plain, None));
    }
    Panel::of_rows(rows)
}
