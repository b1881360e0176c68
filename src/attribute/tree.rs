//! Trees that follow a grammar.

use super::grammar::{Rule, SymbolEntry};
use super::{Direction, Error, Grammar, Graph, Production, ROOT};

/// A tree of a [`Grammar`]'s productions, built from the leaves up.
pub struct Tree<'g, Token> {
    pub(super) grammar: &'g Grammar<Token>,
    entries: Vec<Entry<Token>>,
    /// The kids of every node, in the order of the nodes.
    kids: Vec<Node>,
}

/// A node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u32);

struct Entry<Token> {
    production: Production,
    token: Token,
    /// Where its kids end in [`Tree::kids`]. They start where those of the node before end.
    kids_end: u32,
    /// Its parent, and its position there. Without a parent, that is itself and [`ROOT`].
    parent: (Node, u32),
}

impl Node {
    /// Nodes count from 0 in the order in which they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl<'g, Token> Tree<'g, Token> {
    /// A tree with no nodes yet.
    pub fn new(grammar: &'g Grammar<Token>) -> Tree<'g, Token> {
        Tree { grammar, entries: Vec::new(), kids: Vec::new() }
    }

    /// Adds a node above `kids`.
    pub fn node(
        &mut self,
        production: Production,
        token: Token,
        kids: &[Node],
    ) -> Result<Node, Error> {
        self.check_kids(self.grammar.rule(production), kids)?;
        let node = Node(u32::try_from(self.entries.len()).expect("fewer than 2³² nodes"));
        for (adopted, &kid) in kids.iter().enumerate() {
            if self.parent(kid).1 != ROOT {
                kids[..adopted].iter().for_each(|&kid| self.entries[kid.index()].parent = (kid, 0));
                return Err(Error::SharedNode);
            }
            self.entries[kid.index()].parent = (node, adopted as u32 + 1);
        }
        self.kids.extend(kids);
        let kids_end = self.kids.len() as u32;
        self.entries.push(Entry { production, token, kids_end, parent: (node, 0) });
        Ok(node)
    }

    /// The functional graph of the tree, whose root is the node that was added last.
    pub fn into_graph(self) -> Result<Graph<'g, Token>, Error> {
        let roots = self.entries.len() - self.kids.len();
        if roots != 1 {
            return Err(Error::NotOneTree(roots));
        }
        let root = Node(self.entries.len() as u32 - 1);
        match self.symbol(root).decorations.first() {
            Some(first) if first.direction() == Direction::Inherited => {
                Err(Error::InheritedAtRoot(self.grammar.attributes[first.attribute()].name))
            }
            _ => Ok(Graph::new(self, root)),
        }
    }

    /// Every node, kids before their parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<Token> {
        (0..self.entries.len() as u32).map(Node)
    }

    /// A node's kids, from left to right.
    pub fn kids(&self, node: Node) -> &[Node] {
        let start = node.index().checked_sub(1).map_or(0, |before| self.entries[before].kids_end);
        &self.kids[start as usize..self.entries[node.index()].kids_end as usize]
    }

    /// The token that a node was given.
    pub fn token(&self, node: Node) -> &Token {
        &self.entries[node.index()].token
    }

    /// The name of a node's production.
    pub fn production_name(&self, node: Node) -> &'static str {
        self.rule(node).name
    }

    /// The name of the symbol on the left of a node's production.
    pub fn symbol_name(&self, node: Node) -> &'static str {
        self.symbol(node).name
    }

    pub(super) fn parent(&self, node: Node) -> (Node, usize) {
        let (parent, position) = self.entries[node.index()].parent;
        (parent, position as usize)
    }

    pub(super) fn rule(&self, node: Node) -> &'g Rule<Token> {
        self.grammar.rule(self.entries[node.index()].production)
    }

    pub(super) fn symbol(&self, node: Node) -> &'g SymbolEntry {
        self.grammar.entry(self.rule(node).symbols[ROOT])
    }

    fn check_kids(&self, rule: &Rule<Token>, kids: &[Node]) -> Result<(), Error> {
        let listed = &rule.symbols[1..];
        let mut found = kids.iter().map(|&kid| self.rule(kid).symbols[ROOT]);
        let fits = if rule.is_list {
            !kids.is_empty() && found.all(|symbol| symbol == listed[0])
        } else {
            found.eq(listed.iter().copied())
        };
        if fits {
            return Ok(());
        }
        let names: Vec<_> = listed.iter().map(|&symbol| self.grammar.entry(symbol).name).collect();
        let expected = if rule.is_list { format!("{}+", names[0]) } else { names.join(" ") };
        let found: Vec<_> = kids.iter().map(|&kid| self.symbol_name(kid)).collect();
        Err(Error::WrongKids { production: rule.name, expected, found: found.join(" ") })
    }
}
