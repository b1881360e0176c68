//! Matches the token patterns in which habits are written, such as `PLACE + = EXPR`.
//!
//! A pattern is a list of elements with spaces between them:
//!
//! | element | matches |
//! |---|---|
//! | `writeln`, `+=` | that text in any case, even if it is several tokens that touch |
//! | `a\|b`, and the names in [`CLASSES`] | any one of several texts |
//! | `NAME`, `NUMBER`, `STRING` | one token |
//! | `PLACE` | a name with simple indices, which can safely be written twice |
//! | `OPERAND`, `SUM`, `EXPR`, `LIST` | an operand; arithmetic; any expression; several with commas |
//! | `ANY`, `TEXT` | as few tokens as possible: within a statement; across statements |
//! | `REST`, `BLOCK`, `FILE` | all that is left: of a statement; of one with a body; of the file |
//! | `$1` | the same text as the first capture |
//! | `HERE`, `STOP`, `EOF` | nothing, if the parser is stuck here; no operator follows; the file ends |
//! | `TOUCH`, `BRACE`, `UNPAIRED` | nothing, if no space follows; a `{` follows; some block is never closed |
//! | `«` … `»` | marks the part to replace, if that is not the whole |
//!
//! Each element that can match more than one text is a capture. A line may end only at `«` and `»`,
//! and within or after `TEXT` and expressions' operators.

use std::ops::Range;

use super::Role;
use crate::base::source::{SourceFile, Span};
use crate::front::common::indentation::block_extent;

const CLASSES: [(&str, &str); 5] = [
    ("TYPE", "int|long|short|unsigned|float|double|bool|char|void|integer|boolean|auto"),
    ("DEFINE", "def|function|procedure|fun|func|fn|public|class"),
    ("IMPORT", "import|from|using|uses|include"),
    ("JUMP", "return|break|continue|goto|exit|halt|pass"),
    ("ELIF", "elif|elsif|elseif"),
];

/// The infix operators of the usual languages. A longer one comes before its prefixes.
const ARITHMETIC: [&str; 10] = ["**", "//", "*", "/", "%", "+", "-", "^", "mod", "div"];
const OTHER_OPERATORS: [&str; 20] = [
    "==", "!=", "<>", "<=", ">=", "<<", ">>", "&&", "||", "<", ">", "=", "≠", "≤", "≥", "&", "|",
    "and", "or", "xor",
];

/// A token, in a form that is the same for every language.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
    pub role: Role,
    pub starts_line: bool,
}

/// The tokens around an error.
pub struct Site<'a> {
    pub file: &'a SourceFile,
    pub words: Vec<Word<'a>>,
    /// Index of the word that does not fit.
    pub stuck: usize,
    pub has_open_block: bool,
    /// The offset of the program's last `end`, which no `BLOCK` may swallow.
    pub ending: u32,
}

#[derive(Clone)]
pub struct Match<'a> {
    pub site: &'a Site<'a>,
    /// The words to replace.
    pub words: Range<usize>,
    /// Where the text to replace ends, if that is beyond `words`.
    pub extent: Option<u32>,
    /// Those of `words` that the pattern spells out. The message points at them.
    pub spelt: Vec<usize>,
    pub captures: Vec<Range<usize>>,
    /// Whether the pattern goes on after `»`.
    pub has_context_after: bool,
}

