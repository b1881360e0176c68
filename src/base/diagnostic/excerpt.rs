//! An excerpt holds the few lines that one diagnostic shows, cut down to the parts around its
//! labels.
//!
//! The library codespan prints a line whole, however long it is. So it is given an excerpt in place
//! of the sources.

use std::collections::BTreeSet;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use super::message::Repair;
use super::text::printable;
use crate::base::source::{FileId, SourceFile, Sources, Span};

/// A longer line keeps only what is within `CONTEXT` bytes of a label's ends.
const MAX_LINE_BYTES: u32 = 200;
const CONTEXT: u32 = 40;
/// A label over more lines than this is cut to its first line.
const MAX_LABEL_LINES: usize = 6;

pub struct Excerpt<'a> {
    sources: &'a Sources,
    text: String,
    lines: Vec<Line>,
    /// For each character that is kept, this has its offset in the sources and its offset in
    /// `text`.
    offsets: Vec<(u32, usize)>,
}

struct Line {
    file: FileId,
    number: usize,
    range: Range<usize>,
}

impl<'a> Excerpt<'a> {
    pub fn new(sources: &'a Sources, spans: impl Iterator<Item = Span>) -> Excerpt<'a> {
        let spans: Vec<Span> = spans.map(|span| shortened(sources, span)).collect();
        let mut lines = BTreeSet::new();
        for &span in &spans {
            let file = sources.containing(span);
            // The next line is included, because codespan also prints a lone line between two
            // labelled ones.
            let numbers = file.line(span.start)..=file.line(span.end) + 1;
            lines.extend(numbers.filter_map(|number| file.line_span(number)));
        }
        let mut excerpt = Excerpt { sources, text: String::new(), lines: vec![], offsets: vec![] };
        for line in lines {
            excerpt.push_line(line, &spans);
        }
        excerpt
    }

    /// Returns where one of the spans given to `new` lies in the excerpt.
    pub fn range(&self, span: Span) -> Range<usize> {
        let span = shortened(self.sources, span);
        let find = |offset| self.offsets[self.offsets.partition_point(|kept| kept.0 < offset)].1;
        find(span.start)..find(span.end)
    }

    fn push_line(&mut self, line: Span, spans: &[Span]) {
        let next_kept = |offset: u32| {
            if line.end - line.start <= MAX_LINE_BYTES {
                return offset;
            }
            let ends = spans.iter().flat_map(|span| [span.start, span.end]);
            let ahead = ends.filter(|end| offset <= end.saturating_add(CONTEXT));
            ahead.min().map_or(line.end, |end| end.saturating_sub(CONTEXT).max(offset))
        };
        let start = self.text.len();
        let text = self.sources.text(line);
        let mut index = 0;
        while let Some(character) = text[index..].chars().next() {
            let offset = line.start + index as u32;
            let cut = (next_kept(offset) - offset) as usize;
            if cut == 0 {
                self.offsets.push((offset, self.text.len()));
                self.text.push(printable(character));
            } else if !self.text.ends_with('…') {
                self.text.push('…');
            }
            index = text.ceil_char_boundary(index + cut.max(1));
        }
        self.offsets.push((line.end, self.text.len()));
        self.text.push('\n');
        let (file, number) = (self.sources.file_of(line), self.sources.line(line));
        self.lines.push(Line { file, number, range: start..self.text.len() });
    }
}

fn shortened(sources: &Sources, span: Span) -> Span {
    let file = sources.containing(span);
    let first = file.line(span.start);
    match file.line_span(first) {
        Some(line) if file.line(span.end) - first >= MAX_LABEL_LINES => span.to(line),
        _ => span,
    }
}

/// Returns the lines that a repair touches, as they read after it. A long replacement is not shown.
pub fn repaired_lines(file: &SourceFile, repair: &Repair) -> Option<Vec<String>> {
    const MAX_REPLACEMENT_BYTES: usize = 400;
    const KEPT: usize = 2 * CONTEXT as usize;
    if repair.replacement.len() > MAX_REPLACEMENT_BYTES {
        return None;
    }
    let first = file.line_span(file.line(repair.span.start))?;
    let last = file.line_span(file.line(repair.span.end))?;
    let before = file.slice(Span::new(first.start, repair.span.start));
    let after = file.slice(Span::new(repair.span.end, last.end));
    let from = before.ceil_char_boundary(before.len().saturating_sub(KEPT));
    let to = after.floor_char_boundary(KEPT);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    let text =
        [cut(from > 0), &before[from..], &repair.replacement, &after[..to], cut(to < after.len())];
    Some(text.concat().lines().map(|line| line.chars().map(printable).collect()).collect())
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, Error> {
        Ok(self.sources[file].name())
    }

    fn source(&'a self, _: FileId) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, _: FileId, offset: usize) -> Result<usize, Error> {
        let line = self.lines.iter().find(|line| line.range.contains(&offset));
        line.map(|line| line.number - 1).ok_or(Error::FileMissing)
    }

    fn line_range(&'a self, file: FileId, index: usize) -> Result<Range<usize>, Error> {
        let line = self.lines.iter().find(|line| line.file == file && line.number == index + 1);
        line.map(|line| line.range.clone()).ok_or(Error::FileMissing)
    }

    fn column_number(&'a self, file: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        let (original, _) = self.offsets[self.offsets.partition_point(|kept| kept.1 < offset)];
        Ok(self.sources[file].position(original).column)
    }
}
