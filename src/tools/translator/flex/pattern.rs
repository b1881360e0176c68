//! Rewrites a pattern of flex in the syntax of the `regex` crate.

use regex_syntax::hir::Hir;

use super::Reader;
use crate::front::common::scan::Cursor;
use crate::tools::translator::errors::{self, Fallible, flex as error};
use crate::tools::translator::limits;

/// Deeper than this, a definition is taken to use itself.
const MAX_EXPANSION_DEPTH: usize = 32;

impl Reader<'_> {
    pub(super) fn pattern(&mut self) -> Fallible<Hir> {
        let (start, mut regex) = (self.cursor.offset(), String::new());
        self.rewrite(&mut regex, 0)?;
        let span = self.cursor.span_from(start);
        regex_syntax::parse(&regex).map_err(|_| error::wrong(span, "this is no regular expression"))
    }

    /// A pattern ends at the first space that is outside quotes and classes.
    fn rewrite(&mut self, regex: &mut String, depth: usize) -> Fallible<()> {
        let first = self.cursor.offset();
        while !self.is_at_space() {
            let start = self.cursor.offset();
            let mark = self.cursor.take_character().unwrap_or_default();
            let span = self.cursor.span_from(start);
            errors::within(limits::PATTERN_BYTES, regex.len(), span)?;
            match mark {
                '/' => return Err(error::beyond(span, "this starts a trailing context")),
                '^' if start == first => return Err(error::beyond(span, "this is an anchor")),
                '$' if self.is_at_space() => return Err(error::beyond(span, "this is an anchor")),
                '(' if self.take("?") => return Err(error::beyond(span, "this group has options")),
                '(' | ')' | '|' | '.' => regex.push(mark),
                // `x+?` would be lazy in the crate. In flex it is `(x+)?`.
                '*' | '+' | '?' => {
                    let others = self.cursor.take_while(|byte| b"*+?".contains(&byte));
                    regex.push(if others.chars().all(|other| other == mark) { mark } else { '*' });
                }
                '"' => self.enclosed(start, ["(?:", "\"", ")"], regex)?,
                '[' if self.take("^") => self.enclosed(start, ["[^", "]", "]"], regex)?,
                '[' => self.enclosed(start, ["[", "]", "]"], regex)?,
                '{' => self.expand(start, regex, depth)?,
                _ => self.push_literal(mark, regex),
            }
        }
        Ok(())
    }

    /// Reads a text in quotes or a class, up to its `end`. It goes between `before` and `after`.
    fn enclosed(
        &mut self,
        start: u32,
        [before, end, after]: [&str; 3],
        regex: &mut String,
    ) -> Fallible<()> {
        let (first, is_class) = (self.cursor.offset(), end == "]");
        *regex += before;
        loop {
            // A `]` or a `-` stands for itself at the start of a class.
            let is_first = is_class && self.cursor.offset() == first;
            if !is_first && self.take(end) {
                *regex += after;
                return Ok(());
            }
            match self.cursor.take_character() {
                None | Some('\n') => {
                    self.cursor = Cursor::at(self.file, start);
                    let line = self.line_from(start);
                    return Err(error::wrong(line, "this is not closed on its line"));
                }
                Some('[')
                    if is_class
                        && self.rest_of_line().starts_with(':')
                        && self.rest_of_line().contains(":]]") =>
                {
                    let span = self.cursor.span_from(start);
                    return Err(error::beyond(span, "this is a named class"));
                }
                Some('-') if is_class && !is_first && self.cursor.peek() != Some(b']') => {
                    regex.push('-')
                }
                Some(other) => self.push_literal(other, regex),
            }
        }
    }

    /// Replaces `{NAME}` by the pattern of that definition.
    fn expand(&mut self, start: u32, regex: &mut String, depth: usize) -> Fallible<()> {
        let name = self.name();
        let is_closed = self.take("}");
        let span = self.cursor.span_from(start);
        let Some(&place) = self.definitions.get(name).filter(|_| is_closed) else {
            let is_count = name.starts_with(|first: char| first.is_ascii_digit() || first == '-');
            return Err(match is_count {
                true => error::beyond(span, "only a definition's name can stand in braces"),
                false => error::wrong(span, "the first section does not define this"),
            });
        };
        if depth == MAX_EXPANSION_DEPTH {
            return Err(error::wrong(span, "this definition uses itself"));
        }
        let outer = std::mem::replace(&mut self.cursor, Cursor::at(self.file, place));
        regex.push_str("(?:");
        let rewritten = self.rewrite(regex, depth + 1);
        regex.push(')');
        self.cursor = outer;
        rewritten
    }

    /// `first` has been taken, and may start one of C's escapes.
    fn push_literal(&mut self, first: char, regex: &mut String) {
        let literal = if first == '\\' { self.escape() } else { first };
        regex_syntax::escape_into(literal.encode_utf8(&mut [0; 4]), regex);
    }

    fn escape(&mut self) -> char {
        let rest = self.cursor.rest();
        let (digits, radix, most) = rest.strip_prefix('x').map_or((rest, 8, 3), |hex| (hex, 16, 2));
        let count = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        if let Ok(code) = u8::from_str_radix(&digits[..count], radix) {
            self.take(&rest[..rest.len() - digits.len() + count]);
            return code.into();
        }
        let letter = self.cursor.take_character().unwrap_or('\\');
        "abtnvfr".find(letter).map_or(letter, |index| char::from(b'\x07' + index as u8))
    }

    fn is_at_space(&self) -> bool {
        self.cursor.peek().is_none_or(|byte| byte.is_ascii_whitespace())
    }
}
