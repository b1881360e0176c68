//! Construction of the tree as the parser shifts and reduces.

use super::grammar::Production;
use crate::base::source::Span;
use crate::tools::translator::tree::Node;
use crate::tools::translator::vocabulary::{Kind, Terminal};

#[derive(Default)]
pub struct TreeBuilder {
    nodes: Vec<Node>,
    /// One for each symbol on the parser's stack.
    marks: Vec<Mark>,
    /// How many trees have no parent yet.
    trees: u32,
    /// The offset at which the last token ended.
    end: u32,
}

/// The builder's state when a symbol began. Whatever was built since belongs to that symbol.
#[derive(Clone, Copy)]
struct Mark {
    nodes: u32,
    trees: u32,
    start: u32,
}

impl TreeBuilder {
    pub fn shift(&mut self, terminal: Terminal, span: Span) {
        let mark = self.mark(span);
        self.marks.push(mark);
        self.end = span.end;
        if let Kind::Class | Kind::NamedClass = terminal.kind {
            let symbol = terminal.name;
            self.nodes.push(Node { symbol, is_text: true, span, kid_count: 0, first: mark.nodes });
            self.trees += 1;
        }
        if terminal.kind == Kind::Class {
            self.join(terminal.name, mark);
        }
    }

    /// An empty production is placed just before the `next` token.
    pub fn reduce(&mut self, production: &Production, next: Span) {
        let first = self.marks.len() - production.symbols.len();
        self.marks.resize(first + 1, self.mark(next));
        let mark = self.marks[first];
        if let Some(node) = production.node
            && !(node.spares_lone_tree && self.trees - mark.trees == 1)
        {
            self.join(node.symbol, mark);
        }
    }

    pub fn finish(self) -> Vec<Node> {
        self.nodes
    }

    fn mark(&self, next: Span) -> Mark {
        Mark { nodes: self.nodes.len() as u32, trees: self.trees, start: next.start }
    }

    /// Puts a node above all the trees that were made since `mark`.
    fn join(&mut self, symbol: &'static str, mark: Mark) {
        let span = Span::new(mark.start, self.end.max(mark.start));
        let kid_count = self.trees - mark.trees;
        self.nodes.push(Node { symbol, is_text: false, span, kid_count, first: mark.nodes });
        self.trees = mark.trees + 1;
    }
}
