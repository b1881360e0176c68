//! This module draws control-flow graphs as flow charts, in which no edges cross.
//!
//! Each region is entered at its top and left at its bottom, on one vertical axis.

use super::graph::{BlockId, Graph, Region};
use crate::base::source::SourceFile;
use crate::inspect::escape;
use crate::inspect::svg::{Heading, Picture, Point, point, text_width};
use crate::inspect::tree::layout::Extent;

const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 8.0;
/// This is the length of the arrow into a block, and the room beside a line that passes one.
const GAP: f64 = 22.0;
/// This is the room for `true` or `false` beside an edge.
const OUTCOME_WIDTH: f64 = 40.0;
const BETWEEN_GRAPHS: f64 = 36.0;

/// This is a region together with the width that it needs.
struct Measured {
    extent: Extent,
    shape: Shape,
}

enum Shape {
    Block(BlockId),
    Series(Vec<Measured>),
    /// This holds the two arms, and the distance from the branch's axis to the axis of each.
    Branch(Box<[Measured; 2]>, f64),
    /// This holds the head, the body, and the width of the block with the test.
    Loop(Box<[Measured; 2]>, f64),
}

struct Drawing<'a> {
    graph: &'a Graph,
    file: &'a SourceFile,
    picture: &'a mut Picture,
}

pub fn picture(graphs: &[Graph], file: &SourceFile) -> Picture {
    let mut picture = Picture::default();
    let mut top = 0.0;
    for graph in graphs {
        let regions = measure_series(graph, &graph.regions);
        let title = escape::label(&graph.name);
        picture.group("title", None, |picture| {
            picture.rectangle(point(0.0, top), text_width(&title), LINE_HEIGHT, 0.0);
            picture.text("strong", point(0.0, top + LINE_HEIGHT / 2.0), &title);
        });
        let start = point(regions.extent.left, top + LINE_HEIGHT + PADDING);
        top = Drawing { graph, file, picture: &mut picture }.draw(&regions, start) + BETWEEN_GRAPHS;
    }
    picture
}

fn measure_series(graph: &Graph, regions: &[Region]) -> Measured {
    let parts: Vec<_> = regions.iter().map(|part| measure(graph, part)).collect();
    Measured { extent: widest(&parts), shape: Shape::Series(parts) }
}

fn measure(graph: &Graph, regions: &Region) -> Measured {
    match regions {
        &Region::Block(block) => {
            let extent = Extent::centred(block_width(graph, block));
            Measured { extent, shape: Shape::Block(block) }
        }
        Region::Branch(arms) => {
            let [yes, no] = arms.each_ref().map(|arm| measure_series(graph, arm));
            let spread = ((yes.extent.right + GAP + no.extent.left) / 2.0).max(OUTCOME_WIDTH);
            let extent = Extent { left: spread + yes.extent.left, right: spread + no.extent.right };
            Measured { extent, shape: Shape::Branch([yes, no].into(), spread) }
        }
        Region::Loop { head, body } => {
            let Some(&Region::Block(test)) = head.last() else {
                unreachable!("a head ends in a test")
            };
            let test = block_width(graph, test);
            let parts = [head, body].map(|part| measure_series(graph, part));
            let Extent { left, right } = widest(&parts);
            let right = (right + GAP).max(test / 2.0 + OUTCOME_WIDTH);
            let extent = Extent { left: left + GAP, right };
            Measured { extent, shape: Shape::Loop(parts.into(), test) }
        }
    }
}

fn widest(parts: &[Measured]) -> Extent {
    parts.iter().fold(Extent::default(), |most, Measured { extent, .. }| Extent {
        left: most.left.max(extent.left),
        right: most.right.max(extent.right),
    })
}

fn block_width(graph: &Graph, block: BlockId) -> f64 {
    let lines = graph.blocks[block].iter().map(|step| text_width(&step.text));
    lines.fold(text_width(&graph.block_name(block)), f64::max) + 2.0 * PADDING
}

