//! The attribute graph as a picture. Each node is a card with two columns. Arrows keep to lanes
//! beside the cards and between the levels, so none runs over a card.

use std::cmp::Ordering;

use super::{Graph, direction_name};
use crate::attribute::Direction;
use crate::base::source::SourceFile;
use crate::front::common::decorated::InstanceId;
use crate::tools::inspect::svg::{Heading, Picture, Point, point, small_text_width};
use crate::tools::inspect::tree::Caption;
use crate::tools::inspect::tree::layout::{self, Extent};

const TITLE_HEIGHT: f64 = 24.0;
const ROW_HEIGHT: f64 = 15.0;
const PADDING: f64 = 5.0;
/// The room for the arrows between the two columns of a card.
const BETWEEN_COLUMNS: f64 = 26.0;
const FIRST_LANE: f64 = 10.0;
const LANE: f64 = 4.0;

struct Card {
    caption: Caption,
    table: Vec<[Option<InstanceId>; 2]>,
    /// The widths of the inherited and the synthesized column.
    columns: [f64; 2],
    /// The middle of the upper edge.
    top: Point,
}

struct Drawing<'a> {
    graph: &'a Graph,
    cards: Vec<Card>,
    picture: Picture,
}

pub fn picture(graph: &Graph, file: &SourceFile) -> Picture {
    let cards = (0..graph.nodes.len()).map(|node| Card::new(graph, node)).collect();
    let mut drawing = Drawing { graph, cards, picture: Picture::default() };
    drawing.place_cards();
    (0..graph.nodes.len()).for_each(|node| drawing.card(node, file));
    graph.arrows().for_each(|(source, target)| drawing.arrow(source, target));
    drawing.picture
}

impl Card {
    fn new(graph: &Graph, node: usize) -> Card {
        let table = graph.table(node);
        let columns = [0, 1].map(|column| {
            let cells = table.iter().filter_map(|row| row[column]);
            cells.map(|id| small_text_width(&graph.caption(id))).fold(0.0, f64::max) + 2.0 * PADDING
        });
        let caption = Caption::new(&graph.nodes[node].label);
        Card { caption, table, columns, top: Point::default() }
    }

    fn width(&self) -> f64 {
        (self.columns[0] + BETWEEN_COLUMNS + self.columns[1]).max(self.caption.width())
    }

    fn height(&self) -> f64 {
        TITLE_HEIGHT + self.table.len() as f64 * ROW_HEIGHT + PADDING
    }

    /// Where the cell of an attribute starts and ends.
    fn cell(&self, id: InstanceId) -> [Point; 2] {
        let y = self.top.y + TITLE_HEIGHT + (self.row(id) as f64 + 0.5) * ROW_HEIGHT;
        let left = self.top.x - self.width() / 2.0;
        let right = self.top.x + self.width() / 2.0;
        if self.table[self.row(id)][0] == Some(id) {
            [point(left, y), point(left + self.columns[0], y)]
        } else {
            [point(right - self.columns[1], y), point(right, y)]
        }
    }

    fn row(&self, id: InstanceId) -> usize {
        self.table.iter().position(|row| row.contains(&Some(id))).expect("it is the card's own")
    }
}

