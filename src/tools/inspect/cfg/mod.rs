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

/// A way on from the end of a block.
#[derive(Clone)]
pub struct Edge {
    pub to: BlockId,
    /// `None` unless the block ends in a test.
    pub outcome: Option<Outcome>,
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

    /// The edges that leave each block.
    pub fn edges(&self) -> Vec<Vec<Edge>> {
        let edges = vec![Vec::new(); self.blocks.len()];
        let mut connector = Connector { edges, labels: ArenaMap::default() };
        connector.connect(&self.regions, Vec::new());
        connector.edges
    }
}

/// Works backwards through a graph, so that it meets each label before the jumps to it.
struct Connector {
    edges: Vec<Vec<Edge>>,
    labels: ArenaMap<LabelId, BlockId>,
}

impl Connector {
    /// Sets the edges of the blocks in `regions`. `after` says where control goes when they end,
    /// and the result says how control enters them. Only a branch is entered by several edges.
    fn connect(&mut self, regions: &[Region], after: Vec<Edge>) -> Vec<Edge> {
        let jump = |to| vec![Edge { to, outcome: None }];
        let when = |truth, to| Edge { to, outcome: Some(Outcome::Truth(truth)) };
        let test = |if_true, if_false| vec![when(true, if_true), when(false, if_false)];
        regions.iter().rfold(after, |after, region| match region {
            &Region::Block(block) => {
                self.edges[block] = after;
                jump(block)
            }
            Region::Branch(arms) => Vec::from_iter(arms.iter().map(|(outcome, arm)| Edge {
                to: self.connect(arm, after.clone())[0].to,
                outcome: Some(outcome.clone()),
            })),
            Region::Loop { head, body } => {
                let body = self.connect(body, jump(first_block(head)))[0].to;
                self.connect(head, test(body, after[0].to))
            }
            Region::Repeat { body, has_test: true } => {
                self.connect(body, test(after[0].to, first_block(body)))
            }
            Region::Repeat { body, .. } => self.connect(body, jump(first_block(body))),
            &Region::Jump(label) => jump(self.labels[label]),
            &Region::Label(label) => {
                self.labels.insert(label, after[0].to);
                after
            }
        })
    }
}

fn first_block(regions: &[Region]) -> BlockId {
    match &regions[0] {
        &Region::Block(block) => block,
        Region::Loop { head: start, .. } | Region::Repeat { body: start, .. } => first_block(start),
        _ => unreachable!("a branch or a jump follows a step, and a label follows a jump"),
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
