//! Analyses. They compute facts about the core tree, and never change it.

pub mod call_graph;
pub mod cost;
pub mod effects;
pub mod frequency;
pub mod inequalities;
pub mod ranges;
pub mod short_loops;
pub mod stack_size;
pub mod values;

use la_arena::{Idx, RawIdx};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The strongly connected components of a graph, each after those that it has edges to. The nodes
/// are the items of an arena, and `successors` has a list for each in turn.
fn components<T>(
    successors: impl ExactSizeIterator<Item = impl Iterator<Item = Idx<T>>>,
) -> Vec<Vec<Idx<T>>> {
    let mut graph = DiGraph::<Idx<T>, ()>::new();
    (0..successors.len() as u32).for_each(|it| _ = graph.add_node(Idx::from_raw(RawIdx::from(it))));
    for (from, targets) in (0_u32..).zip(successors) {
        targets.for_each(|to| _ = graph.add_edge(from.into(), to.into_raw().into_u32().into(), ()));
    }
    kosaraju_scc(&graph).iter().map(|nodes| nodes.iter().map(|&it| graph[it]).collect()).collect()
}