impl Drawing<'_> {
    /// Draws `part` downwards from `top`, and gives the height at which it ends.
    fn draw(&mut self, part: &Measured, top: Point) -> f64 {
        match &part.shape {
            &Shape::Block(block) => self.block(block, part.extent.width(), top),
            Shape::Series(parts) => {
                parts.iter().fold(top.y, |y, part| self.draw(part, point(top.x, y)))
            }
            Shape::Branch(arms, spread) => self.branch(arms, *spread, top),
            Shape::Loop(parts, test_width) => self.cycle(parts, part.extent, *test_width, top),
        }
    }

    fn branch(&mut self, [yes, no]: &[Measured; 2], spread: f64, top: Point) -> f64 {
        let split = top.y + GAP;
        let left = top.x - spread;
        let right = top.x + spread;
        self.edge(&[top, point(top.x, split)]);
        self.edge(&[point(left, split), point(right, split)]);
        self.outcome("true", point(top.x - OUTCOME_WIDTH + PADDING, split - PADDING));
        self.outcome("false", point(top.x + PADDING, split - PADDING));
        let ends =
            [(yes, left), (no, right)].map(|(arm, x)| point(x, self.draw(arm, point(x, split))));
        let join = ends[0].y.max(ends[1].y) + GAP / 2.0;
        self.edge(&[ends[0], point(left, join), point(right, join), ends[1]]);
        join
    }

    /// Draws a loop. The back edge runs up the left side, and the exit edge runs down the right.
    fn cycle(
        &mut self,
        [head, body]: &[Measured; 2],
        extent: Extent,
        test: f64,
        top: Point,
    ) -> f64 {
        let axis = top.x;
        let left = axis - extent.left;
        let right = axis + extent.right;
        let again = point(axis, top.y + GAP * 0.75);
        self.edge(&[top, again]);
        let tested = self.draw(head, again);
        self.outcome("true", point(axis + PADDING, tested + PADDING));
        let end = self.draw(body, point(axis, tested));
        let turn = end + GAP * 0.75;
        let below = point(axis, turn);
        self.edge(&[point(axis, end), below, point(left, turn), point(left, again.y), again]);
        self.picture.arrowhead("edge", again, Heading::Right);

        let out = point(axis + test / 2.0, tested - (LINE_HEIGHT + PADDING) / 2.0);
        let bottom = turn + GAP / 2.0;
        self.outcome("false", point(out.x + PADDING / 2.0, out.y - PADDING));
        self.edge(&[out, point(right, out.y), point(right, bottom), point(axis, bottom)]);
        bottom
    }

    fn block(&mut self, block: BlockId, width: f64, top: Point) -> f64 {
        let corner = point(top.x - width / 2.0, if block == 0 { top.y } else { top.y + GAP });
        if block != 0 {
            self.edge(&[top, point(top.x, corner.y - 2.0)]);
            self.picture.arrowhead("edge", point(top.x, corner.y), Heading::Down);
        }
        let name = self.graph.block_name(block);
        let steps = &self.graph.blocks[block];
        let height = (steps.len() + 1) as f64 * LINE_HEIGHT + PADDING / 2.0;
        let class = if steps.is_empty() { "faint" } else { "faint small" };
        let rounding = if steps.is_empty() { height / 2.0 } else { 4.0 };
        let text_left = corner.x + PADDING;
        self.picture.group("boxed", None, |picture| {
            picture.rectangle(corner, width, height, rounding);
            picture.text(class, point(text_left, corner.y + LINE_HEIGHT / 2.0 + 1.0), &name);
        });
        for (row, step) in (1..).zip(steps) {
            let y = corner.y + f64::from(row) * LINE_HEIGHT;
            self.picture.group("step", self.file.line_of(step.span), |picture| {
                picture.rectangle(point(corner.x + 1.0, y), width - 2.0, LINE_HEIGHT, 0.0);
                picture.text("plain", point(text_left, y + LINE_HEIGHT / 2.0), &step.text);
            });
        }
        corner.y + height
    }

    fn edge(&mut self, points: &[Point]) {
        self.picture.line("edge", points);
    }

    fn outcome(&mut self, outcome: &str, start: Point) {
        self.picture.text("faint small", start, outcome);
    }
}
