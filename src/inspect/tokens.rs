//! This view lists the tokens of a file, one to a line.

use serde_json::json;

use super::{escape, json};
use crate::base::source::SourceFile;
use crate::front::CheckedProgram;
use crate::front::common::view::Lexeme;

/// Returns the tokens of the main file and of all the files that it uses, in order.
pub fn of_all_files(checked: CheckedProgram) -> Vec<Lexeme> {
    checked.sources.files().flat_map(|file| checked.language.frontend().tokens(file)).collect()
}

/// Returns a token's place, class and text, in columns.
pub fn line(token: &Lexeme, file: &SourceFile) -> String {
    let start = file.position(token.span.start);
    let place = format!("{}:{}", start.line, start.column);
    format!("{place:<7} {:<12} {}", token.class.name(), escape::plain(file.slice(token.span)))
}

pub fn text(tokens: &[Lexeme], file: &SourceFile) -> String {
    tokens.iter().map(|token| line(token, file) + "\n").collect()
}

pub fn json(tokens: &[Lexeme], file: &SourceFile) -> String {
    let tokens = tokens.iter().map(|&Lexeme { class, span }| {
        json!({ "class": class.name(), "text": file.slice(span), "span": file.json_ends(span) })
    });
    json::list("tokens", tokens)
}
