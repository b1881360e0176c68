//! This module carries source lines over from a build that has a line table to one that may not.

use std::path::Path;

use rustc_hash::FxHashMap;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::statement::{Statement, unquoted};
use crate::base::source::{SourceFile, Sources, Span};

/// Returns the source line of each instruction of `plain`, as the line table of `located` has it.
pub fn find(plain: &str, located: &str, sources: &Sources) -> Vec<Option<Span>> {
    let (wanted, _) = instructions(plain, sources);
    let (known, known_origins) = instructions(located, sources);
    // Debug information may renumber a label, or make the scheduler swap two instructions.
    let mut origins = vec![None; wanted.len()];
    for edit in capture_diff_slices(Algorithm::Myers, &wanted, &known) {
        if let (DiffTag::Equal | DiffTag::Replace, to, from) = edit.as_tag_tuple() {
            to.zip(from).for_each(|(to, from)| origins[to] = known_origins[from]);
        }
    }
    origins
}

fn instructions<'a>(assembly: &'a str, sources: &Sources) -> (Vec<&'a str>, Vec<Option<Span>>) {
    let mut files: FxHashMap<usize, &SourceFile> = FxHashMap::default();
    let mut instructions = Vec::new();
    let mut origin = None;
    for statement in assembly.lines().map(Statement::parse) {
        match statement {
            Statement::File { number, name } => {
                let name = unquoted(name);
                let file = sources.files().find(|file| Path::new(file.name()) == Path::new(&name));
                files.extend(file.map(|file| (number, file)));
            }
            Statement::Location { file, line } => {
                origin = files.get(&file).and_then(|file| file.line_span(line));
            }
            Statement::Symbol(_) => origin = None,
            Statement::Instruction(text) => instructions.push((text, origin)),
            Statement::Label(_) | Statement::Other => {}
        }
    }
    instructions.into_iter().unzip()
}
