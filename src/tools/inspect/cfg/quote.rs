//! This module quotes the source text that a step of a graph shows.

use crate::base::source::{Sources, Span};
use crate::front::common::view::Lexeme;
use crate::tools::inspect::escape::shortened;

/// A quotation with more characters than this is cut.
const MAX_QUOTATION: usize = 64;

/// Returns the text of `span` on one line, with a name in place of each of the `named` spans.
/// The text is put together from `tokens`, which leaves out comments and line breaks.
pub fn quote(span: Span, named: &[(Span, String)], sources: &Sources, tokens: &[Lexeme]) -> String {
    let token_from = |at| tokens.get(tokens.partition_point(|token| token.span.start < at));
    let mut named = named.iter().peekable();
    let mut text = String::new();
    let mut at = span.start;
    while let Some(token) = token_from(at).map(|it| it.span).filter(|it| it.end <= span.end)
        && text.chars().nth(MAX_QUOTATION).is_none()
    {
        if token.start > at {
            text.push(' ');
        }
        let (piece, end) = match named.next_if(|(operand, _)| operand.start <= token.start) {
            Some((operand, name)) => (name.as_str(), operand.end),
            None => (sources.text(token), token.end),
        };
        text += piece;
        at = end;
    }
    shortened(&text, MAX_QUOTATION)
}
