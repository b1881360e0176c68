//! A parser reports each token and each finished rule to a sink, which may build a parse tree. So
//! the tree shows what the real parser did.

use super::view::{Label, Node, Tree};
use crate::base::source::{SourceFile, Span};

/// A sink listens to a parser. Each method does nothing unless a sink overrides it.
pub trait Sink {
    fn token(&mut self, _span: Span) {}

    /// Counts the tokens and rules that have been reported so far.
    fn position(&self) -> usize {
        0
    }

    /// Reports a rule that derives everything since `position`. `first` is the token at which the
    /// rule began, which tells where an empty rule lies.
    fn rule(&mut self, _label: Label, _position: usize, _first: Span) {}
}

/// The sink of an ordinary parse. It compiles to nothing.
pub struct NoSink;

impl Sink for NoSink {}

/// The sink that builds a parse tree.
pub struct TreeBuilder<'a> {
    file: &'a SourceFile,
    /// The nodes are in postorder, since a rule is reported after its parts.
    subtrees: Vec<Subtree>,
}

struct Subtree {
    label: Label,
    span: Span,
    /// The subtree's descendants lie from this index up to its own.
    start: usize,
}

impl Sink for TreeBuilder<'_> {
    fn token(&mut self, span: Span) {
        self.leaf(Label::Token(self.file.slice(span).to_owned()), span);
    }

    fn position(&self) -> usize {
        self.subtrees.len()
    }

    fn rule(&mut self, label: Label, start: usize, first: Span) {
        if start == self.position() {
            let place = if start == 0 { self.file.span() } else { first };
            self.leaf(Label::Symbol("ε"), place.start_point());
        }
        let span = self.subtrees[start].span.to(self.subtrees[self.position() - 1].span);
        self.subtrees.push(Subtree { label, span, start });
    }
}

impl<'a> TreeBuilder<'a> {
    /// Runs a parser, and returns its parse tree unless it gives `None`.
    pub fn build<T>(
        file: &'a SourceFile,
        parse: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Tree> {
        let mut builder = TreeBuilder { file, subtrees: Vec::new() };
        parse(&mut builder)?;
        Some(builder.into_preorder())
    }

    fn leaf(&mut self, label: Label, span: Span) {
        self.subtrees.push(Subtree { label, span, start: self.position() });
    }

    fn into_preorder(self) -> Tree {
        let mut tree = Tree::default();
        let mut pending = vec![(self.subtrees.len() - 1, None)];
        while let Some((index, parent)) = pending.pop() {
            let Subtree { ref label, span, start } = self.subtrees[index];
            // The children are pushed from last to first, so the first is popped next.
            let mut end = index;
            while end > start {
                pending.push((end - 1, Some(tree.nodes.len())));
                end = self.subtrees[end - 1].start;
            }
            tree.nodes.push(Node { label: label.clone(), span, parent });
        }
        tree
    }
}
