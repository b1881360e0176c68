//! What the Tab key does. It completes a word that is plainly unfinished, and is otherwise a tab.
//!
//! Not every terminal marks pasted text, so a tab between two tokens may arrive as this key. It
//! must then keep them apart, and change neither.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustyline::completion::{Completer, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use crate::front::{Language, Vocabulary};

pub struct Completion {
    language: Language,
    vocabulary: Vocabulary,
    /// The earlier lines of the entry, whose words include the formals of a function.
    entry: String,
    latest_line: RefCell<String>,
}

impl Completion {
    pub fn new(language: Language) -> Completion {
        let (vocabulary, entry, latest_line) = Default::default();
        Completion { language, vocabulary, entry, latest_line }
    }

    pub fn offer(&mut self, vocabulary: Vocabulary, entry: &str) {
        *self = Completion { vocabulary, entry: entry.into(), ..Completion::new(self.language) };
    }

    /// The line as the editor last showed it. The editor itself gives nothing back when it fails.
    pub fn latest_line(&self) -> String {
        self.latest_line.take()
    }

    /// The words that `word` may be the start of. `before` is all of the entry that precedes it.
    fn candidates<'a>(&'a self, before: &'a str, word: &str) -> BTreeSet<&'a str> {
        let is_number = word.trim_start_matches(['+', '-']).starts_with(char::is_numeric);
        if word.is_empty() || is_number || is_new_name(self.language, before, word) {
            return BTreeSet::new();
        }
        let known = self.vocabulary.all().chain(words(self.language, before));
        let candidates: BTreeSet<_> = known.filter(|known| known.starts_with(word)).collect();
        if candidates.contains(word) { BTreeSet::new() } else { candidates }
    }
}

/// The words of `text`, in order.
pub fn words(language: Language, text: &str) -> impl Iterator<Item = &str> {
    text.split(move |next| !is_in_word(language, next)).filter(|word| !word.is_empty())
}

fn is_in_word(language: Language, character: char) -> bool {
    match language {
        Language::Calc | Language::Structured | Language::Procedural => {
            character.is_alphanumeric() || character == '_'
        }
        Language::Impcore => !character.is_whitespace() && !"()[];".contains(character),
    }
}

/// Whether `word` stands where a program makes up a name, so that it may be whole though unknown.
fn is_new_name(language: Language, before: &str, word: &str) -> bool {
    let before = before.trim_end();
    match language {
        // Only its length tells the variable in `p = 1 ;` from the start of `print`.
        Language::Calc => word.len() == 1 && (before.is_empty() || before.ends_with(';')),
        Language::Structured | Language::Procedural => {
            matches!(words(language, before).last(), Some("program" | "assign"))
        }
        Language::Impcore => {
            let mut lists = before.rsplit(['(', '[']);
            let list = lists.next().unwrap_or_default();
            let inner: Vec<_> = words(language, list).collect();
            let outer: Vec<_> = words(language, lists.next().unwrap_or_default()).collect();
            let is_formal = matches!(outer[..], ["define", _]) && !list.contains([')', ']']);
            is_formal || matches!(inner[..], ["val" | "define" | "use"] | ["locals", ..])
        }
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    /// The offset from which the line is replaced, and what may replace it up to the cursor.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let start = line[..cursor].trim_end_matches(|next| is_in_word(self.language, next)).len();
        let before = self.entry.clone() + &line[..start];
        let candidates = self.candidates(&before, &line[start..cursor]);
        if candidates.is_empty() {
            return Ok((cursor, vec![Pair { display: String::new(), replacement: "\t".into() }]));
        }
        let with_space =
            |word: &str| Pair { display: word.into(), replacement: format!("{word} ") };
        Ok((start, candidates.into_iter().map(with_space).collect()))
    }
}

/// The editor asks for a hint after each change, which is the one way to watch the line.
impl Hinter for Completion {
    type Hint = String;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<String> {
        self.latest_line.replace(line.into());
        None
    }
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}
