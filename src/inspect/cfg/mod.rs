//! The control-flow graph of each function. It is made from the core tree, so it knows no
//! language, and its blocks quote the source.

mod build;
mod formats;
mod picture;
mod source_constructs;

pub use build::graphs;
pub use formats::{dot, json, text};
pub use picture::picture;

use crate::base::source::Span;

/// An index into the `blocks` of a graph.
type BlockId = usize;

pub struct Graph {
    name: String,
    /// The entry is the first and the exit is the last. Only these two have no steps.
    blocks: Vec<Vec<Step>>,
    flow: Vec<Flow>,
}

/// A line of a block.
struct Step {
    text: String,
    span: Span,
}

/// The languages have no `goto`, so a graph is a nest of these. That makes it easy to draw.
enum Flow {
    Block(BlockId),
    /// What runs if the test that ends the block before is true, and what if it is false.
    Fork([Vec<Flow>; 2]),
    /// `head` ends in the block with the test.
    Loop {
        head: Vec<Flow>,
        body: Vec<Flow>,
    },
}

/// Where control goes from the end of a block.
#[derive(Clone, Copy)]
enum Exit {
    Stop,
    Jump(BlockId),
    /// For true, then for false.
    Branch([BlockId; 2]),
}

impl Graph {
    /// The number of steps in all the blocks.
    pub fn size(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    fn block_name(&self, block: BlockId) -> String {
        match block {
            0 => "entry".to_owned(),
            _ if block + 1 == self.blocks.len() => "exit".to_owned(),
            _ => format!("B{block}"),
        }
    }

    fn exits(&self) -> Vec<Exit> {
        let mut exits = vec![Exit::Stop; self.blocks.len()];
        connect(&self.flow, Exit::Stop, &mut exits);
        exits
    }
}

/// Sets the exits of the blocks in `flow`, which `after` follows. Gives the way into `flow`.
fn connect(flow: &[Flow], after: Exit, exits: &mut [Exit]) -> Exit {
    flow.iter().rfold(after, |after, part| match part {
        &Flow::Block(block) => {
            exits[block] = after;
            Exit::Jump(block)
        }
        Flow::Fork(arms) => {
            Exit::Branch(arms.each_ref().map(|arm| connect(arm, after, exits).target()))
        }
        Flow::Loop { head, body } => {
            let again = Exit::Jump(first_block(head));
            let body = connect(body, again, exits).target();
            connect(head, Exit::Branch([body, after.target()]), exits)
        }
    })
}

fn first_block(flow: &[Flow]) -> BlockId {
    match &flow[0] {
        &Flow::Block(block) => block,
        Flow::Loop { head, .. } => first_block(head),
        Flow::Fork(_) => unreachable!("a fork follows its test"),
    }
}

impl Exit {
    fn target(self) -> BlockId {
        let Exit::Jump(block) = self else { unreachable!("a block follows each fork and loop") };
        block
    }

    /// Each edge's target, with the outcome of the test that leads there.
    fn edges(self) -> Vec<(BlockId, Option<bool>)> {
        match self {
            Exit::Stop => Vec::new(),
            Exit::Jump(block) => vec![(block, None)],
            Exit::Branch([yes, no]) => vec![(yes, Some(true)), (no, Some(false))],
        }
    }
}