impl<'a> Site<'a> {
    /// Matches a pattern at the word `start`.
    pub fn matches(&'a self, pattern: &str, start: usize) -> Option<Match<'a>> {
        let found = Match {
            site: self,
            words: start..start,
            extent: None,
            spelt: Vec::new(),
            captures: Vec::new(),
            has_context_after: false,
        };
        self.match_rest(pattern, start, true, found)
    }

    fn match_rest(
        &self,
        pattern: &str,
        at: usize,
        may_break: bool,
        mut found: Match<'a>,
    ) -> Option<Match<'a>> {
        // A match that runs out of words may have been cut short.
        let word = self.words.get(at)?;
        if !found.has_context_after {
            found.words.end = at;
        }
        let (element, rest) = pattern.split_once(' ').unwrap_or((pattern, ""));
        let follows = |at| self.file.slice(Span::new(at, self.file.span().end));
        let previous_end =
            || at.checked_sub(1).map_or(word.span.start, |it| self.words[it].span.end);
        let holds = match element {
            "" => return Some(found),
            "«" => {
                (found.words, found.spelt) = (at..at, Vec::new());
                return self.match_rest(rest, at, true, found);
            }
            "»" => {
                found.has_context_after = !rest.is_empty();
                return self.match_rest(rest, at, true, found);
            }
            "ANY" | "TEXT" => return self.match_lazily(element == "TEXT", rest, at, found),
            // These drop much text, so they must not hide an unrelated error further on.
            "REST" | "BLOCK" | "FILE" | "BRACE" if at < self.stuck => false,
            "REST" => return self.match_rest(rest, self.rest_of_statement(at)?, true, found),
            "BLOCK" => {
                let first = self.words[found.words.start].span;
                let limit = if self.ending > first.start { self.ending } else { u32::MAX };
                found.extent = Some(block_extent(self.file, first).end.min(limit));
                true
            }
            "FILE" => {
                found.extent = Some(self.file.span().end);
                true
            }
            "BRACE" => follows(previous_end()).trim_start().starts_with('{'),
            "TOUCH" => previous_end() == word.span.start,
            "HERE" => at == self.stuck,
            "STOP" => self.infix(at).is_none(),
            "EOF" => word.role == Role::EndOfFile,
            "UNPAIRED" => self.has_open_block,
            _ if word.starts_line && !may_break => false,
            _ => {
                let end = self.consume(element, at, &mut found)?;
                return self.match_rest(rest, end, false, found);
            }
        };
        holds.then(|| self.match_rest(rest, at, may_break, found))?
    }

    /// Matches an element that takes at least one word, and returns where it ends.
    fn consume(&self, element: &str, at: usize, found: &mut Match) -> Option<usize> {
        let word = self.words[at];
        let end = match element {
            "NAME" => (word.role == Role::Name).then_some(at + 1),
            "NUMBER" => word.text.parse::<u64>().is_ok().then_some(at + 1),
            "STRING" => word.text.starts_with('"').then_some(at + 1),
            "PLACE" => self.place(at),
            "OPERAND" => self.operand(at),
            "SUM" => self.chain(at, |at| self.infix(at).filter(|it| ARITHMETIC.contains(&it.0))),
            "EXPR" => self.chain(at, |at| self.infix(at)),
            "LIST" => self.chain(at, |at| self.infix(at).or(Some(",").zip(self.literal(",", at)))),
            _ if let Some(Ok(number)) = element.strip_prefix('$').map(str::parse::<usize>) => {
                let repeats = |at, same| (self.text(at) == self.text(same)).then_some(at + 1);
                return found.captures[number - 1].clone().try_fold(at, repeats);
            }
            _ => return self.consume_spelt(element, at, found),
        }?;
        found.captures.push(at..end);
        Some(end)
    }

    /// Matches an element that spells out its text, or a choice of texts.
    fn consume_spelt(&self, element: &str, at: usize, found: &mut Match) -> Option<usize> {
        let texts = CLASSES.iter().find(|it| it.0 == element).map_or(element, |it| it.1);
        let is_choice = texts.contains('|') && !texts.starts_with('|');
        let end = match is_choice {
            true => texts.split('|').find_map(|text| self.literal(text, at))?,
            false => self.literal(texts, at)?,
        };
        found.captures.extend(is_choice.then_some(at..end));
        if !found.has_context_after {
            found.spelt.extend(at..end);
        }
        Some(end)
    }

