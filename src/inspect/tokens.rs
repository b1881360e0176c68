//! The tokens of a file, one to a line.

use serde_json::json;

use super::escape;
use super::listing::{Row, json_list};
use super::locate::Locator;
use crate::front::common::view::Lexeme;

pub fn rows<'a>(tokens: &'a [Lexeme], locator: &'a Locator) -> impl Iterator<Item = Row> + 'a {
    tokens.iter().map(|token| {
        let start = locator.file.position(token.span.start);
        let place = format!("{}:{}", start.line, start.column);
        let text = escape::plain(locator.file.slice(token.span));
        Row {
            text: format!("{place:<7} {:<12} {text}", token.class.name()),
            line: Some(start.line),
        }
    })
}

pub fn json(tokens: &[Lexeme], locator: &Locator) -> String {
    let tokens = tokens.iter().map(|&Lexeme { class, span }| {
        json!({ "class": class.name(), "text": locator.file.slice(span), "span": locator.json(span) })
    });
    json_list("tokens", tokens)
}
