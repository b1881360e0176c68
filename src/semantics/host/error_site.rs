//! The site of a run-time error. An interpreter knows more than a compiled program does: it can
//! show the source, a backtrace and a hint.

use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::runtime::Place;
use crate::base::source::{Sources, Span};

/// A backtrace lists no further calls once it has this many lines.
const MAX_LINES: usize = 8;
/// The longest cycle of calls that is folded.
const MAX_CYCLE: usize = 6;

/// What an interpreter knows of the point at which a run-time error arose.
pub struct ErrorSite<'a> {
    pub span: Span,
    /// The active calls, latest first. The span lies in the callee of the first.
    pub calls: Vec<Call<'a>>,
    pub notes: Vec<String>,
    /// The checker's diagnostic for the same mistake, whose advice is reused.
    pub hint: Option<Diagnostic>,
}

/// A call that is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Call<'a> {
    pub span: Span,
    pub callee: &'a str,
}

impl ErrorSite<'_> {
    /// A site at the top level, with no notes.
    pub fn at(span: Span) -> Self {
        ErrorSite { span, calls: Vec::new(), notes: Vec::new(), hint: None }
    }

    pub(super) fn place<'p>(&'p self, sources: &'p Sources) -> Place<'p> {
        let file = sources.containing(self.span);
        let position = file.position(self.span.start);
        Place {
            file: file.name().as_bytes(),
            line: position.line as u32,
            column: position.column as u32,
            function: self.calls.first().map_or("", |call| call.callee).as_bytes(),
        }
    }

    /// The labels, notes and help that follow the error's own lines.
    pub(super) fn explanation(self, sources: &Sources) -> Diagnostic {
        let mut explanation = Diagnostic::error("").label(self.span, "");
        explanation.notes = self.notes;
        if let Some(hint) = self.hint {
            // The hint's first label says that the code may fail, which is no news by now.
            explanation.labels.extend(hint.labels.into_iter().skip(1));
            explanation.notes.extend(hint.notes);
            explanation.help = hint.help;
        }
        explanation.notes.extend(backtrace(&self.calls, sources));
        explanation
    }
}

/// A line for each call, latest first. Calls that repeat are listed once, with a count.
fn backtrace(mut calls: &[Call], sources: &Sources) -> Vec<String> {
    let describe =
        |call: &Call| format!("{} was called at {}", quote(call.callee), sources.place(call.span));
    let mut lines = Vec::new();
    while !calls.is_empty() && lines.len() < MAX_LINES {
        let (cycle, repeats) = longest_repeat(calls);
        match cycle {
            [call] if repeats == 1 => lines.push(describe(call)),
            [call] => lines.push(format!("{}, {repeats} times in a row", describe(call))),
            _ => {
                lines.extend(cycle.iter().map(describe));
                lines.push(format!(
                    "those {} calls were made {repeats} times in a row",
                    cycle.len()
                ));
            }
        }
        calls = &calls[cycle.len() * repeats..];
    }
    match calls {
        [] => {}
        [call] => lines.push(describe(call)),
        _ => lines.push(format!("{} earlier calls are not shown", calls.len())),
    }
    lines
}

/// The cycle at the start of `calls` whose repeats cover the most, and how often it occurs. If
/// nothing repeats, that is the first call, once.
fn longest_repeat<T: PartialEq>(calls: &[T]) -> (&[T], usize) {
    let mut best = (&calls[..1], 1);
    for length in 1..=MAX_CYCLE.min(calls.len()) {
        let cycle = &calls[..length];
        let repeats = calls.chunks(length).take_while(|&chunk| chunk == cycle).count();
        if repeats > 1 && length * repeats > best.0.len() * best.1 {
            best = (cycle, repeats);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::longest_repeat;

    #[test]
    fn finds_the_shortest_cycle_that_covers_the_most() {
        assert_eq!(longest_repeat(b"abc"), (&b"a"[..], 1));
        assert_eq!(longest_repeat(b"aaaaaab"), (&b"a"[..], 6));
        assert_eq!(longest_repeat(b"ababababa"), (&b"ab"[..], 4));
        assert_eq!(longest_repeat(b"aabaabaabx"), (&b"aab"[..], 3));
    }
}
