//! Semantic tokens: syntax colouring from the compiler's own lexer and index, so that the editor
//! needs no grammar.

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::protocol::{Position, Range};
use crate::base::source::Span;
use crate::front::common::index::SymbolKind;
use crate::front::common::view::{Class, Lexeme};

/// The protocol's names for the colours. A colour is sent as its position here.
pub const LEGEND: [&str; 10] = [
    "keyword",
    "number",
    "string",
    "comment",
    "namespace",
    "function",
    "parameter",
    "variable",
    "enumMember",
    "type",
];

/// Colours a range, or else the whole document.
pub fn colors(analysis: &Analysis, range: Option<Range>) -> Value {
    let wanted = range.map_or(analysis.source().span(), |range| analysis.span(range));
    let mut spans = colored_spans(analysis);
    spans.retain(|(span, _)| span.start < wanted.end && wanted.start < span.end);
    // A token is five numbers: its line and column, relative to the token before it, its length,
    // its type and its modifiers.
    let mut previous = Position::default();
    let data = spans.into_iter().flat_map(|(span, color)| {
        let Range { start, end } = analysis.range(span);
        let before = std::mem::replace(&mut previous, start);
        let margin = if start.line == before.line { before.character } else { 0 };
        let length = end.character - start.character;
        let color = LEGEND.iter().position(|&it| it == color).expect("the legend has each colour");
        [start.line - before.line, start.character - margin, length, color as u32, 0]
    });
    json!({ "data": Vec::from_iter(data) })
}

fn colored_spans(analysis: &Analysis) -> Vec<(Span, &'static str)> {
    let file = analysis.source();
    let end = Lexeme { class: Class::Punctuation, span: file.span().end_point() };
    let mut spans = Vec::new();
    let mut offset = file.span().start;
    for token in analysis.frontend().tokens(file).into_iter().chain([end]) {
        // Whatever lies between two tokens, and is not blank, is a comment.
        for line in file.slice(Span::new(offset, token.span.start)).split_inclusive('\n') {
            let start = offset + (line.len() - line.trim_start().len()) as u32;
            let comment = Span::new(start, start + line.trim().len() as u32);
            spans.extend((comment.start < comment.end).then_some((comment, "comment")));
            offset += line.len() as u32;
        }
        spans.extend(color(analysis, token).map(|color| (token.span, color)));
        offset = token.span.end;
    }
    spans
}

fn color(analysis: &Analysis, token: Lexeme) -> Option<&'static str> {
    let index = analysis.index();
    Some(match token.class {
        Class::Keyword => "keyword",
        Class::Number => "number",
        Class::Text => "string",
        Class::Name => match index.symbols[index.mention_at(token.span.end)?.symbol].kind {
            SymbolKind::Program => "namespace",
            SymbolKind::Function => "function",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Variable => "variable",
            SymbolKind::Constant => "enumMember",
            SymbolKind::Type => "type",
        },
        Class::Operator | Class::Punctuation | Class::Invalid => return None,
    })
}
