//! Trees, checked against their grammar as they are built.

use super::error::Error;
use super::grammar::{Grammar, Production, Rule, SymbolEntry};
use super::place::ROOT;
use super::register::Node;

/// A tree of a [`Grammar`]'s productions, built from the leaves up.
pub struct Tree<'g, Token> {
    pub(super) grammar: &'g Grammar<Token>,
    entries: Vec<Entry<Token>>,
}

struct Entry<Token> {
    production: Production,
    token: Token,
    kids: Box<[Node]>,
    /// The parent, and this node's position among its kids.
    parent: Option<(Node, u32)>,
}

impl<'g, Token> Tree<'g, Token> {
    /// An empty tree.
    pub fn new(grammar: &'g Grammar<Token>) -> Tree<'g, Token> {
        Tree { grammar, entries: Vec::new() }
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

        self.entries.push(Entry { production, token, kids: kids.into(), parent: None });
        Ok(node)
    }

    /// Every node, kids before their parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + use<Token> {
        (0..self.entries.len() as u32).map(Node)
    }

    /// A node's kids, from left to right.
    pub fn kids(&self, node: Node) -> &[Node] {
        &self.entries[node.index()].kids
    }

    /// The token at a node.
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
