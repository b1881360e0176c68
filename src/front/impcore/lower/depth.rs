//! This analysis finds the functions that must count how deep calls nest.
//!
//! The depth that is left travels in a hidden parameter, so the limit is the same whatever the
//! optimizer does. As a rule, only a call of a function that recursion can reach has to check it.
//! The caller checks, so that a callee's base case needs neither the check nor a stack frame.

use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed, Walker};

use crate::front::impcore::ast::{Author, FunctionId};
use crate::front::impcore::basis::Callee;
use crate::front::impcore::binding::Resolution;
use crate::front::impcore::program::Program;

/// The weight of a node is what a call to it adds to the depth.
type CallGraph = DiGraph<u32, ()>;

pub struct Plan {
    is_checked: Vec<bool>,
    is_passed: Vec<bool>,
    pub allows_no_calls: bool,
}

impl Plan {
    pub fn new(program: &Program, max_depth: u32) -> Plan {
        let graph = call_graph(program);
        let may_pass_limit = |depth: Option<u32>| depth.is_none_or(|depth| depth > max_depth);
        let is_checked: Vec<bool> = (graph.node_weights().zip(greatest_depths(&graph)))
            .map(|(&cost, depth)| cost > 0 && may_pass_limit(depth))
            .collect();

        let mut callers = Dfs::empty(&graph);
        callers.stack.extend(graph.node_indices().filter(|node| is_checked[node.index()]));
        let mut is_passed = vec![false; graph.node_count()];
        callers.iter(Reversed(&graph)).for_each(|caller| is_passed[caller.index()] = true);
        Plan { is_checked, is_passed, allows_no_calls: max_depth == 0 }
    }

    /// Says whether the function may be called with no depth left.
    pub fn is_checked(&self, function: FunctionId) -> bool {
        self.is_checked[node(function).index()]
    }

    /// Says whether calls of the function, or of one that it leads to, are checked.
    pub fn is_passed(&self, function: FunctionId) -> bool {
        self.is_passed[node(function).index()]
    }
}

fn node(function: FunctionId) -> NodeIndex {
    function.into_raw().into_u32().into()
}

/// Builds the call graph. It has a node for each function, and then one for each name that calls
/// must look up as they run.
fn call_graph(Program { syntax, bindings, .. }: &Program) -> CallGraph {
    let mut graph = CallGraph::new();
    for function in syntax.functions.values() {
        graph.add_node((function.author == Author::Program).into());
    }
    let mut lookups = vec![None; syntax.names.len()];
    for (caller, _) in syntax.functions.iter() {
        for &name in bindings.calls(caller) {
            let callee = match bindings.function(name, bindings.period(caller)) {
                Resolution::Undefined | Resolution::Fixed(Callee::Primitive(_)) => continue,
                Resolution::Fixed(Callee::Function(callee)) => node(callee),
                Resolution::Changing => *lookups[name.index()].get_or_insert_with(|| {
                    let lookup = graph.add_node(0);
                    let versions = bindings.reached_versions(name);
                    graph.extend_with_edges(versions.map(|version| (lookup, node(version))));
                    lookup
                }),
            };
            graph.add_edge(node(caller), callee, ());
        }
    }
    graph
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
