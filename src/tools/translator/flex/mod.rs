//! Reads `lex.tiny`, the flex file that has the tokens of the course's `parse.tiny`.
//!
//! Such a file has three sections with `%%` between them: definitions, rules, and C code that is of
//! no use here. Only the part of flex that the course uses is read. Any other gets an error, since
//! to ignore it might give other tokens than flex would.

mod action;
mod pattern;

use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::Hir;

use super::errors::{self, Fallible, flex as error};
use super::limits;
use super::name::intern;
use super::notation::ast::Word;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::Cursor;
pub use action::{Action, Effect};

pub const FILE_NAME: &str = "lex.tiny";

pub struct Rule {
    /// The rule applies only in this start condition. The first is number 0.
    pub condition: usize,
    pub regex: Hir,
    pub action: Action,
}

struct Reader<'a> {
    file: &'a SourceFile,
    cursor: Cursor<'a>,
    conditions: IndexSet<&'a str>,
    /// Where the pattern of each definition starts.
    definitions: IndexMap<&'a str, u32>,
}

pub fn read(file: &SourceFile, diagnostics: &mut Diagnostics) -> Option<Vec<Rule>> {
    let start = file.span().start_point();
    errors::report(errors::within(limits::FILE_BYTES, file.text().len(), start), diagnostics)?;
    let conditions = IndexSet::from(["INITIAL"]);
    let mut reader =
        Reader { file, cursor: Cursor::new(file), conditions, definitions: IndexMap::new() };
    reader.section(Reader::definition, diagnostics);
    let rules = reader.section(Reader::rule, diagnostics);
    if rules.is_empty() && !diagnostics.has_errors() {
        diagnostics.error(|| error::no_rules(start));
    }
    (!diagnostics.has_errors()).then_some(rules)
}

impl<'a> Reader<'a> {
    /// Reads the entries up to the next `%%`. One with an error costs the rest of its line.
    fn section<T>(
        &mut self,
        entry: fn(&mut Self) -> Fallible<T>,
        diagnostics: &mut Diagnostics,
    ) -> Vec<T> {
        let mut entries = Vec::new();
        while !self.cursor.rest().is_empty() {
            let is_end = self.take("%%");
            if !is_end && !self.skip_code() {
                entries.extend(errors::report(entry(self), diagnostics));
            }
            self.cursor.skip_line();
            self.cursor.take(b'\n');
            if is_end {
                break;
            }
        }
        entries
    }

    /// Flex copies a `%{ … %}` block, a comment or an indented line to the C file.
    fn skip_code(&mut self) -> bool {
        let is_indented = !self.skip_blanks().is_empty();
        if self.take("%{") {
            self.cursor.skip_past("%}")
        } else if self.take("/*") {
            self.cursor.skip_past("*/")
        } else {
            is_indented && !self.rest_of_line().contains("return") || self.rest_of_line().is_empty()
        }
    }

    /// `definition ::= '%x' Name+ | Name Pattern`
    fn definition(&mut self) -> Fallible<()> {
        let start = self.cursor.offset();
        let is_directive = self.take("%");
        let name = self.name();
        let span = self.cursor.span_from(start);
        let is_spaced = !self.skip_blanks().is_empty();
        if is_directive && name == "x" {
            while let name = self.name()
                && !name.is_empty()
            {
                self.conditions.insert(name);
                self.skip_blanks();
            }
            errors::within(limits::CONDITIONS, self.conditions.len(), span)
        } else if is_directive {
            Err(error::beyond(span, "of the directives, only `%x` is read"))
        } else if name.is_empty() || !is_spaced || self.rest_of_line().is_empty() {
            Err(error::wrong(self.line_from(start), "expected a name and its pattern, or `%%`"))
        } else {
            self.definitions.insert(name, self.cursor.offset());
            Ok(())
        }
    }

    /// `rule ::= ('<' Name '>')? Pattern Action`
    fn rule(&mut self) -> Fallible<Rule> {
        let start = self.cursor.offset();
        if self.file.position(start).column > 1 {
            let reason = "a rule starts in the first column, and its action on the same line";
            return Err(error::wrong(self.line_from(start), reason));
        }
        let heading = self.condition().and_then(|condition| Ok((condition, self.pattern()?)));
        if heading.is_err() {
            // The action may take several lines, which must not be read as rules.
            let line = self.rest_of_line();
            let before = line.find(" {").or(line.find("\t{")).unwrap_or(line.len());
            self.cursor = Cursor::at(self.file, self.cursor.offset() + before as u32);
        }
        self.skip_blanks();
        let action = self.action();
        let (condition, regex) = heading?;
        Ok(Rule { condition, regex, action: action? })
    }

    fn condition(&mut self) -> Fallible<usize> {
        let start = self.cursor.offset();
        if !self.take("<") {
            return Ok(0);
        }
        let name = self.word(Self::name);
        if !self.take(">") {
            return Err(error::beyond(self.line_from(start), "only one name can stand in `< >`"));
        }
        self.condition_named(name)
    }

    fn condition_named(&self, name: Word) -> Fallible<usize> {
        let index = self.conditions.get_index_of(name.text);
        index.ok_or_else(|| error::wrong(name.span, "no `%x` line declares this start condition"))
    }

    fn word(&mut self, read: impl FnOnce(&mut Self) -> &'a str) -> Word {
        let start = self.cursor.offset();
        Word { text: intern(read(self)), span: self.cursor.span_from(start) }
    }

    fn name(&mut self) -> &'a str {
        self.cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    }

    fn skip_blanks(&mut self) -> &'a str {
        self.cursor.take_while(|byte| byte == b' ' || byte == b'\t')
    }

    fn take(&mut self, mark: &str) -> bool {
        self.cursor.rest().starts_with(mark) && self.cursor.skip_past(mark)
    }

    fn rest_of_line(&self) -> &'a str {
        self.cursor.rest().lines().next().unwrap_or_default().trim_end()
    }

    fn line_from(&self, start: u32) -> Span {
        Span::new(start, self.cursor.offset() + self.rest_of_line().len() as u32)
    }
}
