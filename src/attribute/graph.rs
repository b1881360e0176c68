//! The functional graph of a tree, elsewhere called its dependency graph. Edges are not stored;
//! they are read off the axioms on demand.

use std::fmt::Display;

use super::axiom::{Attribute, Axiom};
use super::error::Error;
use super::place::ROOT;
use super::register::{Decoration, Direction, Node, Register};
use super::store::Store;
use super::tree::Tree;

/// A [`Tree`] with a [`Register`] for each attribute of each node. All start undefined.
pub struct Graph<'g, Token> {
    tree: Tree<'g, Token>,
    root: Node,
    store: Store,
}

/// An axiom as it applies at one node.
struct Segment<'a, Token> {
    axiom: &'a Axiom<Token>,
    node: Node,
    /// The kids that the axiom's positions refer to.
    kids: &'a [Node],
}

impl<'g, Token> Tree<'g, Token> {
    /// Returns the functional graph of the tree, or an error if the nodes do not form one tree.
    pub fn into_graph(self) -> Result<Graph<'g, Token>, Error> {
        let roots: Vec<_> = self.nodes().filter(|&node| self.parent(node).is_none()).collect();
        let [root] = roots[..] else { return Err(Error::NotOneTree(roots.len())) };
        let attributes = &self.grammar.attributes;
        let mut decorations = self.symbol(root).decorations.iter();
        if let Some(inherited) = decorations.find(|it| it.direction == Direction::Inherited) {
            return Err(Error::InheritedAtRoot(attributes[inherited.attribute()].name));
        }
        let store = Store::new(attributes.iter().map(|it| it.new_column), self.nodes().len());
        Ok(Graph { tree: self, root, store })
    }
}

impl<'g, Token> Graph<'g, Token> {
    /// The decorated tree.
    pub fn tree(&self) -> &Tree<'g, Token> {
        &self.tree
    }

    /// The root of the tree.
    pub fn root(&self) -> Node {
        self.root
    }

    /// The value that a node synthesizes, once evaluated.
    pub fn synthesized<T: 'static>(&self, node: Node, attribute: Attribute<T>) -> Option<&T> {
        self.store.get(Register { node, decoration: attribute.synthesized() })
    }

    /// The value that a node inherits, once evaluated.
    pub fn inherited<T: 'static>(&self, node: Node, attribute: Attribute<T>) -> Option<&T> {
        self.store.get(Register { node, decoration: attribute.inherited() })
    }

    /// A node's registers, inherited ones first.
    pub fn registers(&self, node: Node) -> impl Iterator<Item = Register> + use<'g, Token> {
        let decorations = &self.tree.symbol(node).decorations;
        decorations.iter().map(move |&decoration| Register { node, decoration })
    }

    /// The registers that the axiom of `register` reads.
    pub fn dependencies(&self, register: Register) -> impl Iterator<Item = Register> {
        Segment::defining(&self.tree, register).inputs()
    }

    /// The name of a register's attribute.
    pub fn name(&self, register: Register) -> &'static str {
        self.tree.grammar.attributes[register.decoration.attribute()].name
    }

    /// The value in a register, whatever its type, once evaluated.
    pub fn value(&self, register: Register) -> Option<&dyn Display> {
        self.store.display(register)
    }

    /// Applies the axiom of a register whose dependencies are all defined.
    pub(super) fn compute(&mut self, register: Register) {
        let segment = Segment::defining(&self.tree, register);
        let function = &segment.axiom.function;
        let token = self.tree.token(segment.node);
        let inputs: Vec<_> = segment.inputs().collect();
        function(token, &mut self.store, &inputs, register);
    }

    /// A dense index for `register`, below [`Graph::register_count`].
    pub(super) fn number(&self, register: Register) -> usize {
        register.node.index() * self.registers_per_node() + register.decoration.number()
    }

    pub(super) fn numbered(&self, number: usize) -> Register {
        let node = Node((number / self.registers_per_node()) as u32);
        Register { node, decoration: Decoration::numbered(number % self.registers_per_node()) }
    }

    /// Counts every attribute in both directions at every node, whether its symbol has it or not.
    pub(super) fn register_count(&self) -> usize {
        self.tree.nodes().len() * self.registers_per_node()
    }

    fn registers_per_node(&self) -> usize {
        self.tree.grammar.attributes.len() * 2
    }
}

impl<'a, Token> Segment<'a, Token> {
    fn defining(tree: &'a Tree<Token>, register: Register) -> Segment<'a, Token> {
        let (node, mut position) = match register.direction() {
            Direction::Synthesized => (register.node, ROOT),
            Direction::Inherited => tree.parent(register.node).expect("the root inherits nothing"),
        };
        let rule = tree.rule(node);
        let mut kids = tree.kids(node);
        if rule.is_list {
            // A list has only default axioms, which read no kid but the one just before their
            // target.
            let before = if position == ROOT { kids.len() } else { position - 1 };
            kids = &kids[before.saturating_sub(1)..before];
            position = position.min(2);
        }
        let axiom = rule.axiom(register.decoration.at(position));
        Segment { axiom: axiom.expect("the grammar was checked"), node, kids }
    }

    fn inputs(self) -> impl Iterator<Item = Register> {
        self.axiom.inputs.iter().map(move |input| {
            let node = match input.position {
                ROOT => self.node,
                kid => self.kids[kid.min(self.kids.len()) - 1],
            };
            Register { node, decoration: input.decoration() }
        })
    }
}
