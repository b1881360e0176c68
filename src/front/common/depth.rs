//! This analysis finds the functions that must count how deep calls nest.
//!
//! The depth that is left travels in a hidden parameter, so the limit is the same whatever the
//! optimizer does. As a rule, only a call of a function that recursion can reach has to check it.
//! The caller checks, so that a callee's base case needs neither the check nor a stack frame.

use la_arena::Idx;
use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed, Walker};

/// The first nodes are the functions, in the order of their arena. The weight of a node is what a
/// call to it adds to the depth.
pub type CallGraph = DiGraph<u32, ()>;

pub struct Plan {
    is_checked: Vec<bool>,
    is_passed: Vec<bool>,
    /// No call lies deeper than this. It is the limit itself if any call is checked.
    pub deepest: u32,
    pub allows_no_calls: bool,
}

impl Plan {
    pub fn new(graph: &CallGraph, max_depth: u32) -> Plan {
        let depths = greatest_depths(graph);
        let may_pass_limit = |depth: Option<u32>| depth.is_none_or(|depth| depth > max_depth);
        let is_checked: Vec<bool> = (graph.node_weights().zip(&depths))
            .map(|(&cost, &depth)| cost > 0 && may_pass_limit(depth))
            .collect();
        let deepest = depths.iter().map(|depth| depth.unwrap_or(max_depth).min(max_depth)).max();

        let mut callers = Dfs::empty(graph);
        callers.stack.extend(graph.node_indices().filter(|node| is_checked[node.index()]));
        let mut is_passed = vec![false; graph.node_count()];
        callers.iter(Reversed(graph)).for_each(|caller| is_passed[caller.index()] = true);
        let deepest = deepest.unwrap_or(0);
        Plan { is_checked, is_passed, deepest, allows_no_calls: max_depth == 0 }
    }

    /// Says whether the function may be called with no depth left.
    pub fn is_checked<F>(&self, function: Idx<F>) -> bool {
        self.is_checked[node(function).index()]
    }

    /// Says whether calls of the function, or of one that it leads to, are checked.
    pub fn is_passed<F>(&self, function: Idx<F>) -> bool {
        self.is_passed[node(function).index()]
    }
}

pub fn node<F>(function: Idx<F>) -> NodeIndex {
    function.into_raw().into_u32().into()
}

/// Finds how deep a call to each node can lie, which is `None` if a cycle leads to the node.
fn greatest_depths(graph: &CallGraph) -> Vec<Option<u32>> {
    let callers = |node| graph.neighbors_directed(node, Incoming);
    let mut unknown_callers: Vec<_> =
        graph.node_indices().map(|node| callers(node).count()).collect();
    let mut ready: Vec<_> = graph.externals(Incoming).collect();
    let mut depths = vec![None; graph.node_count()];
    while let Some(node) = ready.pop() {
        let deepest_caller = callers(node).filter_map(|caller| depths[caller.index()]).max();
        depths[node.index()] = Some(deepest_caller.unwrap_or(0) + graph[node]);
        for callee in graph.neighbors(node) {
            unknown_callers[callee.index()] -= 1;
            if unknown_callers[callee.index()] == 0 {
                ready.push(callee);
            }
        }
    }
    depths
}
