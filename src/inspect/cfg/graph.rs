//! This module defines the control-flow graph, from which each format is made.

use crate::base::source::Span;

/// This is an index into the `blocks` of a graph.
pub type BlockId = usize;

pub struct Graph {
    pub name: String,
    /// The first block is the entry and the last is the exit. Only these two have no steps.
    pub blocks: Vec<Vec<Step>>,
    pub regions: Vec<Region>,
}

/// A step is one line of a block.
pub struct Step {
    pub text: String,
    pub span: Span,
}

/// The languages have no `goto`, so a graph is made of nested regions. That makes it easy to draw.
pub enum Region {
    Block(BlockId),
    /// The block before ends in a test. The first arm runs if it is true, and the second if it is
    /// false.
    Branch([Vec<Region>; 2]),
    /// `head` ends in the block with the test.
    Loop {
        head: Vec<Region>,
        body: Vec<Region>,
    },
}

/// This says where control goes from the end of a block.
#[derive(Clone, Copy)]
pub enum Terminator {
    Stop,
    Jump(BlockId),
    /// The first target is for a true test, and the second for a false one.
    Branch([BlockId; 2]),
}

impl Graph {
    /// Returns the number of steps in all the blocks.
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
        let mut terminators = vec![Terminator::Stop; self.blocks.len()];
        connect(&self.regions, Terminator::Stop, &mut terminators);
        terminators
    }
}

/// Sets the terminators of the blocks in `regions`. `after` says where control goes when they end,
/// and the result says how control enters them.
fn connect(regions: &[Region], after: Terminator, terminators: &mut [Terminator]) -> Terminator {
    regions.iter().rfold(after, |after, part| match part {
        &Region::Block(block) => {
            terminators[block] = after;
            Terminator::Jump(block)
        }
        Region::Branch(arms) => {
            Terminator::Branch(arms.each_ref().map(|arm| connect(arm, after, terminators).target()))
        }
        Region::Loop { head, body } => {
            let again = Terminator::Jump(first_block(head));
            let body = connect(body, again, terminators).target();
            connect(head, Terminator::Branch([body, after.target()]), terminators)
        }
    })
}

fn first_block(regions: &[Region]) -> BlockId {
    match &regions[0] {
        &Region::Block(block) => block,
        Region::Loop { head, .. } => first_block(head),
        Region::Branch(_) => unreachable!("a fork follows its test"),
    }
}

impl Terminator {
    fn target(self) -> BlockId {
        let Terminator::Jump(block) = self else {
            unreachable!("a block follows each fork and loop")
        };
        block
    }

    /// Returns each edge's target, with the outcome of the test that leads there.
    pub fn edges(self) -> Vec<(BlockId, Option<bool>)> {
        match self {
            Terminator::Stop => Vec::new(),
            Terminator::Jump(block) => vec![(block, None)],
            Terminator::Branch([yes, no]) => vec![(yes, Some(true)), (no, Some(false))],
        }
    }
}
