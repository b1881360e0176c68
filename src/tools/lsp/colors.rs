//! Semantic tokens: syntax colouring from the compiler's own lexer and index, so that the editor
//! needs no grammar.

use serde_json::{Value, json};

use super::analysis::Analysis;
use super::protocol::{Position, Range};
use crate::base::source::Span;
use crate::front::common::index::SymbolKind;
use crate::front::common::view::{Class, Lexeme};

/// A colour is sent as its position in the [`legend`].
#[derive(Clone, Copy)]
enum Color {
    Keyword,
    Number,
    Text,
    Comment,
    Program,
    Function,
    Parameter,
    Variable,
    Constant,
    Type,
}

pub fn legend() -> Value {
    json!({
        "tokenTypes": [
            "keyword", "number", "string", "comment",
            "namespace", "function", "parameter", "variable", "enumMember", "type",
        ],
        "tokenModifiers": [],
    })
}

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
        [start.line - before.line, start.character - margin, length, color as u32, 0]
    });
    json!({ "data": Vec::from_iter(data) })
}

fn colored_spans(analysis: &Analysis) -> Vec<(Span, Color)> {
    let file = analysis.source();
    let end = Lexeme { class: Class::Punctuation, span: file.span().end_point() };
    let mut spans = Vec::new();
    let mut offset = file.span().start;
    for token in analysis.frontend().tokens(file).into_iter().chain([end]) {
        // Whatever lies between two tokens, and is not blank, is a comment.
        for line in file.slice(Span::new(offset, token.span.start)).split_inclusive('\n') {
            let start = offset + (line.len() - line.trim_start().len()) as u32;
            let comment = Span::new(start, start + line.trim().len() as u32);
            spans.extend((comment.start < comment.end).then_some((comment, Color::Comment)));
            offset += line.len() as u32;
        }
        spans.extend(color(analysis, token).map(|color| (token.span, color)));
        offset = token.span.end;
    }
    spans
}

fn color(analysis: &Analysis, token: Lexeme) -> Option<Color> {
    let index = analysis.index();
    Some(match token.class {
        Class::Keyword => Color::Keyword,
        Class::Number => Color::Number,
        Class::Text => Color::Text,
        Class::Name => match index.symbols[index.mention_at(token.span.end)?.symbol].kind {
            SymbolKind::Program => Color::Program,
            SymbolKind::Function => Color::Function,
            SymbolKind::Parameter => Color::Parameter,
            SymbolKind::Variable => Color::Variable,
            SymbolKind::Constant => Color::Constant,
            SymbolKind::Type => Color::Type,
        },
        Class::Operator | Class::Punctuation | Class::Invalid => return None,
    })
}
