//! Guessing which keyword a word was meant to be.

use crate::base::diagnostic::closest;
use crate::front::structured::token::Keyword;

/// The keyword that `word` is in another case or another language.
pub fn translated(word: &str) -> Option<Keyword> {
    match word.to_ascii_lowercase().as_str() {
        "print" | "println" | "write" | "writeln" => Some(Keyword::Output),
        "let" | "set" => Some(Keyword::Assign),
        "endif" | "end_if" => Some(Keyword::Fi),
        "done" | "endwhile" | "end_while" | "enddo" | "wend" => Some(Keyword::Od),
        lower_case => Keyword::named(lower_case),
    }
}

/// The one of `candidates` that `word` is a translation of, or a misspelling of.
pub fn intended(word: &str, candidates: &[Keyword]) -> Option<Keyword> {
    let similar = || closest(word, candidates.iter().map(|keyword| keyword.text()));
    let keyword = translated(word).or_else(|| Keyword::named(similar()?))?;
    candidates.contains(&keyword).then_some(keyword)
}

pub fn is_else_if(word: &str) -> bool {
    matches!(word, "elif" | "elsif" | "elseif")
}

pub fn is_foreign_operator(word: &str) -> bool {
    matches!(word, "and" | "or" | "mod" | "div")
}
