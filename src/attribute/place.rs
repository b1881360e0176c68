//! Places, the attribute occurrences of a production, and the default copy rule between them.
//!
//! The translator generator checks grammar files with these too, so that its messages and the
//! engine cannot disagree about what a production defines.

use super::register::{Decoration, Direction};

/// The position of a production's own node, which the notes call ε. Its kids count from 1.
pub const ROOT: usize = 0;

/// An [`Occurrence`](super::Occurrence) without its type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub(crate) position: usize,
    pub(crate) direction: Direction,
    /// Attributes count from 0 in the order in which the grammar declares them.
    pub(crate) attribute: usize,
}

impl Place {
    /// Each place of `attribute` that a production must define, with the place that it copies by
    /// default, if there is one. `exists` says which places the production's symbols have.
    ///
    /// The defaults thread an attribute from left to right: down to the first kid, from each kid
    /// that synthesizes it to the next that inherits it, and up from the last.
    pub(crate) fn outputs(
        attribute: usize,
        kids: usize,
        exists: impl Fn(Place) -> bool,
    ) -> Vec<(Place, Option<Place>)> {
        let place = |direction, position| {
            Some(Place { position, direction, attribute }).filter(|&it| exists(it))
        };
        let mut outputs = Vec::new();
        let mut latest = place(Direction::Inherited, ROOT);
        for kid in 1..=kids {
            outputs.extend(place(Direction::Inherited, kid).map(|target| (target, latest)));
            latest = place(Direction::Synthesized, kid).or(latest);
        }
        outputs.extend(place(Direction::Synthesized, ROOT).map(|target| (target, latest)));
        outputs
    }

    /// Whether the production must define this place. If not, the production above or below it in
    /// the tree does, and this one may read it.
    pub(crate) fn is_output(self) -> bool {
        (self.position == ROOT) == (self.direction == Direction::Synthesized)
    }

    /// The place as the notes write it, such as `code↑(2)`, given the attribute's `name`.
    pub(crate) fn written(self, name: &str) -> String {
        let position = if self.position == ROOT { "ε".into() } else { self.position.to_string() };
        format!("{name}{}({position})", self.direction.arrow())
    }

    pub(super) fn decoration(self) -> Decoration {
        Decoration { attribute: self.attribute as u32, direction: self.direction }
    }
}

impl Decoration {
    pub(super) fn at(self, position: usize) -> Place {
        Place { position, direction: self.direction, attribute: self.attribute() }
    }
}
