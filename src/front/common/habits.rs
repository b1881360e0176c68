//! People bring habits from other languages. This module knows the words that give a habit away,
//! and how far the foreign construct reaches, so that all of it can be one error.

use super::scan::{Cursor, is_name_like};
use crate::base::source::{SourceFile, Span};

/// Indentation is compared up to this many characters, so that a huge one is not read many times.
const MAX_INDENTATION: usize = 200;

/// A habit is a kind of statement that other languages have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Habit {
    Output,
    Input,
    Declaration,
    /// The statement changes a variable with a sign such as `+=` or `++`.
    Update,
    Conditional,
    Loop,
    Function,
    Jump,
    Import,
}

impl Habit {
    /// Gives the habit shown by a statement that starts with the word at `first`.
    pub fn at(file: &SourceFile, first: Span) -> Option<Habit> {
        let mut rest = Cursor::at(file, first.end);
        rest.take_while(|byte| byte == b' ');
        if ["+=", "-=", "*=", "++", "--"].iter().any(|sign| rest.rest().starts_with(sign)) {
            return Some(Habit::Update);
        }
        let is_header = !rest.take_characters_while(is_name_like).is_empty() && rest.take(b'(');
        Some(match file.slice(first).to_ascii_lowercase().as_str() {
            "output" | "write" | "writeln" | "println" | "printf" | "puts" | "echo" | "display"
            | "cout" | "console" | "system" => Habit::Output,
            "read" | "readln" | "scanf" | "cin" => Habit::Input,
            "int" | "long" | "void" if is_header => Habit::Function,
            "int" | "long" | "integer" | "float" | "double" | "bool" | "var" | "const" => {
                Habit::Declaration
            }
            "if" | "else" | "switch" | "case" => Habit::Conditional,
            "while" | "for" | "do" | "repeat" | "loop" => Habit::Loop,
            "def" | "function" | "procedure" | "fun" | "func" | "fn" | "public" => Habit::Function,
            "return" | "break" | "continue" | "goto" | "exit" => Habit::Jump,
            "import" | "using" | "uses" => Habit::Import,
            _ => return None,
        })
    }

    /// Says whether the statement holds other statements.
    pub fn has_block(self) -> bool {
        matches!(self, Habit::Conditional | Habit::Loop | Habit::Function)
    }
}

/// Gives the span of a foreign statement that starts at `first` and holds others. They may be in
/// braces, between `begin` and `end`, or just indented.
pub fn block_extent(file: &SourceFile, first: Span) -> Span {
    let outer = indentation(file, first).len();
    let mut cursor = Cursor::at(file, first.start);
    let mut extent = first;
    let mut depth = 0_usize;
    let mut has_closed = false;
    loop {
        cursor.skip_space_and_comments(b'#');
        let start = cursor.offset();
        if cursor.take_characters_while(is_name_like).is_empty()
            && cursor.take_character().is_none()
        {
            return extent;
        }
        let span = cursor.span_from(start);
        let word = file.slice(span);
        let goes_on = if depth > 0 || matches!(word, "else" | "elif" | "until" | "{" | "begin") {
            true
        } else if has_closed {
            word == ";"
        } else if file.line(start) == file.line(extent.end) {
            true
        } else {
            let inner = indentation(file, span).len();
            inner > outer
                || inner == outer && matches!(word, "fi" | "od" | "done" | "end" | "endif")
        };
        if !goes_on {
            return extent;
        }
        has_closed = matches!(word, "}" | "end") || has_closed && word == ";";
        match word {
            "{" | "begin" => depth += 1,
            "}" | "end" => depth = depth.saturating_sub(1),
            _ => {}
        }
        extent = extent.to(span);
    }
}

/// Gives the white space that starts the line of `span`.
pub fn indentation(file: &SourceFile, span: Span) -> &str {
    let line = file.line_span(file.line(span.start)).map_or("", |line| file.slice(line));
    let spaces = line.chars().take(MAX_INDENTATION).take_while(|next| next.is_whitespace());
    &line[..spaces.map(char::len_utf8).sum()]
}