    fn match_lazily(
        &self,
        crosses_statements: bool,
        rest: &str,
        start: usize,
        found: Match<'a>,
    ) -> Option<Match<'a>> {
        let mut at = start;
        loop {
            let mut tried = found.clone();
            tried.captures.push(start..at);
            if let Some(whole) = self.match_rest(rest, at, crosses_statements, tried) {
                return Some(whole);
            }
            let word = self.words.get(at)?;
            let ends_statement = word.text == ";" || word.starts_line;
            if matches!(word.text, ")" | "]") || ends_statement && !crosses_statements {
                return None;
            }
            at = self.group(at).unwrap_or(at + 1);
        }
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.words.get(at).map_or("", |word| word.text)
    }

    /// Matches `text` against words that touch. `<` does not match the start of `<=`.
    fn literal(&self, text: &str, start: usize) -> Option<usize> {
        let touches = |at: usize| {
            let [before, word] = [at - 1, at].map(|at| self.words[at].span);
            before.end == word.start && !before.is_empty() && !word.is_empty()
        };
        let (mut rest, mut at) = (text, start);
        while !rest.is_empty() {
            let word = self.words.get(at)?.text;
            let (head, tail) = rest.split_at_checked(word.len())?;
            if word.is_empty() || !head.eq_ignore_ascii_case(word) || at > start && !touches(at) {
                return None;
            }
            (rest, at) = (tail, at + 1);
        }
        let goes_on = text.ends_with(['=', '!']) && self.text(at) == "=" && touches(at);
        (!goes_on).then_some(at)
    }

    /// Returns the infix operator at a word, and where it ends.
    pub fn infix(&self, at: usize) -> Option<(&'static str, usize)> {
        if self.words.get(at)?.role == Role::Punctuation {
            return None;
        }
        let mut operators = ARITHMETIC.into_iter().chain(OTHER_OPERATORS);
        operators.find_map(|text| Some((text, self.literal(text, at)?)))
    }

    /// Returns the end of the brackets that open at a word.
    fn group(&self, start: usize) -> Option<usize> {
        let is_for = start > 0 && self.text(start - 1) == "for";
        let mut depth = 0;
        for (at, word) in self.words.iter().enumerate().skip(start) {
            match word.text {
                "(" | "[" => depth += 1,
                _ if depth == 0 || word.text == ";" && !is_for => return None,
                ")" | "]" if depth == 1 => return Some(at + 1),
                ")" | "]" => depth -= 1,
                _ => {}
            }
        }
        None
    }

    fn place(&self, start: usize) -> Option<usize> {
        let mut end = (self.words[start].role == Role::Name).then_some(start + 1)?;
        while self.text(end) == "[" {
            end = self.group(end)?;
        }
        let has_effects = (start..end).any(|at| matches!(self.text(at), "(" | "read"));
        (!has_effects).then_some(end)
    }

    /// Returns the end of the operand that starts at a word.
    pub fn operand(&self, mut at: usize) -> Option<usize> {
        while matches!(self.text(at), "-" | "+" | "!" | "not") {
            at += 1;
        }
        let word = self.words.get(at)?;
        if !matches!(word.role, Role::Name | Role::Value) {
            return self.group(at);
        }
        at += 1;
        while word.text.starts_with(char::is_alphabetic)
            && let Some(end) = self.group(at).filter(|_| !self.words[at].starts_line)
        {
            at = end;
        }
        Some(at)
    }

    /// `OPERAND (operator OPERAND)*`
    fn chain(
        &self,
        start: usize,
        operator: impl Fn(usize) -> Option<(&'static str, usize)>,
    ) -> Option<usize> {
        let next = |&at: &usize| self.operand(operator(at)?.1);
        std::iter::successors(self.operand(start), next).last()
    }

    /// Includes the `;`, if there is one.
    fn rest_of_statement(&self, mut at: usize) -> Option<usize> {
        loop {
            let word = self.words.get(at)?;
            let is_closer = matches!(word.text, "else" | "end" | "fi" | "od" | "until" | "pool");
            if word.starts_line
                || word.role == Role::EndOfFile
                || is_closer && word.role != Role::Name
            {
                return Some(at);
            }
            if word.text == ";" {
                return Some(at + 1);
            }
            at = self.group(at).unwrap_or(at + 1);
        }
    }
}

impl<'a> Match<'a> {
    /// The text of some words. For an empty range, it is the place where a word would be typed.
    pub fn span(&self, range: Range<usize>) -> Span {
        let words = &self.site.words;
        match range.end.checked_sub(1) {
            Some(last) if range.is_empty() => words[last].span.end_point(),
            Some(last) => words[range.start].span.to(words[last].span),
            None => words[0].span.start_point(),
        }
    }

    pub fn source(&self, range: Range<usize>) -> &'a str {
        self.site.file.slice(self.span(range))
    }

    /// The text to replace.
    pub fn replaced(&self) -> Span {
        let span = self.span(self.words.clone());
        Span::new(span.start, span.end.max(self.extent.unwrap_or(0)))
    }

    /// Makes a capture of some words, and returns its name for use in a rewrite.
    pub fn capture(&mut self, words: Range<usize>) -> String {
        self.captures.push(words);
        format!("${}", self.captures.len())
    }
}
