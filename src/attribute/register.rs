//! Registers: the attribute instances of a tree, each named by a node, an attribute and a
//! direction.

/// One attribute of one node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    pub(super) node: Node,
    pub(super) decoration: Decoration,
}

/// A node of a [`Tree`](crate::attribute::Tree).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub(super) u32);

/// Which way a value flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Down from the parent, written `a↓`.
    Inherited,
    /// Up to the parent, written `a↑`.
    Synthesized,
}

impl Direction {
    pub(crate) fn arrow(self) -> &'static str {
        match self {
            Direction::Inherited => "↓",
            Direction::Synthesized => "↑",
        }
    }
}

/// An attribute with a direction, as a symbol declares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoration {
    pub(super) attribute: u32,
    pub(super) direction: Direction,
}

impl Register {
    /// The node that it decorates.
    pub fn node(self) -> Node {
        self.node
    }

    /// Whether the node inherits it or synthesizes it.
    pub fn direction(self) -> Direction {
        self.decoration.direction
    }
}

impl Node {
    /// Nodes count from 0 in the order in which they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Decoration {
    pub(super) fn attribute(self) -> usize {
        self.attribute as usize
    }

    /// A dense index, below twice the number of attributes.
    pub(super) fn number(self) -> usize {
        self.attribute() * 2 + self.direction as usize
    }

    pub(super) fn numbered(number: usize) -> Decoration {
        let direction = [Direction::Inherited, Direction::Synthesized][number % 2];
        Decoration { attribute: (number / 2) as u32, direction }
    }
}
