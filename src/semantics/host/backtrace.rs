//! A backtrace lists the latest calls in a few lines, however deep a recursion went.

use crate::base::diagnostic::quote;
use crate::base::source::{Sources, Span};

/// No further calls are listed once there are this many lines.
const MAX_LINES: usize = 8;
/// Repeats are folded if they go round at most this many calls.
const MAX_CYCLE: usize = 6;

/// This is a call that is under way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Call<'a> {
    pub span: Span,
    pub callee: &'a str,
}

/// Gives a line for each call, the latest first. Calls that repeat are listed once, with a count.
pub fn describe(mut calls: &[Call], sources: &Sources) -> Vec<String> {
    let describe =
        |call: &Call| format!("{} was called at {}", quote(call.callee), sources.place(call.span));
    let mut lines = Vec::new();
    while !calls.is_empty() && lines.len() < MAX_LINES {
        let (cycle, turns) = longest_repeat(calls);
        match cycle {
            [call] if turns == 1 => lines.push(describe(call)),
            [call] => lines.push(format!("{}, {turns} times in a row", describe(call))),
            _ => {
                lines.extend(cycle.iter().map(describe));
                lines.push(format!("those {} calls were made {turns} times in a row", cycle.len()));
            }
        }
        calls = &calls[cycle.len() * turns..];
    }
    match calls {
        [] => {}
        [call] => lines.push(describe(call)),
        _ => lines.push(format!("{} earlier calls are not shown", calls.len())),
    }
    lines
}

/// Finds the cycle at the start of `calls` whose repeats cover the most, and counts its turns. If
/// nothing repeats, that is one turn of the first call.
fn longest_repeat<T: PartialEq>(calls: &[T]) -> (&[T], usize) {
    let mut best = (&calls[..1], 1);
    for length in 1..=MAX_CYCLE.min(calls.len()) {
        let cycle = &calls[..length];
        let turns = calls.chunks(length).take_while(|&turn| turn == cycle).count();
        if turns > 1 && length * turns > best.0.len() * best.1 {
            best = (cycle, turns);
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
