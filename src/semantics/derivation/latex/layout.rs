//! Page layout: cuts a derivation into trees that each fit a page. Sizes are estimates, in points.

use super::typeset::{LINE, Size, Typeset};
use crate::semantics::derivation::proof::{Derivation, Node, NodeId, Status};

/// A little less than the text area of a landscape A4 page.
const PAGE: Size = Size { width: 750, height: 440 };
/// The space between premises, across and down.
const GAP: Size = Size { width: 19, height: 6 };
/// The height of an inference's line, with the space around it.
const BAR: usize = 4;

pub struct Layout {
    /// By node: whether its tree is shown apart from its parent's.
    pub is_detached: Vec<bool>,
    pub premises: Vec<Premises>,
    /// By node: the room that it takes in its parent's tree.
    sizes: Vec<Size>,
    /// By node: whether premises take several rows anywhere in its tree.
    is_stacked: Vec<bool>,
}

#[derive(Clone, PartialEq)]
pub enum Premises {
    Rows(Vec<Vec<NodeId>>),
    /// The premises are too many for one page, so they follow the conclusion one by one.
    Listed,
}

impl Layout {
    /// Lays out premises before their conclusions, so each tree grows for as long as it fits.
    pub fn new(derivation: &Derivation) -> Layout {
        let count = derivation.nodes.len();
        let mut layout = Layout {
            is_detached: vec![false; count],
            premises: vec![Premises::Listed; count],
            sizes: vec![Size::default(); count],
            is_stacked: vec![false; count],
        };
        for id in (0..count).rev() {
            layout.arrange(id, &derivation.nodes);
        }
        layout
    }

    fn arrange(&mut self, id: NodeId, nodes: &[Node]) {
        let node = &nodes[id];
        let mut base = Typeset::judgment(&node.formula).size;
        let Some(label) = Typeset::label(&node.status) else {
            self.sizes[id] = base;
            return;
        };
        if let Status::Stuck(reason) = &node.status {
            base = base.under(Typeset::reason(reason).size, GAP.height);
        }
        let width = PAGE.width - label.size.width;
        let room = Size { width, height: PAGE.height - base.height - BAR };
        let Some((rows, above)) = self.fit(&node.premises, room, nodes) else {
            return self.detach(id, nodes);
        };
        let whole = base.under(above, BAR);
        self.sizes[id] = Size { width: whole.width + label.size.width, ..whole };
        self.is_stacked[id] = rows.len() > 1 || node.premises.iter().any(|&id| self.is_stacked[id]);
        self.premises[id] = Premises::Rows(rows);
    }

    /// Detaches premises until the rest fit in `room`, and returns their rows and their size.
    fn fit(
        &mut self,
        premises: &[NodeId],
        room: Size,
        nodes: &[Node],
    ) -> Option<(Vec<Vec<NodeId>>, Size)> {
        if premises.len() > room.height / LINE {
            return None;
        }
        for &premise in premises {
            if self.sizes[premise].width > room.width && self.can_shrink(premise, nodes) {
                self.detach(premise, nodes);
            }
        }
        loop {
            let (rows, size) = self.rows(premises, room.width);
            // With rows within rows, a reader could not tell which line a premise belongs to.
            if rows.len() > 1
                && let Some(&inner) = premises.iter().find(|&&id| self.is_stacked[id])
            {
                self.detach(inner, nodes);
                continue;
            }
            if size.height <= room.height {
                return Some((rows, size));
            }
            let candidates = premises.iter().copied().filter(|&id| self.can_shrink(id, nodes));
            self.detach(candidates.max_by_key(|&id| self.sizes[id].height)?, nodes);
        }
    }

    /// Fills rows greedily, as words fill the lines of a paragraph.
    fn rows(&self, premises: &[NodeId], width: usize) -> (Vec<Vec<NodeId>>, Size) {
        let mut rows: Vec<(Vec<NodeId>, Size)> = Vec::new();
        for &premise in premises {
            let size = self.sizes[premise];
            match rows.last_mut() {
                Some((row, filled)) if filled.beside(size, GAP.width).width <= width => {
                    row.push(premise);
                    *filled = filled.beside(size, GAP.width);
                }
                _ => rows.push((vec![premise], size)),
            }
        }
        let size = rows.iter().map(|&(_, size)| size).reduce(|a, b| a.under(b, GAP.height));
        (rows.into_iter().map(|(row, _)| row).collect(), size.unwrap_or_default())
    }

    fn can_shrink(&self, id: NodeId, nodes: &[Node]) -> bool {
        !self.is_detached[id] && !nodes[id].premises.is_empty()
    }

    fn detach(&mut self, id: NodeId, nodes: &[Node]) {
        let judgment = Typeset::judgment(&nodes[id].formula).size;
        self.sizes[id] = Size { height: judgment.height + LINE, ..judgment };
        self.is_detached[id] = true;
        self.is_stacked[id] = false;
    }
}
