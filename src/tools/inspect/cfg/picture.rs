//! Control-flow graphs as flow charts. The layout follows the nesting of regions, so no edges
//! cross.
//!
//! Each region is entered at its top and left at its bottom, on one vertical axis. A jump out of
//! a region ends in the name of its target, since a line would have to cross others.

use super::{BlockId, Edge, Graph, Outcome, Region};
use crate::base::source::SourceFile;
use crate::tools::inspect::escape;
use crate::tools::inspect::svg::{Heading, Picture, Point, point, small_text_width, text_width};
use crate::tools::inspect::tree::layout::Extent;

const LINE_HEIGHT: f64 = 20.0;
const PADDING: f64 = 8.0;
/// The length of the arrow into a block, and the room beside a line that passes one.
const GAP: f64 = 22.0;
/// The room for `true` or `false` beside an edge.
const OUTCOME_WIDTH: f64 = 40.0;
const BETWEEN_GRAPHS: f64 = 36.0;

/// A region with the width that it needs.
struct Measured {
    extent: Extent,
    shape: Shape,
}

enum Shape {
    Block(BlockId),
    Series(Vec<Measured>),
    /// Each arm, after its outcome and the offset of its axis from the branch's.
    Branch(Vec<(Outcome, f64, Measured)>),
    /// The head and the body.
    Loop(Box<[Measured; 2]>),
    /// The body, and whether it ends in a test.
    Repeat(Box<Measured>, bool),
    Jump,
}

struct Drawing<'a> {
    graph: &'a Graph,
    file: &'a SourceFile,
    picture: &'a mut Picture,
    edges: Vec<Vec<Edge>>,
    latest_block: BlockId,
    /// Whether control falls through from what was drawn last.
    is_flowing: bool,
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
        let (picture, edges) = (&mut picture, graph.edges());
        let mut drawing =
            Drawing { graph, file, picture, edges, latest_block: 0, is_flowing: false };
        top = drawing.draw(&regions, start) + BETWEEN_GRAPHS;
    }
    picture
}

fn measure_series(graph: &Graph, regions: &[Region]) -> Measured {
    let parts: Vec<_> = regions.iter().map(|part| measure(graph, part)).collect();
    Measured { extent: widest(&parts), shape: Shape::Series(parts) }
}

fn measure(graph: &Graph, region: &Region) -> Measured {
    match region {
        &Region::Block(block) => {
            let extent = Extent::centred(block_width(graph, block));
            Measured { extent, shape: Shape::Block(block) }
        }
        Region::Branch(arms) => measure_branch(graph, arms),
        Region::Label(_) => measure_series(graph, &[]),
        Region::Jump(_) => {
            let widest_name = format!("to B{}", graph.blocks.len().max(100));
            Measured { extent: Extent::centred(text_width(&widest_name)), shape: Shape::Jump }
        }
        Region::Repeat { body, has_test } => {
            let test = if *has_test { test_width(graph, body) } else { 0.0 };
            let body = measure_series(graph, body);
            let left = (body.extent.left + GAP).max(test / 2.0 + OUTCOME_WIDTH + PADDING);
            let extent = Extent { left, right: body.extent.right.max(OUTCOME_WIDTH) };
            Measured { extent, shape: Shape::Repeat(body.into(), *has_test) }
        }
        Region::Loop { head, body } => {
            let test = test_width(graph, head);
            let parts = [head, body].map(|part| measure_series(graph, part));
            let Extent { left, right } = widest(&parts);
            let right = (right + GAP).max(test / 2.0 + OUTCOME_WIDTH);
            let extent = Extent { left: left + GAP, right };
            Measured { extent, shape: Shape::Loop(parts.into()) }
        }
    }
}

/// Puts the arms side by side, with the outermost two equally far from the axis.
fn measure_branch(graph: &Graph, arms: &[(Outcome, Vec<Region>)]) -> Measured {
    let mut placed: Vec<(Outcome, f64, Measured)> = Vec::new();
    for (outcome, arm) in arms {
        let mut arm = measure_series(graph, arm);
        if let Outcome::Values(values) = outcome {
            arm.extent.right = arm.extent.right.max(PADDING + small_text_width(values));
        }
        let axis = placed.last().map_or(0.0, |(_, axis, before)| {
            axis + (before.extent.right + GAP + arm.extent.left).max(2.0 * OUTCOME_WIDTH)
        });
        placed.push((outcome.clone(), axis, arm));
    }
    let (_, width, last) = &placed[placed.len() - 1];
    let spread = width / 2.0;
    let extent =
        Extent { left: spread + placed[0].2.extent.left, right: spread + last.extent.right };
    placed.iter_mut().for_each(|(_, axis, _)| *axis -= spread);
    Measured { extent, shape: Shape::Branch(placed) }
}

