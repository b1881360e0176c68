//! The parser notices a missing `begin` or `end` only much later. The indentation shows where it
//! belongs.

use super::search::{Edit, Reason};
use super::{Block, Recover, Recovery};
use crate::front::common::grammar::Wanted;
use crate::front::common::indentation::indentation;
use crate::front::common::scan::Token;

/// Only the latest few places that look wrong are tried.
const MAX_EDITS: usize = 12;

pub fn is_closer<K: Recover>(kind: K) -> bool {
    K::BLOCKS.iter().any(|block| block.closer == kind)
}

/// 1 for the opener of a block, -1 for a closer, and otherwise 0.
pub fn depth_change<K: Recover>(Token { kind, .. }: Token<K>) -> isize {
    isize::from(K::BLOCKS.iter().any(|block| block.opener == kind)) - isize::from(is_closer(kind))
}

struct OpenBlock<K: 'static> {
    opener: usize,
    block: &'static Block<K>,
    /// The line that has the opener.
    line: Line,
    /// The body is not indented, so a line that is level with the opener does not end it.
    is_flat: bool,
}

#[derive(Clone, Copy)]
struct Line {
    first: usize,
    indentation: usize,
}

impl<K: Recover> Recovery<'_, K> {
    pub(super) fn misplaced_blocks(&mut self) -> Vec<(Edit<K>, usize)> {
        let is_about_blocks = (self.stuck.at.saturating_sub(2)..=self.stuck.at).any(|at| {
            let kind = self.tokens[at].kind;
            let is_part = |block: &Block<K>| block.closer == kind || block.inner.contains(&kind);
            kind == K::END || K::BLOCKS.iter().any(is_part)
        });
        if !is_about_blocks && !self.wants_closer() {
            return Vec::new();
        }
        self.work += self.stuck.at;
        self.edits_by_indentation().into_iter().rev().take(MAX_EDITS).map(|it| (it, 0)).collect()
    }

    /// If several closers are missing, no single one gets the parser any further.
    pub(super) fn one_of_several_closers(&mut self) -> Option<Edit<K>> {
        if self.open_blocks < 2 || !self.wants_closer() || !self.is_thorough() {
            return None;
        }
        let at = self.stuck.at;
        self.misplaced_blocks()
            .into_iter()
            .map(|(edit, _)| edit)
            .find(|edit| is_closer(edit.inserted[0].kind) && self.reach(edit, at + 1) >= Some(at))
    }

    fn wants_closer(&self) -> bool {
        matches!(self.stuck.wanted(), Wanted::Token(kind) if is_closer(kind))
    }

    /// Follows the blocks up to the error, and proposes an edit wherever the indentation disagrees.
    fn edits_by_indentation(&self) -> Vec<Edit<K>> {
        let mut edits = Vec::new();
        let mut open: Vec<OpenBlock<K>> = Vec::new();
        // The current line, and those that it is indented under. Each has the next line's start.
        let mut outline: Vec<(Line, usize)> = Vec::new();
        for at in 0..=self.stuck.at {
            let Token { kind, span } = self.tokens[at];
            if self.tokens.starts_line(at) {
                let line = Line { first: at, indentation: width(indentation(self.file, span)) };
                if let Some((previous, next)) = outline.last_mut() {
                    *next = at;
                    self.end_blocks(&mut open, *previous, line, &mut edits);
                }
                let outer = outline.partition_point(|it| it.0.indentation < line.indentation);
                let level = outline.get(outer).filter(|it| it.0.indentation == line.indentation);
                let body = level.map(|it| it.1).filter(|&body| body < at);
                outline.truncate(outer);
                outline.push((line, at));
                // This closer is level with a line that has an indented body, but opens nothing.
                if let Some(body) = body
                    && let Some(block) = K::BLOCKS.iter().find(|block| block.closer == kind)
                    && open.last().is_none_or(|it| it.line.indentation < line.indentation)
                {
                    let reason = Reason::Layout { partner: at };
                    edits.push(self.edit(body..body, &[block.opener], reason));
                    continue;
                }
            }
            open.pop_if(|it| it.block.closer == kind);
            if let Some(block) = K::BLOCKS.iter().find(|block| block.opener == kind) {
                let line = outline[outline.len() - 1].0;
                open.push(OpenBlock { opener: at, block, line, is_flat: false });
            }
        }
        edits
    }

    /// Proposes a closer for each open block that `line` is not indented under.
    fn end_blocks(
        &self,
        open: &mut Vec<OpenBlock<K>>,
        previous: Line,
        line: Line,
        edits: &mut Vec<Edit<K>>,
    ) {
        let kind = self.tokens[line.first].kind;
        let follows_semicolon = self.tokens[line.first - 1].kind == K::SEMICOLON;
        while let Some(last) = open.last_mut().filter(|it| it.line.indentation >= line.indentation)
        {
            if last.line.indentation == line.indentation {
                last.is_flat |= last.line.first == previous.first && !follows_semicolon;
                if last.is_flat || kind == last.block.closer || last.block.inner.contains(&kind) {
                    return;
                }
            }
            let (at, closer) = (line.first - usize::from(follows_semicolon), last.block.closer);
            for kinds in [&[closer, K::SEMICOLON][..], &[closer]] {
                edits.push(self.edit(at..at, kinds, Reason::Layout { partner: last.opener }));
            }
            open.pop();
        }
    }
}

fn width(margin: &str) -> usize {
    margin
        .chars()
        .fold(0, |column, next| if next == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}
