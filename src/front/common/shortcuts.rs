//! Shortcuts bring a recursive-descent parser back to any place that it has passed, without
//! reading all the text before that place again.
//!
//! A parser is in the same state after the thousandth statement of a list as after the first. So
//! the first statement of each open list is enough to lead it there.

use super::parse_tree::Sink;
use crate::base::source::Span;

/// This listens to a parser. Its positions count the tokens of the whole file.
#[derive(Default)]
pub struct Shortcuts {
    /// Before the token at each position, the parser was as it had been at this earlier position.
    same_as: Vec<usize>,
    /// The parser is being led along these positions. The next one comes last.
    route: Vec<usize>,
}

impl Shortcuts {
    /// Gives a few tokens that have the same effect on the parser as all those before `position`.
    pub fn lead_in<T: Copy>(&self, tokens: &[T], position: usize) -> Vec<T> {
        let mut lead_in = Vec::from_iter(self.way_back(position).map(|at| tokens[at]));
        lead_in.reverse();
        lead_in
    }

    /// Forgets all after `position`, and gets ready for a parse that starts with its `lead_in`.
    pub fn rewind(&mut self, position: usize) {
        self.same_as.resize(position + 1, position);
        self.route = self.way_back(position).collect();
    }

    fn way_back(&self, position: usize) -> impl Iterator<Item = usize> {
        let before = |&position: &usize| self.same_as[position].checked_sub(1);
        std::iter::successors(before(&position), before)
    }
}

impl Sink for Shortcuts {
    fn position(&self) -> usize {
        self.route.last().copied().unwrap_or(self.same_as.len() - 1)
    }

    fn token(&mut self, _: Span) {
        if self.route.pop().is_none() {
            self.same_as.push(self.same_as.len());
        }
    }

    fn same_state_as(&mut self, earlier: usize) {
        let position = self.position();
        self.same_as[position] = self.same_as[earlier];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takes characters as a parser of a list would, whose items each end with `;`.
    fn parse(shortcuts: &mut Shortcuts, text: &[u8]) {
        let mut first = None;
        for &byte in text {
            shortcuts.token(Span::new(0, 0));
            if byte == b';' {
                shortcuts.same_state_as(*first.get_or_insert(shortcuts.position()));
            }
        }
    }

    #[test]
    fn only_the_first_item_and_the_unfinished_one_lead_in() {
        let mut shortcuts = Shortcuts::default();
        shortcuts.rewind(0);
        parse(&mut shortcuts, b"(a;b;c;de");
        assert_eq!(shortcuts.lead_in(b"(a;b;c;de", 8), b"(a;d");
        assert_eq!(shortcuts.lead_in(b"(a;b;c;de", 4), b"(a;b");

        shortcuts.rewind(8);
        parse(&mut shortcuts, b"(a;d;f;g");
        assert_eq!(shortcuts.lead_in(b"(a;b;c;d;f;g", 12), b"(a;g");
    }
}
