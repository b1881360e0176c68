//! The tree that the parser makes of a source.

use super::name::Name;
use crate::base::source::{SourceFile, Span};

/// The nodes are kept in postfix order, as the parser makes them. So a subtree is a run of nodes
/// that ends in its root, and nothing needs to recurse.
pub struct Tree<'a> {
    pub file: &'a SourceFile,
    pub nodes: Vec<Node>,
}

pub struct Node {
    /// For a leaf that is a token's text, the token's class.
    pub symbol: Name,
    pub is_text: bool,
    pub span: Span,
    pub kid_count: u32,
    /// Index of the first node of this subtree.
    pub(super) first: u32,
}

impl<'a> Tree<'a> {
    /// What is written on a node: its symbol, or the text that it is.
    pub fn label(&self, node: usize) -> &'a str {
        let Node { symbol, is_text, span, .. } = self.nodes[node];
        if is_text { self.file.slice(span) } else { symbol }
    }

    /// The text that a leaf is, or that a class's node has for its one kid.
    pub fn text(&self, node: usize) -> Option<&'a str> {
        let leaf = if self.nodes[node].kid_count == 1 { node - 1 } else { node };
        self.nodes[leaf].is_text.then(|| self.label(leaf))
    }

    pub fn kids(&self, node: usize) -> Vec<usize> {
        let mut kids: Vec<_> = self.kids_backwards(node).collect();
        kids.reverse();
        kids
    }

    /// The roots, from right to left. There is just one if the first rule makes a node.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.trees_backwards(self.nodes.len())
    }

    /// Each node with its depth, in prefix order.
    pub fn prefix(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut pending: Vec<_> = self.roots().map(|root| (root, 0)).collect();
        std::iter::from_fn(move || {
            let (node, depth) = pending.pop()?;
            pending.extend(self.kids_backwards(node).map(|kid| (kid, depth + 1)));
            Some((node, depth))
        })
    }

    /// The tree in the notes' fully parenthesized postfix, as in `< 1 0 > cat`.
    pub fn postfix(&self) -> impl Iterator<Item = Postfix> {
        let mut openers = vec![0; self.nodes.len()];
        for node in self.nodes.iter().filter(|node| node.kid_count > 0) {
            openers[node.first as usize] += 1;
        }
        openers.into_iter().enumerate().flat_map(|(node, openers)| {
            let closer = (self.nodes[node].kid_count > 0).then_some(Postfix::Close);
            std::iter::repeat_n(Postfix::Open, openers).chain(closer).chain([Postfix::Node(node)])
        })
    }

    /// Writes one word of the postfix.
    pub fn word(&self, postfix: Postfix) -> &'a str {
        match postfix {
            Postfix::Open => "<",
            Postfix::Close => ">",
            Postfix::Node(node) => self.label(node),
        }
    }

    fn kids_backwards(&self, node: usize) -> impl Iterator<Item = usize> {
        self.trees_backwards(node).take(self.nodes[node].kid_count as usize)
    }

    /// The roots of the trees that lie side by side before `end`, from right to left.
    fn trees_backwards(&self, end: usize) -> impl Iterator<Item = usize> {
        let before = |&root: &usize| (self.nodes[root].first as usize).checked_sub(1);
        std::iter::successors(end.checked_sub(1), before)
    }
}

#[derive(Clone, Copy)]
pub enum Postfix {
    Open,
    Close,
    Node(usize),
}
