//! The attribute graph: a tree whose nodes show their inherited attributes on the left and their
//! synthesized ones on the right, with an arrow for each dependency.

mod formats;
mod picture;

pub use picture::picture;

use super::Format;
use crate::attribute::Direction;
use crate::base::source::SourceFile;
use crate::front::common::decorated::{AttributeInstance, DecoratedTree, InstanceId};
use crate::front::common::view::{Label, Node};

pub fn render(tree: DecoratedTree, format: Format, file: &SourceFile) -> String {
    let graph = Graph::new(tree);
    match format {
        Format::Text => formats::text(&graph),
        Format::Dot => formats::dot(&graph),
        Format::Svg => picture(&graph, file).document(),
        Format::Json => formats::json(&graph, file),
    }
}

/// A decorated tree, numbered in preorder as the other trees are.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub attributes: Vec<Vec<AttributeInstance>>,
    /// Each node's position among its parent's children, counted from 1.
    pub ordinals: Vec<usize>,
    /// The attributes' names. A name has the same row in every node, so most arrows run level.
    pub rows: Vec<&'static str>,
}

impl Graph {
    pub fn new(DecoratedTree { nodes: mut decorated }: DecoratedTree) -> Graph {
        let mut graph = Graph::default();
        let mut numbers = vec![0; decorated.len()];
        let mut pending = vec![(decorated.len() - 1, None, 1)];
        while let Some((old, parent, ordinal)) = pending.pop() {
            let node = &mut decorated[old];
            let number = graph.nodes.len();
            numbers[old] = number;
            let label = match node.lexeme.take() {
                Some(lexeme) => Label::Holding(node.production, lexeme),
                None => Label::Symbol(node.production),
            };
            graph.nodes.push(Node { label, span: node.span, parent });
            graph.attributes.push(std::mem::take(&mut node.attributes));
            graph.ordinals.push(ordinal);
            let kids = node.kids.iter().enumerate().rev();
            pending.extend(kids.map(|(index, &kid)| (kid, Some(number), index + 1)));
        }
        for attribute in graph.attributes.iter_mut().flatten() {
            attribute.dependencies.iter_mut().for_each(|source| source.node = numbers[source.node]);
            if !graph.rows.contains(&attribute.name) {
                graph.rows.push(attribute.name);
            }
        }
        graph
    }

    /// The rows of a node's table: the inherited and the synthesized attribute of each name.
    pub fn table(&self, node: usize) -> Vec<[Option<InstanceId>; 2]> {
        let find = |name, direction| {
            let is_it = |it: &AttributeInstance| it.name == name && it.direction == direction;
            let attribute = self.attributes[node].iter().position(is_it)?;
            Some(InstanceId { node, attribute })
        };
        let row = |&name| [Direction::Inherited, Direction::Synthesized].map(|it| find(name, it));
        self.rows.iter().map(row).filter(|row| *row != [None, None]).collect()
    }

    /// Each dependency between two of `nodes`, as (source, target).
    pub fn arrows(&self) -> impl Iterator<Item = (InstanceId, InstanceId)> {
        let targets = (0..self.nodes.len()).flat_map(|node| {
            (0..self.attributes[node].len()).map(move |attribute| InstanceId { node, attribute })
        });
        let arrows = targets.flat_map(|target| {
            self[target].dependencies.iter().map(move |&source| (source, target))
        });
        arrows.filter(|(source, _)| source.node < self.nodes.len())
    }

    /// An attribute's name as the notes write it: `next↓` is inherited and `next↑` is synthesized.
    pub fn name(&self, id: InstanceId) -> String {
        format!("{}{}", self[id].name, self[id].direction.arrow())
    }

    pub fn caption(&self, id: InstanceId) -> String {
        format!("{} {}", self.name(id), self[id].value)
    }
}

impl std::ops::Index<InstanceId> for Graph {
    type Output = AttributeInstance;

    fn index(&self, id: InstanceId) -> &AttributeInstance {
        &self.attributes[id.node][id.attribute]
    }
}

fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Inherited => "inherited",
        Direction::Synthesized => "synthesized",
    }
}
