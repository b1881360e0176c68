//! Finds the natural loops of a control-flow graph.

use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsPostOrder, EdgeRef, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

/// The loop of one back edge.
pub struct Loop<Block> {
    pub header: Block,
    /// The block that jumps back to the header.
    pub latch: Block,
    pub blocks: Vec<Block>,
}

/// The latch of every loop. Here and below, the entry block must be node 0.
pub fn latches<Block: Copy>(cfg: &DiGraph<Block, ()>) -> Vec<Block> {
    back_edges(cfg, &postorder(cfg)).into_iter().map(|(latch, _)| cfg[latch]).collect()
}

pub fn innermost<Block: Copy>(cfg: &DiGraph<Block, ()>) -> Vec<Loop<Block>> {
    let number = postorder(cfg);
    let back_edges = back_edges(cfg, &number);
    let headers = FxHashSet::from_iter(back_edges.iter().map(|&(_, header)| header));

    // The body is all that reaches the latch without passing the header.
    let natural_loop = |(latch, header)| {
        let (mut body, mut pending) = (FxHashSet::from_iter([header]), vec![latch]);
        while let Some(block) = pending.pop() {
            if number.contains_key(&block) && body.insert(block) {
                if headers.contains(&block) {
                    return None;
                }
                pending.extend(cfg.neighbors_directed(block, Incoming));
            }
        }
        let blocks = body.into_iter().map(|block| cfg[block]).collect();
        Some(Loop { header: cfg[header], latch: cfg[latch], blocks })
    };
    back_edges.into_iter().filter_map(natural_loop).collect()
}

/// Numbers the blocks that can be reached.
fn postorder<Block>(cfg: &DiGraph<Block, ()>) -> FxHashMap<NodeIndex, usize> {
    let entry = cfg.node_indices().take(1);
    entry.flat_map(|entry| DfsPostOrder::new(cfg, entry).iter(cfg)).zip(0..).collect()
}

/// A depth-first search finishes an edge's target before its source, unless it is a back edge.
fn back_edges<Block>(
    cfg: &DiGraph<Block, ()>,
    number: &FxHashMap<NodeIndex, usize>,
) -> Vec<(NodeIndex, NodeIndex)> {
    let edges = cfg.edge_references().map(|edge| (edge.source(), edge.target()));
    edges.filter(|(from, to)| number.get(from).is_some_and(|from| number[to] >= *from)).collect()
}
