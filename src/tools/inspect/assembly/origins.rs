//! What the line table and LLVM's comments say about each instruction.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::statement::{Statement, unquoted};
use crate::base::source::{SourceFile, Sources, Span};

/// Where an instruction comes from, and what it is for.
#[derive(Clone, Default)]
pub struct Origin {
    pub place: Option<Place>,
    /// Says that it starts a loop or a cold block, or that it is a spill.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    /// A whole line, of any file.
    pub line: Span,
    pub column: u32,
    /// By how much vectorizing and unrolling have multiplied the work around it.
    pub copies: u32,
}

impl Place {
    pub fn offset(self) -> u32 {
        (self.line.start + self.column.saturating_sub(1)).min(self.line.end)
    }
}

/// The origin of each instruction, in assembly that has both a line table and comments.
pub fn read(assembly: &str, sources: &Sources) -> Vec<Origin> {
    let messages = messages(assembly);
    let mut files: FxHashMap<&str, &SourceFile> = FxHashMap::default();
    let mut origins: Vec<Origin> = Vec::new();
    let mut next = Origin::default();
    let (mut block_name, mut block_start) = ("", 0);
    for (statement, comment) in assembly.lines().map(Statement::parse) {
        // A block starts with `%name`, or with `%bb.3:  # %name` if it needs no label.
        if comment.starts_with('%') {
            block_name = comment.rsplit('%').next().unwrap_or_default();
            block_start = origins.len();
        } else if let Some((_, depth)) = comment.split_once("Loop Header: Depth=") {
            let kind = if block_name.contains("vector.body") { "vector loop" } else { "loop" };
            next.notes.push(format!("{kind} at depth {depth}"));
        } else if comment.ends_with(" Spill") {
            next.notes.push("spill, to free a register".into());
        } else if comment.ends_with(" Reload") {
            next.notes.push("reload of a spilled value".into());
        }
        match statement {
            Statement::Directive(".file", operands)
                if let Some((number, name)) = operands.split_once(' ') =>
            {
                let name = unquoted(name);
                let file = sources.files().find(|file| Path::new(file.name()) == Path::new(&name));
                files.extend(file.map(|file| (number, file)));
            }
            Statement::Directive(".loc", operands) => next.place = place(operands, &files),
            Statement::Symbol(_) => next.place = None,
            Statement::Instruction(text) => {
                origins.push(Origin { place: next.place, notes: std::mem::take(&mut next.notes) });
                let mut names = text.split(|it: char| !it.is_alphanumeric() && !"._".contains(it));
                if let Some(message) = names.find_map(|name| messages.get(name)) {
                    let notes = &mut origins[block_start].notes;
                    notes.push(format!("cold block, for the error {message}"));
                    notes.dedup();
                }
            }
            _ => {}
        }
    }
    origins
}

/// The text of each run-time error, in quotes, by its label.
fn messages(assembly: &str) -> FxHashMap<&str, &str> {
    let statements = Vec::from_iter(assembly.lines().map(|line| Statement::parse(line).0));
    let labelled = statements.windows(2).filter_map(|pair| match *pair {
        [
            Statement::Local(label) | Statement::Symbol(label),
            Statement::Directive(".asciz", text),
        ] => Some((label, text)),
        _ => None,
    });
    labelled.filter(|(label, _)| label.contains("message")).collect()
}

/// Reads `FILE LINE COLUMN … discriminator N`. Line 0 means that there is none.
fn place(operands: &str, files: &FxHashMap<&str, &SourceFile>) -> Option<Place> {
    let mut words = operands.split_whitespace();
    let line = files.get(words.next()?)?.line_span(words.next()?.parse().ok()?)?;
    let column = words.next()?.parse().ok()?;
    let discriminator = words.skip_while(|&word| word != "discriminator").nth(1);
    let copies = discriminator.and_then(|it| it.parse().ok()).map_or(1, duplication_factor);
    Some(Place { line, column, copies })
}

/// A discriminator packs three numbers into 1, 7 or 14 bits each, lowest first. This is the second.
fn duplication_factor(discriminator: u32) -> u32 {
    let width = |bits: u32| match (bits & 1, bits & 0x40) {
        (1, _) => 1,
        (_, 0) => 7,
        _ => 14,
    };
    let bits = discriminator >> width(discriminator);
    match width(bits) {
        1 => 1,
        7 => (bits >> 1 & 0x1F).max(1),
        _ => bits >> 1 & 0x1F | bits >> 2 & 0xFE0,
    }
}
