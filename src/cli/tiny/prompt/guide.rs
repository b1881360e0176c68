//! What the prompt says for itself: its greeting, its help, and advice to someone who is lost.

use super::completion::words;
use super::keyboard::Keyboard;
use crate::base::FlagValue;
use crate::base::diagnostic::Diagnostic;
use crate::front::{Choice, Language, Vocabulary};
use crate::semantics::options::LanguageOptions;

/// What the person who typed an entry wants.
pub enum Request {
    Run,
    Help,
    Leave,
    OtherLanguage(Language),
}

impl Request {
    /// A word that the program has defined keeps its meaning, so every valid entry is run.
    pub fn of(entry: &str, language: Language, vocabulary: &Vocabulary) -> Request {
        let is_taken = |mark: &str| {
            words(language, entry).any(|word| word.contains(mark) && vocabulary.defines(word))
        };
        let command = entry.trim_matches(|next: char| next.is_whitespace() || "();".contains(next));
        match command.trim_start_matches(':') {
            // In Impcore, an entry that starts with a semicolon is a comment.
            _ if entry.trim_start().starts_with(';') || is_taken(command) => Request::Run,
            "help" | "?" => Request::Help,
            "exit" | "quit" => Request::Leave,
            _ => match telltale(entry.trim()) {
                Some((other, mark)) if other != language && !is_taken(mark) => {
                    Request::OtherLanguage(other)
                }
                _ => Request::Run,
            },
        }
    }
}

/// The language that an entry is plainly in, with the word or sign that gives it away.
fn telltale(entry: &str) -> Option<(Language, &'static str)> {
    if let Some(list) = entry.strip_prefix(['(', '[']) {
        let impcore = Language::Impcore.frontend().interpreter(&LanguageOptions::default());
        let head = words(Language::Impcore, list).next()?;
        return impcore.vocabulary().built_in.contains(&head).then_some((Language::Impcore, "("));
    }
    let (first, rest) = split_word(entry)?;
    let after_name = split_word(rest).map_or("", |(_, after)| after);
    match first {
        "program" if after_name.starts_with(':') => {
            Some((Choice::of_text(None, entry)?.language, "program"))
        }
        "assign" if after_name.starts_with(":=") => Some((Language::Structured, "assign")),
        _ if !entry.ends_with(';') => None,
        "print" => Some((Language::Calc, "print")),
        _ => rest.starts_with('=').then_some((Language::Calc, "=")),
    }
}

/// The word of a Tiny language that `text` starts with, and the text from the next token on.
fn split_word(text: &str) -> Option<(&str, &str)> {
    let word = words(Language::Calc, text).next()?;
    Some((word, text.strip_prefix(word)?.trim_start()))
}

pub fn greeting(language: Language, keyboard: &Keyboard) -> String {
    let title = language.title();
    format!("This is {title}. Type :help for help, or press {} to leave.\n", keyboard.end_keys())
}

pub fn help(language: Language, keyboard: &Keyboard) -> String {
    let entries = match language {
        Language::Calc => {
            "Type statements. Variables keep their values from one entry to the next.
  side = ( input + 2 ) ;
  print ( side * side ) ;"
        }
        Language::Structured | Language::Procedural => {
            "Type a whole program, on any number of lines. It runs at its final `.`.
  program next: assign n := read; output n + 1 end next."
        }
        Language::Impcore => {
            "Type definitions and expressions. Each runs once its brackets close.
  (val side 7)
  (define area (n) (* n n))
  (area side)
  (check-expect (area 3) 9)   ; Tests run when you leave.
  (use shapes.imp)            ; This runs a file, and then its tests."
        }
    };
    let editing = if keyboard.has_editor() {
        "  Tab completes a keyword or a name.
  Up and Down recall entries, from earlier sessions too. Ctrl-R searches them.\n"
    } else {
        ""
    };
    let others = Language::ALL.into_iter().filter(|&other| other != language && other.has_prompt());
    let others: String = others
        .map(|other| format!("  tiny --lang {:<16}{}\n", other.flag_value(), other.title()))
        .collect();
    format!(
        "{entries}\nKeys:\n{editing}  Ctrl-C stops a run, or drops an unfinished entry.\n  \
         {} leaves.\nOther prompts:\n{others}",
        keyboard.end_keys()
    )
}

const USE_A_FILE: &str = "write the program in a file, and run `tiny FILE`";

pub fn no_prompt(language: Language) -> Diagnostic {
    Diagnostic::error(format!("{} has no prompt", language.title())).help(USE_A_FILE)
}

pub fn how_to_leave(keyboard: &Keyboard) -> Diagnostic {
    Diagnostic::remark(format!("to leave, press {}", keyboard.end_keys()))
}

pub fn other_language(typed: Language, expected: Language, keyboard: &Keyboard) -> Diagnostic {
    let message = format!("this is {}, but the prompt reads {}", typed.title(), expected.title());
    if !typed.has_prompt() {
        return Diagnostic::error(message).help(USE_A_FILE);
    }
    Diagnostic::error(message).help(format!(
        "press {} to leave, and then run `tiny --lang {}`",
        keyboard.end_keys(),
        typed.flag_value()
    ))
}

pub fn not_utf8() -> Diagnostic {
    Diagnostic::error("this line has a byte that is not UTF-8, so it was not read")
        .note("any text that was pasted after it is dropped too")
        .help("press Up for the start of the line, and set the terminal's encoding to UTF-8")
}
