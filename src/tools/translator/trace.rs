//! Traces of a shift-reduce parser: each step, with the stack that it leaves.

use crate::base::diagnostic::clip;

/// A step shows only this much of the stack's top. Otherwise a trace could grow with the square of
/// the source.
const SHOWN_SYMBOLS: usize = 12;
const SHOWN_CHARACTERS: usize = 40;

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    stack: Vec<String>,
}

pub struct Step {
    /// `shift`, `reduce` or `accept`.
    pub action: &'static str,
    /// The text that is shifted, or the production that is reduced.
    pub operand: String,
    pub stack: String,
}

impl Trace {
    pub(super) fn shift(&mut self, text: &str, symbol: String) {
        self.stack.push(symbol);
        self.record("shift", clip(text.chars(), SHOWN_CHARACTERS));
    }

    /// Puts `symbol` in the place of `length` others, which lie `depth` below the top of the stack.
    pub(super) fn reduce(&mut self, rule: String, length: usize, depth: usize, symbol: String) {
        let end = self.stack.len() - depth;
        self.stack.splice(end - length..end, [symbol]);
        self.record("reduce", rule);
    }

    pub(super) fn accept(&mut self) {
        self.record("accept", String::new());
    }

    fn record(&mut self, action: &'static str, operand: String) {
        let hidden = self.stack.len().saturating_sub(SHOWN_SYMBOLS);
        let stack =
            format!("{}{}", if hidden > 0 { "… " } else { "" }, self.stack[hidden..].join(" "));
        self.steps.push(Step { action, operand, stack });
    }
}
