//! The parser notices a missing `begin` or `end` only much later. The indentation shows where it
//! belongs.

use super::{Edit, Site};
use crate::base::source::Span;
use crate::front::procedural::errors::syntax;
use crate::front::procedural::token::{Keyword, Kind};

const PAIRS: [(Keyword, Keyword); 4] = [
    (Keyword::Begin, Keyword::End),
    (Keyword::Loop, Keyword::Pool),
    (Keyword::Repeat, Keyword::Until),
    (Keyword::Of, Keyword::End),
];

/// Only this many of the latest suspects are tried.
const MAX_SUSPECTS: usize = 12;

/// This line has been passed, but the lines that are indented under it may not have ended yet.
struct Line {
    indentation: usize,
    /// This is the position of the line's last token.
    last: usize,
}

impl Site<'_> {
    pub(super) fn misplaced_blocks(&self) -> Vec<Edit> {
        let mut suspects = Vec::new();
        let mut open: Vec<Line> = Vec::new();
        let mut starts = (self.horizon..=self.at).filter(|&at| self.starts_line(at)).peekable();
        while let Some(first) = starts.next() {
            let indentation = self.indentation(first);
            while let Some(line) = open.pop_if(|line| line.indentation >= indentation) {
                suspects.push((line.last, first, line.indentation == indentation));
            }
            open.push(Line { indentation, last: starts.peek().map_or(self.at, |next| next - 1) });
        }
        let edits = suspects
            .into_iter()
            .rev()
            .flat_map(|(last, next, is_level)| self.unpaired(last, next, is_level));
        edits.take(MAX_SUSPECTS).collect()
    }

    /// `last` ends a line, and `next` starts the first line after it that is indented no further.
    /// If the two lines are level, then both tokens or neither should belong to a pair.
    fn unpaired(&self, last: usize, next: usize, is_level: bool) -> Vec<Edit> {
        let (opening, closing) = (self.tokens[last], self.tokens[next]);
        let opened = PAIRS.iter().find(|pair| opening.kind == pair.0.into());
        let closed = PAIRS.iter().find(|pair| closing.kind == pair.1.into() && is_level);
        match (opened, closed) {
            // Some people put the lines of a block level with its `begin`, which says nothing.
            (Some(&(_, closer)), _)
                if closed.is_none_or(|pair| pair.1 != closer) && next > last + 1 =>
            {
                let gap = self.gap_before(next);
                let endings: [&[Kind]; 2] = [&[closer.into()], &[closer.into(), Kind::Semicolon]];
                let edit = |kinds: &[Kind]| {
                    let reason = syntax::unclosed(opening, kinds, gap);
                    self.edit(next..next, kinds).because(reason)
                };
                endings.map(edit).into()
            }
            (None, Some(&(opener, _))) => {
                let reason = syntax::unopened(closing, opener, opening.span.end_point());
                vec![self.edit(last + 1..last + 1, &[opener.into()]).because(reason)]
            }
            _ => Vec::new(),
        }
    }

    fn indentation(&self, first: usize) -> usize {
        let start = self.tokens[first].span.start;
        let line = self.file.line_span(self.file.line(start)).map_or(start, |line| line.start);
        let tab_stop = |column: usize| (column / 8 + 1) * 8;
        let margin = self.file.slice(Span::new(line, start)).bytes();
        margin.fold(0, |column, byte| if byte == b'\t' { tab_stop(column) } else { column + 1 })
    }
}
