//! `--emit=tokens`: the tokens of a file, one to a line.

use serde_json::json;

use super::{escape, json_list};
use crate::base::source::{SourceFile, Span};
use crate::front::CheckedProgram;
use crate::front::common::view::Lexeme;

/// The tokens of the main file and of all the files that it uses, in order.
pub fn of_all_files(checked: CheckedProgram) -> Vec<Lexeme> {
    checked.sources.files().flat_map(|file| checked.language.frontend().tokens(file)).collect()
}

/// Each token is the name of its class, and its span.
pub fn render<'a>(
    tokens: impl Iterator<Item = (&'a str, Span)>,
    is_json: bool,
    file: &SourceFile,
) -> String {
    if !is_json {
        return tokens.map(|(class, span)| line(class, span, file) + "\n").collect();
    }
    let tokens = tokens.map(|(class, span)| {
        json!({ "class": class, "text": file.slice(span), "span": file.json_ends(span) })
    });
    json_list("tokens", tokens)
}

/// A token's location, class and text, in columns.
pub fn line(class: &str, span: Span, file: &SourceFile) -> String {
    let start = file.position(span.start);
    let place = format!("{}:{}", start.line, start.column);
    format!("{place:<7} {class:<12} {}", escape::plain(file.slice(span)))
}
