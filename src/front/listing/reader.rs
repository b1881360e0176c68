//! The reader turns text into a listing. A line is `label: opcode operand # comment`, and each part
//! may be absent.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::errors::{self, Word};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::runtime::is_space;
use crate::base::source::{SourceFile, Span};
use crate::front::common::scan::{Cursor, LookAlike, is_integer};
use crate::front::common::{encoding, errors as common};
use crate::semantics::stack_code::{Form, Instruction, Line, Listing};

/// An error has been reported, and the rest of its line is skipped.
struct Reported;

type Parsed<T> = Result<T, Reported>;

/// Gives a listing only if it reported no error. Every jump in it then lands on an instruction.
pub fn read(file: &SourceFile, strict: bool, diagnostics: &mut Diagnostics) -> Option<Listing> {
    encoding::check(file, || encoding::words(file, b'#'), diagnostics)?;
    let mut reader = Reader {
        cursor: Cursor::new(file),
        strict,
        diagnostics,
        lines: Vec::new(),
        labels: FxHashMap::default(),
        jumps: Vec::new(),
        drift: 0,
    };
    while reader.cursor.peek().is_some() {
        reader.line();
    }
    reader.resolve_jumps();
    let lines = reader.lines;
    if lines.is_empty() && !diagnostics.has_errors() {
        diagnostics.error(|| errors::empty(file.span().start_point()));
    }
    (!diagnostics.has_errors()).then_some(Listing { lines })
}

/// A jump's target may lie ahead, so it is resolved once all the lines are read.
struct Jump<'a> {
    index: usize,
    build: fn(u32) -> Instruction,
    target: Word<'a>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    strict: bool,
    diagnostics: &'a mut Diagnostics,
    lines: Vec<Line>,
    /// For each named label, this has the number of its instruction and the place that defines it.
    labels: FxHashMap<&'a str, (usize, Span)>,
    jumps: Vec<Jump<'a>>,
    /// The last numeric label was this far from the right number. A line that is put in or left out
    /// shifts all later labels alike, and that is reported once.
    drift: i64,
}

impl<'a> Reader<'a> {
    fn line(&mut self) {
        let start = self.cursor.offset();
        let mut first = self.word();
        while let Ok(Some(label)) = first
            && self.take_colon()
        {
            self.label(label);
            first = self.word();
        }
        if let Some(opcode) = first.transpose() {
            // A faulty instruction keeps its place, so that later ones keep their numbers.
            let line = opcode.and_then(|opcode| self.instruction(opcode));
            let span = self.cursor.span_from(start);
            self.lines.push(line.unwrap_or(Line { instruction: Instruction::Stop, span }));
        }
        self.cursor.skip_line();
        self.cursor.take_character();
    }

    fn label(&mut self, label: Word<'a>) {
        let number = self.lines.len() + 1;
        if let Ok(written) = label.text.parse::<u32>() {
            let drift = i64::from(written) - number as i64;
            if drift != 0 && drift != self.drift {
                self.diagnostics.error(|| errors::wrong_number(label, number));
            }
            self.drift = drift;
        } else if !is_name(label.text) {
            self.diagnostics.error(|| errors::bad_label(label));
        } else {
            if self.strict {
                let wanted = "the notes' labels are numbers";
                self.diagnostics.error(|| common::not_strict(label.span, "named labels", wanted));
            }
            match self.labels.entry(label.text) {
                Entry::Vacant(entry) => _ = entry.insert((number, label.span)),
                Entry::Occupied(first) => {
                    self.diagnostics.error(|| errors::repeated_label(label, first.get().1));
                }
            }
        }
    }

    fn instruction(&mut self, opcode: Word<'a>) -> Parsed<Line> {
        let Some(form) = Form::ALL.into_iter().find(|form| form.opcode() == opcode.text) else {
            return self.fail(|| errors::unknown_opcode(opcode));
        };
        let operand = match form {
            Form::Bare(_) => opcode,
            _ => self
                .word()?
                .map_or_else(|| self.fail(|| errors::missing_operand(opcode, form)), Ok)?,
        };
        let instruction = match form {
            Form::Bare(instruction) => instruction,
            Form::Number => Instruction::Lit(self.number(operand, form)?),
            Form::Slot(build) => match u32::try_from(self.number(operand, form)?) {
                Ok(slot @ 1..) => build(slot),
                _ => return self.fail(|| errors::impossible_slot(operand)),
            },
            Form::Jump(build) => {
                self.jumps.push(Jump { index: self.lines.len(), build, target: operand });
                build(0)
            }
        };
        match self.word()? {
            Some(extra) => self.fail(|| errors::extra_text(extra, form)),
            None => Ok(Line { instruction, span: opcode.span.to(operand.span) }),
        }
    }

    fn number(&mut self, operand: Word, form: Form) -> Parsed<i64> {
        match operand.text.parse() {
            Ok(number) => Ok(number),
            Err(_) if is_integer(operand.text) => {
                self.fail(|| common::literal_out_of_range(operand.span, 64))
            }
            Err(_) => self.fail(|| errors::bad_operand(operand, form)),
        }
    }

    fn resolve_jumps(&mut self) {
        let count = self.lines.len();
        for &Jump { index, build, target } in &self.jumps {
            let named = self.labels.get(target.text).map(|&(number, _)| number);
            match named.or(target.text.parse().ok()) {
                Some(number) if (1..=count).contains(&number) => {
                    self.lines[index].instruction = build(number as u32);
                }
                // Wrong labels have been reported, and the jump may well agree with them.
                Some(_) if self.drift != 0 => {}
                _ if named.is_some() || is_integer(target.text) => {
                    self.diagnostics.error(|| errors::jump_outside(target, count));
                }
                _ => self
                    .diagnostics
                    .error(|| errors::unknown_label(target, self.labels.keys().copied())),
            }
        }
    }

    /// Gives the next word of the line, if there is one before its end or its comment.
    fn word(&mut self) -> Parsed<Option<Word<'a>>> {
        self.skip_blanks();
        let start = self.cursor.offset();
        let mut text =
            self.cursor.take_characters_while(|next| !is_space(next) && !":#".contains(next));
        if text.is_empty() && self.cursor.peek() == Some(b':') {
            text = self.cursor.take_while(|byte| byte == b':');
        }
        if let Some((span, look_alike)) = LookAlike::first_in(text, start) {
            return self.fail(|| common::look_alike(span, look_alike));
        }
        Ok((!text.is_empty()).then_some(Word { text, span: self.cursor.span_from(start) }))
    }

    fn take_colon(&mut self) -> bool {
        self.skip_blanks();
        self.cursor.take(b':')
    }

    fn skip_blanks(&mut self) {
        self.cursor.take_characters_while(|next| next != '\n' && is_space(next));
    }

    fn fail<T>(&mut self, build: impl FnOnce() -> Diagnostic) -> Parsed<T> {
        self.diagnostics.error(build);
        Err(Reported)
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
