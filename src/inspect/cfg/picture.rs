//! Draws control-flow graphs as flow charts, in which no edges cross.
//!
//! Each part of a flow is entered at its top and left at its bottom, on one vertical axis.

use super::{BlockId, Flow, Graph};
use crate::inspect::escape::shortened;
use crate::inspect::locate::Locator;
use crate::inspect::svg::{Heading, Picture, Point, Rectangle, point, text_width};
use crate::inspect::tree::MAX_LABEL;
use crate::inspect::tree::tidy::Reach;

const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 8.0;
/// The length of the arrow into a block, and the room beside a line that passes one.
const GAP: f64 = 22.0;
/// The room for `true` or `false` beside an edge.
const OUTCOME_WIDTH: f64 = 40.0;
const BETWEEN_GRAPHS: f64 = 36.0;

/// A part of a flow, with its width.
struct Measured {
    reach: Reach,
    shape: Shape,
}

enum Shape {
    Block(BlockId),
    Series(Vec<Measured>),
    /// The arms, and how far each one's axis is from that of the fork.
    Fork(Box<[Measured; 2]>, f64),
    /// The head, the body, and the width of the block with the test.
    Loop(Box<[Measured; 2]>, f64),
}

struct Drawing<'a> {
    graph: &'a Graph,
    locator: &'a Locator<'a>,
    picture: &'a mut Picture,
}

pub fn picture(graphs: &[Graph], locator: &Locator) -> Picture {
    let mut picture = Picture::default();
    let mut top = 0.0;
    for graph in graphs {
        let flow = measure_series(graph, &graph.flow);
        let title = shortened(&graph.name, MAX_LABEL);
        let width = text_width(&title);
        picture.part("title", None, |picture| {
            picture
                .rectangle(Rectangle { corner: point(0.0, top), width, height: LINE_HEIGHT }, 0.0);
            picture.text("strong", point(0.0, top + LINE_HEIGHT / 2.0), &title);
        });
        let start = point(flow.reach.left, top + LINE_HEIGHT + PADDING);
        top = Drawing { graph, locator, picture: &mut picture }.draw(&flow, start) + BETWEEN_GRAPHS;
    }
    picture
}

fn measure_series(graph: &Graph, flow: &[Flow]) -> Measured {
    let parts: Vec<_> = flow.iter().map(|part| measure(graph, part)).collect();
    Measured { reach: widest(&parts), shape: Shape::Series(parts) }
}

fn measure(graph: &Graph, flow: &Flow) -> Measured {
    match flow {
        &Flow::Block(block) => Measured {
            reach: Reach::centred(block_width(graph, block)),
            shape: Shape::Block(block),
        },
        Flow::Fork(arms) => {
            let [yes, no] = arms.each_ref().map(|arm| measure_series(graph, arm));
            let spread = ((yes.reach.right + GAP + no.reach.left) / 2.0).max(OUTCOME_WIDTH);
            let reach = Reach { left: spread + yes.reach.left, right: spread + no.reach.right };
            Measured { reach, shape: Shape::Fork([yes, no].into(), spread) }
        }
        Flow::Loop { head, body } => {
            let Some(&Flow::Block(test)) = head.last() else {
                unreachable!("a head ends in a test")
            };
            let test = block_width(graph, test);
            let parts = [head, body].map(|part| measure_series(graph, part));
            let Reach { left, right } = widest(&parts);
            let right = (right + GAP).max(test / 2.0 + OUTCOME_WIDTH);
            Measured {
                reach: Reach { left: left + GAP, right },
                shape: Shape::Loop(parts.into(), test),
            }
        }
    }
}

fn widest(parts: &[Measured]) -> Reach {
    parts.iter().fold(Reach::default(), |most, Measured { reach, .. }| Reach {
        left: most.left.max(reach.left),
        right: most.right.max(reach.right),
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
            &Shape::Block(block) => self.block(block, part.reach.width(), top),
            Shape::Series(parts) => {
                parts.iter().fold(top.y, |y, part| self.draw(part, point(top.x, y)))
            }
            Shape::Fork(arms, spread) => self.fork(arms, *spread, top),
            Shape::Loop(parts, test_width) => self.cycle(parts, part.reach, *test_width, top),
        }
    }

    fn fork(&mut self, [yes, no]: &[Measured; 2], spread: f64, top: Point) -> f64 {
        let split = top.y + GAP;
        let (left, right) = (top.x - spread, top.x + spread);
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

    /// The way back runs up the left side, and the way out down the right.
    fn cycle(&mut self, [head, body]: &[Measured; 2], reach: Reach, test: f64, top: Point) -> f64 {
        let (axis, left, right) = (top.x, top.x - reach.left, top.x + reach.right);
        let again = point(axis, top.y + GAP * 0.75);
        self.edge(&[top, again]);
        let tested = self.draw(head, again);
        self.outcome("true", point(axis + PADDING, tested + PADDING));
        let end = self.draw(body, point(axis, tested));
        let turn = end + GAP * 0.75;
        self.edge(&[
            point(axis, end),
            point(axis, turn),
            point(left, turn),
            point(left, again.y),
            again,
        ]);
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
        let (name, steps) = (self.graph.block_name(block), &self.graph.blocks[block]);
        let height = (steps.len() + 1) as f64 * LINE_HEIGHT + PADDING / 2.0;
        let (class, rounding) =
            if steps.is_empty() { ("faint", height / 2.0) } else { ("faint small", 4.0) };
        self.picture.part("boxed", None, |picture| {
            picture.rectangle(Rectangle { corner, width, height }, rounding);
            picture.text(
                class,
                point(corner.x + PADDING, corner.y + LINE_HEIGHT / 2.0 + 1.0),
                &name,
            );
        });
        for (row, step) in (1..).zip(steps) {
            let corner = point(corner.x + 1.0, corner.y + f64::from(row) * LINE_HEIGHT);
            self.picture.part("step", self.locator.line(step.span), |picture| {
                picture
                    .rectangle(Rectangle { corner, width: width - 2.0, height: LINE_HEIGHT }, 0.0);
                picture.text(
                    "plain",
                    point(corner.x + PADDING - 1.0, corner.y + LINE_HEIGHT / 2.0),
                    &step.text,
                );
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
