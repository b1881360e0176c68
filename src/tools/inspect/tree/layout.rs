//! Reingold and Tilford's tree layout: each parent is centred over its children, and subtrees stand
//! as close as their contours allow. It takes linear time.

use crate::front::common::view::Node;

/// How far something reaches to each side of its axis.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub left: f64,
    pub right: f64,
}

/// Where a subtree lies.
#[derive(Clone, Copy, Default)]
pub struct Place {
    /// The distance from the axis of the parent to the axis of this node.
    pub offset: f64,
    /// The extent of the whole subtree.
    pub extent: Extent,
    /// The number of levels in the subtree.
    pub levels: usize,
}

/// One side of a subtree: its outermost point on each level, deepest first.
#[derive(Default)]
struct Side {
    points: Vec<f64>,
    /// Added to every point, so that moving a subtree takes constant time.
    shift: f64,
}

#[derive(Default)]
struct Contour {
    left: Side,
    right: Side,
}

pub fn children(nodes: &[Node]) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); nodes.len()];
    for (index, node) in nodes.iter().enumerate() {
        if let Some(parent) = node.parent {
            children[parent].push(index);
        }
    }
    children
}

/// Places nodes that are numbered in preorder. `gap` is the least room between two of them.
pub fn place(children: &[Vec<usize>], nodes: &[Extent], gap: f64) -> Vec<Place> {
    let mut places = vec![Place::default(); nodes.len()];
    // Contours of the subtrees whose parent is still to come, leftmost on top.
    let mut contours: Vec<Contour> = Vec::new();
    for (index, (children, own)) in children.iter().zip(nodes).enumerate().rev() {
        let mut row = Contour::default();
        for &child in children {
            let contour = contours.pop().expect("children follow their parent");
            places[child].offset = row.append(contour, gap);
        }
        spread_leaves(children, nodes, &mut places);

        let middle = children.last().map_or(0.0, |&last| places[last].offset / 2.0);
        let mut extent = *own;
        for &child in children {
            let place = &mut places[child];
            place.offset -= middle;
            extent.left = extent.left.max(place.extent.left - place.offset);
            extent.right = extent.right.max(place.extent.right + place.offset);
        }
        row.move_by(-middle);
        row.left.push(-own.left);
        row.right.push(own.right);
        places[index] = Place { offset: 0.0, extent, levels: row.left.points.len() };
        contours.push(row);
    }
    places
}

/// The top of each level under `root`. Edges that fan out widely get more height.
pub fn level_tops(
    root: usize,
    children: &[Vec<usize>],
    places: &[Place],
    node_height: f64,
    least_drop: f64,
) -> Vec<f64> {
    const SLOPE: f64 = 0.17;
    let mut tops = vec![0.0];
    let mut level = children[root].clone();
    while !level.is_empty() {
        let widest = level.iter().map(|&node| places[node].offset.abs()).fold(0.0, f64::max);
        let drop = (widest * SLOPE).clamp(least_drop, 4.0 * least_drop).round();
        tops.push(tops[tops.len() - 1] + node_height + drop);
        level = level.iter().flat_map(|&node| &children[node]).copied().collect();
    }
    tops
}

/// Packing pushes the leaves between two large subtrees to the left, so this spaces them evenly.
fn spread_leaves(children: &[usize], nodes: &[Extent], places: &mut [Place]) {
    let mut anchor = 0;
    for (position, &child) in children.iter().enumerate().skip(1) {
        if places[child].levels == 1 && position + 1 < children.len() {
            continue;
        }
        let room = |left: usize, right: usize| {
            (places[right].offset - nodes[right].left) - (places[left].offset + nodes[left].right)
        };
        let spare =
            room(children[position - 1], child) - room(children[anchor], children[anchor + 1]);
        let share = spare / (position - anchor) as f64;
        for (shares, &leaf) in (1..).zip(&children[anchor + 1..position]) {
            places[leaf].offset += share * f64::from(shares);
        }
        anchor = position;
    }
}

impl Contour {
    /// Adds a subtree at the right of this row of subtrees, and returns the offset of its axis.
    fn append(&mut self, mut next: Contour, gap: f64) -> f64 {
        let facing = self.right.downwards().zip(next.left.downwards());
        let offset = facing.map(|(right, left)| right + gap - left).fold(0.0, f64::max);
        next.move_by(offset);
        self.left = std::mem::take(&mut self.left).covering(next.left);
        self.right = next.right.covering(std::mem::take(&mut self.right));
        offset
    }

    fn move_by(&mut self, distance: f64) {
        self.left.shift += distance;
        self.right.shift += distance;
    }
}

impl Side {
    fn downwards(&self) -> impl Iterator<Item = f64> {
        self.points.iter().rev().map(|point| point + self.shift)
    }

    /// Adds a level on top.
    fn push(&mut self, point: f64) {
        self.points.push(point - self.shift);
    }

    /// This side, continued below its end by the side `behind` it. Takes time in the length of the
    /// shorter one, which keeps the layout linear.
    fn covering(self, mut behind: Side) -> Side {
        let Some(uncovered) = behind.points.len().checked_sub(self.points.len()) else {
            return self;
        };
        behind.points.truncate(uncovered);
        self.points.iter().for_each(|point| behind.push(point + self.shift));
        behind
    }
}

impl Extent {
    pub fn centred(width: f64) -> Extent {
        Extent { left: width / 2.0, right: width / 2.0 }
    }

    pub fn width(self) -> f64 {
        self.left + self.right
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_trees_have_centred_parents_and_no_overlap() {
        const GAP: f64 = 10.0;
        for seed in 0..300 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut children = vec![Vec::new()];
            let mut depths = vec![0];
            let mut path = vec![0];
            for index in 1..80 {
                path.truncate(path.len().saturating_sub(random.usize(..3)).max(1));
                children[path[path.len() - 1]].push(index);
                children.push(Vec::new());
                depths.push(path.len());
                path.push(index);
            }
            let mut length = || f64::from(random.u8(1..60));
            let nodes: Vec<_> =
                (0..80).map(|_| Extent { left: length(), right: length() }).collect();

            let places = place(&children, &nodes, GAP);
            let mut axes = [0.0; 80];
            let mut taken = [f64::MIN; 80];
            for (index, children) in children.iter().enumerate() {
                let axis = axes[index];
                let own = nodes[index];
                assert!(axis - own.left >= taken[depths[index]] + GAP - 1e-6, "seed {seed}");
                taken[depths[index]] = axis + own.right;
                children.iter().for_each(|&child| axes[child] = axis + places[child].offset);
                if let (Some(&first), Some(&last)) = (children.first(), children.last()) {
                    assert!((axes[first] + axes[last] - 2.0 * axis).abs() < 1e-6, "seed {seed}");
                }
            }
        }
    }
}
