//! A tree is checked against its grammar as it is built.

use super::axiom::ROOT;
use super::error::Error;
use super::grammar::{Grammar, Production, Rule, SymbolEntry};
use super::register::Node;

/// This is a tree of a [`Grammar`]'s productions, built from the leaves up.
pub struct Tree<'g, Token> {
    pub(super) grammar: &'g Grammar<Token>,
    entries: Vec<Entry<Token>>,
    /// These are the kids of every node, in the order of the nodes.
    kids: Vec<Node>,
}

struct Entry<Token> {
    production: Production,
    token: Token,
    /// The node's kids end at this index of [`Tree::kids`]. They start where the previous node's
    /// kids end.
    kids_end: u32,
    /// This is its parent, and its position among the kids there.
    parent: Option<(Node, u32)>,
}

impl<'g, Token> Tree<'g, Token> {
    /// Makes a tree with no nodes yet.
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
            if self.parent(kid).is_some() {
                kids[..adopted].iter().for_each(|&kid| self.entries[kid.index()].parent = None);
                return Err(Error::SharedNode);
            }
            self.entries[kid.index()].parent = Some((node, adopted as u32 + 1));
        }
        self.kids.extend(kids);
        let kids_end = self.kids.len() as u32;
        self.entries.push(Entry { production, token, kids_end, parent: None });
        Ok(node)
    }

    /// Returns every node, with kids before their parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<Token> {
        (0..self.entries.len() as u32).map(Node)
    }

    /// Returns a node's kids, from left to right.
    pub fn kids(&self, node: Node) -> &[Node] {
        let start = node.index().checked_sub(1).map_or(0, |before| self.entries[before].kids_end);
        &self.kids[start as usize..self.entries[node.index()].kids_end as usize]
    }

    /// Returns the token that a node was given.
    pub fn token(&self, node: Node) -> &Token {
        &self.entries[node.index()].token
    }

    /// Returns the name of a node's production.
    pub fn production_name(&self, node: Node) -> &'static str {
        self.rule(node).name
    }

    /// Returns the name of the symbol on the left of a node's production.
    pub fn symbol_name(&self, node: Node) -> &'static str {
        self.symbol(node).name
    }

    pub(super) fn parent(&self, node: Node) -> Option<(Node, usize)> {
        self.entries[node.index()].parent.map(|(parent, position)| (parent, position as usize))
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