impl Drawing<'_> {
    /// The width of all the lanes, one for each row.
    fn lanes(&self) -> f64 {
        self.graph.rows.len() as f64 * LANE
    }

    fn place_cards(&mut self) {
        let margin = FIRST_LANE + self.lanes();
        let extent = |card: &Card| Extent::centred(card.width() + 2.0 * margin);
        let extents: Vec<_> = self.cards.iter().map(extent).collect();
        let places = layout::place(&layout::children(&self.graph.nodes), &extents, 0.0);
        let tallest = self.cards.iter().map(Card::height).fold(0.0, f64::max);
        let level_height = tallest + 3.0 * self.lanes() + 2.0 * FIRST_LANE;
        for (index, node) in self.graph.nodes.iter().enumerate() {
            self.cards[index].top = match node.parent.map(|parent| self.cards[parent].top) {
                Some(above) => point(above.x + places[index].offset, above.y + level_height),
                None => point(places[index].extent.left, 0.0),
            };
        }
    }

    fn card(&mut self, index: usize, file: &SourceFile) {
        let graph = self.graph;
        let node = &graph.nodes[index];
        let card = &self.cards[index];
        if let Some(parent) = node.parent.map(|parent| &self.cards[parent]) {
            let bottom = point(parent.top.x, parent.top.y + parent.height());
            self.picture.line("edge branch", &[bottom, card.top]);
        }
        self.picture.group("boxed", file.line_of(node.span), |picture| {
            let corner = point(card.top.x - card.width() / 2.0, card.top.y);
            picture.rectangle(corner, card.width(), card.height(), 5.0);
            card.caption.write(picture, point(card.top.x, card.top.y + TITLE_HEIGHT / 2.0));
            for &id in card.table.iter().flatten().flatten() {
                let [start, _] = card.cell(id);
                let class = format!("small {}", direction_name(graph[id].direction));
                picture.text(&class, point(start.x + PADDING, start.y - 1.0), &graph.caption(id));
            }
        });
    }

    fn arrow(&mut self, source: InstanceId, target: InstanceId) {
        let graph = self.graph;
        let is_copy = graph[target].dependencies.len() == 1
            && graph[source].name == graph[target].name
            && graph[source].value == graph[target].value;
        let weight = if is_copy { " copy" } else { "" };
        let class = format!("{}{weight}", direction_name(graph[target].direction));
        let [_, from] = self.cards[source.node].cell(source);
        let [to, _] = self.cards[target.node].cell(target);
        let is_adjacent = match graph[source].direction {
            Direction::Inherited => source.node == target.node,
            Direction::Synthesized => {
                graph.nodes[source.node].parent == graph.nodes[target.node].parent
                    && graph.ordinals[source.node] + 1 == graph.ordinals[target.node]
            }
        };
        if is_adjacent {
            let middle = (from.x + to.x) / 2.0;
            self.picture.curve(&class, [from, point(middle, from.y), point(middle, to.y), to]);
            return self.picture.arrowhead(&class, to, Heading::Right);
        }
        let route = self.route(source, target);
        self.picture.line(&class, &route);
        let [.., before, tip] = route;
        let heading = if before.x < tip.x { Heading::Right } else { Heading::Left };
        self.picture.arrowhead(&class, tip, heading);
    }

    /// Routes an arrow out of the side of one card, along the gap above the lower card, and into
    /// the side of the other card.
    fn route(&self, source: InstanceId, target: InstanceId) -> [Point; 6] {
        let [start, mut out] = self.port(source);
        let [end, mut back] = self.port(target);
        let side = self.graph[source].direction;
        // If the two lanes are close together on the same side, a step between them would only be
        // clutter. The outer lane then serves for both.
        if side == self.graph[target].direction
            && (out.x - back.x).abs() < self.lanes() + FIRST_LANE
        {
            out.x =
                if side == Direction::Inherited { out.x.min(back.x) } else { out.x.max(back.x) };
            back.x = out.x;
        }
        let from = self.cards[source.node].top.y;
        let to = self.cards[target.node].top.y;
        // Arrows that stay level, go down and go up each have a band of lanes.
        let band = match from.total_cmp(&to) {
            Ordering::Equal => 0.0,
            Ordering::Less => 1.0,
            Ordering::Greater => 2.0,
        };
        let lane = band * self.lanes() + self.cards[source.node].row(source) as f64 * LANE;
        let gap = from.max(to) - FIRST_LANE - lane;
        [start, out, point(out.x, gap), point(back.x, gap), back, end]
    }

    /// The outer end of an attribute's cell, and the point beside it in its lane.
    fn port(&self, id: InstanceId) -> [Point; 2] {
        let distance = FIRST_LANE + self.cards[id.node].row(id) as f64 * LANE;
        let [left, right] = self.cards[id.node].cell(id);
        match self.graph[id].direction {
            Direction::Inherited => [left, point(left.x - distance, left.y)],
            Direction::Synthesized => [right, point(right.x + distance, right.y)],
        }
    }
}
