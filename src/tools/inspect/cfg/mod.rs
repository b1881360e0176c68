//! The control-flow graph of each function. It is made from the core tree, so it knows no language;
//! its blocks quote the source.

mod build;
mod formats;
mod picture;

use la_arena::ArenaMap;

pub use build::graphs;
pub use picture::picture;

use super::{Focus, Format};
use crate::base::source::{SourceFile, Span};
use crate::front::CheckedProgram;
use crate::middle::core_tree::LabelId;

pub fn render(checked: CheckedProgram, focus: &Focus, format: Format, file: &SourceFile) -> String {
    let mut graphs = graphs(checked);
    graphs.retain(|graph| focus.has_name(&graph.name));
    match format {
        Format::Text => formats::text(&graphs),
        Format::Dot => formats::dot(&graphs),
        Format::Svg => picture(&graphs, file).document(),
        Format::Json => formats::json(&graphs, file),
    }
}

/// An index into the `blocks` of a graph.
pub type BlockId = usize;

pub struct Graph {
    pub name: String,
    /// The first block is the entry and the last is the exit. Only these two have no steps.
    pub blocks: Vec<Vec<Step>>,
    pub regions: Vec<Region>,
}

pub struct Step {
    pub text: String,
    pub span: Span,
}

/// The languages have no `goto`, so a graph is made of nested regions, which a jump can only leave.
/// That makes it easy to draw.
pub enum Region {
    Block(BlockId),
    /// The block before ends in a test, whose outcome chooses one of these arms.
    Branch(Vec<(Outcome, Vec<Region>)>),
    /// `head` ends in the block with the test.
    Loop {
        head: Vec<Region>,
        body: Vec<Region>,
    },
    /// If the loop has a test, its body ends in the block with that test, and runs until it is true.
    Repeat {
        body: Vec<Region>,
        has_test: bool,
    },
    /// The block before jumps to a label further on.
    Jump(LabelId),
    Label(LabelId),
}

#[derive(Clone)]
pub enum Outcome {
    Truth(bool),
    /// The values that choose an arm of a `case`.
    Values(String),
}

/// Where control goes from the end of a block.
#[derive(Clone)]
pub enum Terminator {
    Stop,
    Jump(BlockId),
    Branch(Vec<(BlockId, Outcome)>),
}

impl Graph {
    pub fn size(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    pub fn block_name(&self, block: BlockId) -> String {
        match block {
            0 => "entry".to_owned(),
            _ if block + 1 == self.blocks.len() => "exit".to_owned(),
            _ => format!("B{block}"),
        }
    }

    pub fn terminators(&self) -> Vec<Terminator> {
        let terminators = vec![Terminator::Stop; self.blocks.len()];
        let mut connector = Connector { terminators, labels: ArenaMap::default() };
        connector.connect(&self.regions, Terminator::Stop);
        connector.terminators
    }
}

/// Works backwards through a graph, so that it meets each label before the jumps to it.
struct Connector {
    terminators: Vec<Terminator>,
    labels: ArenaMap<LabelId, BlockId>,
}

impl Connector {
    /// Sets the terminators of the blocks in `regions`. `after` says where control goes when they
    /// end, and the result says how control enters them.
    fn connect(&mut self, regions: &[Region], after: Terminator) -> Terminator {
        regions.iter().rfold(after, |after, part| match part {
            &Region::Block(block) => {
                self.terminators[block] = after;
                Terminator::Jump(block)
            }
            Region::Branch(arms) => {
                let edges = arms.iter().map(|(outcome, arm)| {
                    (self.connect(arm, after.clone()).target(), outcome.clone())
                });
                Terminator::Branch(edges.collect())
            }
            Region::Loop { head, body } => {
                let body = self.connect(body, Terminator::Jump(first_block(head))).target();
                self.connect(head, Terminator::test(body, after.target()))
            }
            Region::Repeat { body, has_test: true } => {
                self.connect(body, Terminator::test(after.target(), first_block(body)))
            }
            Region::Repeat { body, .. } => self.connect(body, Terminator::Jump(first_block(body))),
            &Region::Jump(label) => Terminator::Jump(self.labels[label]),
            &Region::Label(label) => {
                self.labels.insert(label, after.target());
                after
            }
        })
    }
}

fn first_block(regions: &[Region]) -> BlockId {
    match &regions[0] {
        &Region::Block(block) => block,
        Region::Loop { head: start, .. } | Region::Repeat { body: start, .. } => first_block(start),
        _ => unreachable!("a fork or a jump follows a step, and a label follows a jump"),
    }
}

impl Terminator {
    fn test(if_true: BlockId, if_false: BlockId) -> Terminator {
        Terminator::Branch(vec![(if_true, Outcome::Truth(true)), (if_false, Outcome::Truth(false))])
    }

    pub fn target(&self) -> BlockId {
        let &Terminator::Jump(block) = self else {
            unreachable!("a block follows each fork and loop")
        };
        block
    }

    /// Each edge's target, with the outcome of the test that leads there.
    pub fn edges(self) -> Vec<(BlockId, Option<Outcome>)> {
        match self {
            Terminator::Stop => Vec::new(),
            Terminator::Jump(block) => vec![(block, None)],
            Terminator::Branch(edges) => {
                edges.into_iter().map(|(block, outcome)| (block, Some(outcome))).collect()
            }
        }
    }
}

impl Outcome {
    /// The outcome of a `case` whose selector has none of the listed values.
    pub const OTHERWISE: &str = "otherwise";

    pub fn text(&self) -> &str {
        match self {
            Outcome::Truth(true) => "true",
            Outcome::Truth(false) => "false",
            Outcome::Values(values) => values,
        }
    }
}
