//! Finds the innermost natural loops of a control-flow graph.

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

/// The entry block must be node 0.
pub fn innermost<Block: Copy>(cfg: &DiGraph<Block, ()>) -> Vec<Loop<Block>> {
    if cfg.node_count() == 0 {
        return Vec::new();
    }
    let postorder = DfsPostOrder::new(cfg, NodeIndex::new(0)).iter(cfg);
    let number = FxHashMap::from_iter(postorder.zip(0..));
    // A depth-first search finishes an edge's target before its source, unless it is a back edge.
    let back_edges = cfg.edge_references().map(|edge| (edge.source(), edge.target()));
    let back_edges = Vec::from_iter(back_edges.filter(|(source, target)| {
        number.get(source).is_some_and(|source| number[target] >= *source)
    }));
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
