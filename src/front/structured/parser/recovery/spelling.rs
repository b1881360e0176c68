//! These functions guess which keyword a word was meant to be.

use crate::base::diagnostic::closest;
use crate::front::structured::token::Keyword;

/// Gives the keyword that `word` stands for in upper case or in another language.
pub fn translated(word: &str) -> Option<Keyword> {
    match word.to_ascii_lowercase().as_str() {
        "print" | "println" | "write" | "writeln" => Some(Keyword::Output),
        "let" | "set" => Some(Keyword::Assign),
        "endif" | "end_if" => Some(Keyword::Fi),
        "done" | "endwhile" | "end_while" | "enddo" | "wend" => Some(Keyword::Od),
        lower_case => Keyword::named(lower_case),
    }
}

/// Gives the one of `candidates` that `word` translates or misspells.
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
