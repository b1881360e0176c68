//! Static execution frequency: a guess at how often each function runs, from the loops and the
//! recursion on the way to it. It decides only what is worth optimizing.

use la_arena::ArenaMap;

use super::call_graph::CallGraph;
use super::cost::{MAX_COLD_RUNS, RUNS_OF_LOOP};
use crate::middle::core_tree::FunctionId;

/// An estimated number of runs.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frequency(u64);

impl Frequency {
    pub fn is_cold(self) -> bool {
        self.0 <= MAX_COLD_RUNS
    }

    /// The frequency of code that lies `depth` loops further in.
    pub fn in_loops(self, depth: u32) -> Frequency {
        Frequency(self.0.saturating_mul(RUNS_OF_LOOP.saturating_pow(depth)))
    }
}

pub fn of_functions(graph: &CallGraph, entry: FunctionId) -> ArenaMap<FunctionId, Frequency> {
    let mut frequencies = ArenaMap::from_iter(graph.top_down().map(|id| (id, Frequency(0))));
    frequencies[entry] = Frequency(1);
    for component in graph.components().rev() {
        let entered = component.iter().map(|&id| frequencies[id]).max().unwrap_or_default();
        let frequency = entered.in_loops(graph[component[0]].is_recursive.into());
        for call in component.iter().flat_map(|&id| &graph[id].calls) {
            let Frequency(runs) = &mut frequencies[call.callee];
            *runs = runs.saturating_add(frequency.in_loops(call.loop_depth).0);
        }
        component.iter().for_each(|&id| frequencies[id] = frequency);
    }
    frequencies
}