fn test_width(graph: &Graph, regions: &[Region]) -> f64 {
    let Some(&Region::Block(test)) = regions.last() else { unreachable!("they end in a test") };
    block_width(graph, test)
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
    /// Draws `part` downwards from `top`, and returns the `y` at which it ends.
    fn draw(&mut self, part: &Measured, top: Point) -> f64 {
        match &part.shape {
            &Shape::Block(block) => self.block(block, part.extent.width(), top),
            Shape::Series(parts) => {
                parts.iter().fold(top.y, |y, part| self.draw(part, point(top.x, y)))
            }
            Shape::Branch(arms) => self.branch(arms, top),
            Shape::Repeat(body, has_test) => self.repeat(body, part.extent, *has_test, top),
            Shape::Jump => self.jump(top),
            Shape::Loop(parts) => self.while_loop(parts, part.extent, top),
        }
    }

    fn branch(&mut self, arms: &[(Outcome, f64, Measured)], top: Point) -> f64 {
        let split = top.y + GAP;
        let spread = -arms[0].1;
        self.edge(&[top, point(top.x, split)]);
        self.edge(&[point(top.x - spread, split), point(top.x + spread, split)]);
        let mut bottom = split;
        let mut ends = Vec::new();
        for (outcome, offset, arm) in arms {
            let mut start = point(top.x + offset, split);
            let beside = match outcome {
                Outcome::Truth(true) => point(top.x - OUTCOME_WIDTH + PADDING, split - PADDING),
                Outcome::Truth(false) => point(top.x + PADDING, split - PADDING),
                Outcome::Values(_) => {
                    start.y += PADDING;
                    self.edge(&[point(start.x, split), start]);
                    self.picture.include(point(start.x + arm.extent.right, split));
                    point(start.x + PADDING, split + 1.5 * PADDING)
                }
            };
            self.outcome(outcome.text(), beside);
            self.is_flowing = true;
            let end = point(start.x, self.draw(arm, start));
            bottom = bottom.max(end.y);
            ends.extend(self.is_flowing.then_some(end));
        }
        let join = bottom + GAP / 2.0;
        self.is_flowing = !ends.is_empty();
        for end in ends {
            self.edge(&[end, point(end.x, join), point(top.x, join)]);
        }
        join
    }

    fn jump(&mut self, top: Point) -> f64 {
        let target = self.edges[self.latest_block][0].to;
        let text = format!("to {}", self.graph.block_name(target));
        let tip = point(top.x, top.y + GAP);
        self.arrow(top, tip);
        let start = point(top.x - text_width(&text) / 2.0, tip.y + LINE_HEIGHT / 2.0);
        self.picture.text("faint", start, &text);
        self.is_flowing = false;
        tip.y + LINE_HEIGHT
    }

    /// Draws a loop whose test, if it has one, is at its end.
    fn repeat(&mut self, body: &Measured, extent: Extent, has_test: bool, top: Point) -> f64 {
        let left = top.x - extent.left;
        let again = self.loop_entry(top);
        let end = self.draw(body, again);
        if !has_test {
            let bend = self.back_edge(point(top.x, end), left, again);
            self.is_flowing = false;
            return bend;
        }
        let test = block_width(self.graph, self.latest_block);
        let out = point(top.x - test / 2.0, end - (LINE_HEIGHT + PADDING) / 2.0);
        self.outcome("false", point(out.x - OUTCOME_WIDTH, out.y - PADDING));
        self.edge(&[out, point(left, out.y), point(left, again.y), again]);
        self.picture.arrowhead("edge", again, Heading::Right);
        self.outcome("true", point(top.x + PADDING, end + PADDING));
        end
    }

    /// The point where a loop's back edge will join the way in.
    fn loop_entry(&mut self, top: Point) -> Point {
        let again = point(top.x, top.y + GAP * 0.75);
        if std::mem::replace(&mut self.is_flowing, true) {
            self.edge(&[top, again]);
        }
        again
    }

    /// Draws the edge from the end of a loop's body up its left side. Returns the `y` of its bend.
    fn back_edge(&mut self, end: Point, left: f64, again: Point) -> f64 {
        let bend = end.y + GAP * 0.75;
        if self.is_flowing {
            self.edge(&[end, point(end.x, bend), point(left, bend), point(left, again.y), again]);
            self.picture.arrowhead("edge", again, Heading::Right);
        }
        bend
    }

    /// Draws a loop. The back edge runs up the left side, and the exit edge runs down the right.
    fn while_loop(&mut self, [head, body]: &[Measured; 2], extent: Extent, top: Point) -> f64 {
        let axis = top.x;
        let left = axis - extent.left;
        let right = axis + extent.right;
        let again = self.loop_entry(top);
        let tested = self.draw(head, again);
        let test = block_width(self.graph, self.latest_block);
        self.outcome("true", point(axis + PADDING, tested + PADDING));
        let end = self.draw(body, point(axis, tested));
        let bend = self.back_edge(point(axis, end), left, again);
        self.is_flowing = true;

        let out = point(axis + test / 2.0, tested - (LINE_HEIGHT + PADDING) / 2.0);
        let bottom = bend + GAP / 2.0;
        self.outcome("false", point(out.x + PADDING / 2.0, out.y - PADDING));
        self.edge(&[out, point(right, out.y), point(right, bottom), point(axis, bottom)]);
        bottom
    }

    fn block(&mut self, block: BlockId, width: f64, top: Point) -> f64 {
        let corner = point(top.x - width / 2.0, if block == 0 { top.y } else { top.y + GAP });
        if std::mem::replace(&mut self.is_flowing, true) {
            self.arrow(top, point(top.x, corner.y));
        }
        self.latest_block = block;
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

    fn arrow(&mut self, top: Point, tip: Point) {
        self.edge(&[top, point(tip.x, tip.y - 2.0)]);
        self.picture.arrowhead("edge", tip, Heading::Down);
    }

    fn edge(&mut self, points: &[Point]) {
        self.picture.line("edge", points);
    }

    fn outcome(&mut self, outcome: &str, start: Point) {
        self.picture.text("faint small", start, outcome);
    }
}
