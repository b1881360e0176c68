//! A tree drawn as in a textbook. A series that is too wide for a page is drawn vertically.

use super::layout::{self, Extent, Place};
use crate::base::source::SourceFile;
use crate::front::common::view::{Label, Node};
use crate::tools::inspect::escape;
use crate::tools::inspect::svg::{CHARACTER, Picture, Point, point, text_width};

const PAGE_WIDTH: f64 = 1200.0;
const NODE_HEIGHT: f64 = 22.0;
const LEAST_DROP: f64 = 22.0;
const GAP: f64 = 10.0;
const PADDING: f64 = 6.0;
const INDENTATION: f64 = 28.0;

pub struct Caption {
    symbol: &'static str,
    text: String,
}

struct Drawing<'a> {
    nodes: &'a [Node],
    file: &'a SourceFile,
    children: Vec<Vec<usize>>,
    captions: Vec<Caption>,
    places: Vec<Place>,
    picture: Picture,
}

pub fn picture(nodes: &[Node], file: &SourceFile) -> Picture {
    let children = layout::children(nodes);
    let captions: Vec<_> = nodes.iter().map(|node| Caption::new(&node.label)).collect();
    let extents: Vec<_> = captions.iter().map(|caption| Extent::centred(caption.width())).collect();
    let places = layout::place(&children, &extents, GAP);
    let picture = Picture::default();
    let mut drawing = Drawing { nodes, file, children, captions, places, picture };
    drawing.subtree(0, Point::default());
    drawing.picture
}

impl Drawing<'_> {
    /// Draws a subtree below and to the right of `corner`. Returns its root's axis and its bottom.
    fn subtree(&mut self, root: usize, corner: Point) -> Point {
        if self.is_vertical(root) {
            return self.vertical(root, corner);
        }
        let tops = layout::level_tops(root, &self.children, &self.places, NODE_HEIGHT, LEAST_DROP);
        let axis = corner.x + self.places[root].extent.left;
        let mut pending = vec![(root, axis, 0)];
        while let Some((index, x, level)) = pending.pop() {
            let top = corner.y + tops[level];
            self.node(index, point(x, top));
            for &child in self.children[index].iter().rev() {
                let below = point(x + self.places[child].offset, corner.y + tops[level + 1]);
                self.picture.line("edge", &[point(x, top + NODE_HEIGHT), below]);
                pending.push((child, below.x, level + 1));
            }
        }
        point(axis, corner.y + tops[tops.len() - 1] + NODE_HEIGHT)
    }

    /// Whether a node's children go one below another. That is allowed only for the root and for a
    /// series directly below it, so `subtree` never recurses deeply.
    fn is_vertical(&self, index: usize) -> bool {
        let is_series = |&index: &usize| {
            matches!(self.nodes[index].label, Label::Series(_)) && self.children[index].len() > 1
        };
        let may_be_vertical = match self.nodes[index].parent {
            None => is_series(&index) || self.children[index].iter().any(is_series),
            Some(parent) => parent == 0 && is_series(&index),
        };
        may_be_vertical && self.places[index].extent.width() > PAGE_WIDTH
    }

    /// Draws the children one below another, each on a branch of a trunk at their left.
    fn vertical(&mut self, root: usize, corner: Point) -> Point {
        let half = self.captions[root].width() / 2.0;
        let trunk = corner.x + half.min(INDENTATION / 2.0);
        self.node(root, point(corner.x + half, corner.y));
        let mut fork = point(trunk, corner.y + NODE_HEIGHT);
        let mut bottom = fork.y;
        for child in self.children[root].clone() {
            let top = bottom + GAP;
            let end = self.subtree(child, point(trunk + INDENTATION / 2.0, top));
            let next = point(trunk, top + NODE_HEIGHT / 2.0);
            let tip = point(end.x - self.captions[child].width() / 2.0, next.y);
            self.picture.line("edge", &[fork, next, tip]);
            fork = next;
            bottom = end.y;
        }
        point(corner.x + half, bottom)
    }

    fn node(&mut self, index: usize, top: Point) {
        let caption = &self.captions[index];
        let class = if caption.symbol.is_empty() { "token" } else { "symbol" };
        self.picture.group(class, super::line_of(&self.nodes[index], self.file), |picture| {
            let corner = point(top.x - caption.width() / 2.0, top.y);
            picture.rectangle(corner, caption.width(), NODE_HEIGHT, 5.0);
            caption.write(picture, point(top.x, top.y + NODE_HEIGHT / 2.0));
        });
    }
}

impl Caption {
    pub fn new(label: &Label) -> Caption {
        let text = escape::label(label.text().unwrap_or_default());
        Caption { symbol: label.symbol().unwrap_or_default(), text }
    }

    pub fn width(&self) -> f64 {
        self.text_start() + text_width(&self.text) + PADDING
    }

    pub fn write(&self, picture: &mut Picture, middle: Point) {
        let left = middle.x - self.width() / 2.0;
        let pieces = [("plain", PADDING, self.symbol), ("written", self.text_start(), &self.text)];
        for (class, start, text) in pieces.into_iter().filter(|piece| !piece.2.is_empty()) {
            picture.text(class, point(left + start, middle.y), text);
        }
    }

    fn text_start(&self) -> f64 {
        let has_both = !self.symbol.is_empty() && !self.text.is_empty();
        PADDING + text_width(self.symbol) + if has_both { CHARACTER } else { 0.0 }
    }
}
