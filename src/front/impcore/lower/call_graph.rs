//! This module finds which function may call which, for the analysis of how deep calls nest.

use crate::front::common::depth::{CallGraph, node};
use crate::front::impcore::ast::Author;
use crate::front::impcore::basis::Callee;
use crate::front::impcore::binding::Resolution;
use crate::front::impcore::program::Program;

/// Builds the call graph. It has a node for each function, and then one for each name that calls
/// must look up as they run.
pub fn build(Program { syntax, bindings, .. }: &Program) -> CallGraph {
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
