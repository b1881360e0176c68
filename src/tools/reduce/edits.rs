//! The edits that a reducer tries. They know no language: most give a syntax error, and the parser
//! filters those out.

use std::ops::Range;

use crate::base::source::{SourceFile, Span};
use crate::front::common::view::{Label, Tree};

/// Every run of up to this many neighbours is tried, since `a : integer ;` can only go as a whole.
const SHORT_RUN: usize = 4;
const SIMPLEST_NUMBERS: [&str; 2] = ["0", "1"];

/// Puts a new text in place of a range, which counts bytes from the start of the old one.
pub struct Edit<'a>(Range<usize>, &'a str);

impl Edit<'_> {
    pub fn apply(&self, text: &str) -> String {
        let Edit(range, new) = self;
        let (before, after) = (&text[..range.start], &text[range.end..]);
        // What is deleted takes the space on one side with it.
        match *new {
            "" if before.ends_with(char::is_whitespace) => [before.trim_end(), after].concat(),
            "" if before.is_empty() || before.ends_with('(') => {
                [before, after.trim_start()].concat()
            }
            _ => [before, new, after].concat(),
        }
    }
}

/// Deletions of runs of pieces, as in delta debugging. Long runs come first, and late ones before
/// early ones, because a statement can depend only on those before it.
pub fn deletions(pieces: &[Range<usize>]) -> Vec<Edit<'static>> {
    let halves = std::iter::successors(Some(pieces.len()), |length| Some(length / 2));
    let lengths = halves.take_while(|&length| length > SHORT_RUN).chain((1..=SHORT_RUN).rev());
    let runs = lengths.flat_map(|length| {
        pieces.windows(length).rev().step_by(if length > SHORT_RUN { length } else { 1 })
    });
    runs.map(|run| Edit(run[0].start..run[run.len() - 1].end, "")).collect()
}

/// Finds the pieces between separators, without the space around them.
pub fn pieces(text: &str, is_separator: fn(char) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let ranges = text.split_inclusive(is_separator).map(|piece| {
        let range = start + piece.len() - piece.trim_start().len()..start + piece.trim_end().len();
        start += piece.len();
        range
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

/// The edits of one node of a parse tree: fewer children, a descendant in place of the whole, or a
/// plain number.
pub fn of_node<'a>(tree: &Tree, index: usize, file: &'a SourceFile) -> Vec<Edit<'a>> {
    let node = &tree.nodes[index];
    if let Label::Token(_) = node.label {
        return Vec::new();
    }
    let whole = range_in(file, node.span);
    let (mut children, mut parts) = (Vec::new(), Vec::new());
    // The descendants of the latest part that is of the node's own kind end here.
    let mut covered = node.span.start;
    // The nodes are in preorder, so the descendants are those that follow with no earlier parent.
    for below in tree.nodes[index + 1..].iter().take_while(|it| it.parent >= Some(index)) {
        let range = range_in(file, below.span);
        let is_child = below.parent == Some(index);
        let is_alike = below.label.symbol() == node.label.symbol() && below.span.start >= covered;
        if is_alike {
            covered = below.span.end;
        }
        if below.label.symbol().is_some() && (is_child || is_alike) && range != whole {
            parts.push(Edit(whole.clone(), file.slice(below.span)));
        }
        if is_child && !range.is_empty() {
            children.push(range);
        }
    }

    let mut edits = deletions(&children);
    edits.extend(parts);
    if !whole.is_empty() && !SIMPLEST_NUMBERS.contains(&file.slice(node.span)) {
        edits.extend(SIMPLEST_NUMBERS.map(|number| Edit(whole.clone(), number)));
    }
    edits
}

pub fn range_in(file: &SourceFile, span: Span) -> Range<usize> {
    let base = file.span().start;
    (span.start - base) as usize..(span.end - base) as usize
}
