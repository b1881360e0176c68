//! A decorated tree is handed to the views as plain data, so they need not know its grammar.

use crate::attribute::{Direction, Graph, Register};
use crate::base::source::Span;

/// A decorated tree has the value of every attribute. It may be as deep as it has nodes, since a
/// chain of `+` leans to the left, so walk it without recursion.
pub struct DecoratedTree {
    /// Kids come before their parents, and the root is last.
    pub nodes: Vec<DecoratedNode>,
}

pub struct DecoratedNode {
    pub production: &'static str,
    /// A leaf may have a name or a number that the axioms read, as `<identifier>:x` has.
    pub lexeme: Option<String>,
    pub span: Span,
    /// Each kid is an index into [`DecoratedTree::nodes`].
    pub kids: Vec<usize>,
    /// The inherited attributes come first, then the synthesized ones.
    pub attributes: Vec<AttributeInstance>,
}

pub struct AttributeInstance {
    pub name: &'static str,
    pub direction: Direction,
    /// A long value is abbreviated, so this text is always short.
    pub value: String,
    /// The attribute's axiom reads these instances.
    pub dependencies: Vec<InstanceId>,
}

/// Identifies the instance at `nodes[node].attributes[attribute]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId {
    pub node: usize,
    pub attribute: usize,
}

impl DecoratedTree {
    /// `describe` gives the span and the lexeme of a token.
    pub fn of<Token>(
        graph: &Graph<Token>,
        describe: impl Fn(&Token) -> (Span, Option<String>),
    ) -> DecoratedTree {
        let id = |register: Register| InstanceId {
            node: register.node().index(),
            attribute: graph
                .registers(register.node())
                .take_while(|&each| each != register)
                .count(),
        };
        let instance = |register| AttributeInstance {
            name: graph.name(register),
            direction: register.direction(),
            value: graph.value(register).map_or("undefined".into(), ToString::to_string),
            dependencies: graph.dependencies(register).map(id).collect(),
        };
        let tree = graph.tree();
        let nodes = tree.nodes().map(|node| {
            let (span, lexeme) = describe(tree.token(node));
            DecoratedNode {
                production: tree.production_name(node),
                lexeme,
                span,
                kids: tree.kids(node).iter().map(|kid| kid.index()).collect(),
                attributes: graph.registers(node).map(instance).collect(),
            }
        });
        DecoratedTree { nodes: nodes.collect() }
    }
}
