//! Partitioning: deals the functions out to LLVM modules, as link-time optimizers do.
//!
//! The partitions depend on the program alone, so the output is the same for any number of threads.

use std::cmp::Reverse;

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

use super::Goal;
use super::outline::Frequencies;
use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::cost::{Cost, MAX_IMPORTED, MAX_INLINED_CHAIN, MAX_OPTIMIZED};
use crate::middle::core_tree::{
    Code, Frame, FunctionId, GlobalId, Printer, Program, Role, Variable,
};

pub struct Partitioning {
    /// A large program may still be one partition.
    pub is_large: bool,
    /// The first holds the program's entry.
    pub partitions: Vec<Partition>,
    pub functions: ArenaMap<FunctionId, Visibility>,
    pub globals: ArenaMap<GlobalId, Visibility>,
    /// These break long chains of calls.
    pub never_inlined: FxHashSet<FunctionId>,
}

#[derive(Default)]
pub struct Partition {
    pub functions: Vec<FunctionId>,
    /// Functions of other partitions, whose bodies are here only to be inlined.
    pub imports: Vec<FunctionId>,
    pub globals: Vec<GlobalId>,
    /// Whether it gets the quick pipeline in place of the level's.
    pub is_quick: bool,
}

/// Who needs to see a function or a global.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    OwnPartition,
    OtherPartitions,
    /// The program never calls the function, but a reader of the output will look for it.
    Reader,
}

impl Partitioning {
    pub(super) fn whole(program: &Program) -> Partitioning {
        let whole = Partition { functions: program.code.function_ids(), ..Partition::default() };
        Partitioning::new(program, &CallGraph::of(&program.code), vec![whole], false)
    }

    /// Fills partitions up to `limit`, in the order of the source, so that neighbours stay together.
    pub(super) fn of_large(
        program: &Program,
        peaks: &Frequencies,
        limit: Cost,
        goal: Goal,
    ) -> Partitioning {
        let (code, graph) = (&program.code, &CallGraph::of(&program.code));
        let mut order = code.function_ids();
        order.sort_by_key(|&id| (id != program.entry.function(), code.functions[id].span.start));
        let optimized = worth_optimizing(&order, graph, peaks);

        let mut partitions: Vec<Partition> = Vec::new();
        // An optimized and a quick partition are open at a time, each with its index and its cost.
        let mut open = [None, None];
        for id in order {
            let is_quick = goal == Goal::Optimized && !optimized.contains(&id);
            let filling = &mut open[usize::from(is_quick)];
            filling.take_if(|&mut (_, filled)| filled + graph[id].cost > limit);
            let (index, filled) = filling.get_or_insert_with(|| {
                partitions.push(Partition { is_quick, ..Partition::default() });
                (partitions.len() - 1, 0)
            });
            *filled += graph[id].cost;
            partitions[*index].functions.push(id);
        }
        for partition in partitions.iter_mut().filter(|it| goal == Goal::Optimized && !it.is_quick)
        {
            partition.imports = worth_importing(code, graph, &partition.functions, limit);
        }
        Partitioning::new(program, graph, partitions, true)
    }

    /// Gives each global to the first partition that uses it, and finds who must see what.
    fn new(
        program: &Program,
        graph: &CallGraph,
        mut partitions: Vec<Partition>,
        is_large: bool,
    ) -> Partitioning {
        let depths = call_depths(graph, program.entry.function());
        let visibility = |id| match depths.get(id) {
            Some(_) => (id, Visibility::OwnPartition),
            None => (id, Visibility::Reader),
        };
        let mut functions = ArenaMap::from_iter(graph.bottom_up().map(visibility));
        let (mut globals, mut homes) = (ArenaMap::default(), ArenaMap::default());
        for (index, partition) in partitions.iter().enumerate() {
            let own = FxHashSet::from_iter(&partition.functions);
            for &id in partition.functions.iter().chain(&partition.imports) {
                let summary = &graph[id];
                for callee in summary.callees().filter(|callee| !own.contains(callee)) {
                    functions[callee] = Visibility::OtherPartitions;
                }
                for global in summary.own_effects.globals() {
                    if *homes.entry(global).or_insert(index) != index {
                        globals.insert(global, Visibility::OtherPartitions);
                    }
                }
            }
        }
        // One that is neither used nor in the source any more has been made a local.
        let is_needed =
            |&(id, it): &(GlobalId, &Variable)| it.span.is_some() || homes.contains_idx(id);
        for (global, _) in program.code.globals.iter().filter(is_needed) {
            globals.entry(global).or_insert(Visibility::OwnPartition);
            partitions[homes.get(global).copied().unwrap_or(0)].globals.push(global);
        }
        let ends_a_chain = |depth: u32| depth > 0 && depth.is_multiple_of(MAX_INLINED_CHAIN);
        let never_inlined = depths.iter().filter(|&(_, &it)| ends_a_chain(it)).map(|(id, _)| id);
        let never_inlined = never_inlined.collect();
        Partitioning { is_large, partitions, functions, globals, never_inlined }
    }

    /// The program as `--emit=core` shows it.
    pub fn print(&self, program: &Program) -> String {
        let mut printer = Printer::new(&program.code, &program.entry);
        for (number, Partition { functions, imports, globals, is_quick }) in
            (1..).zip(&self.partitions)
        {
            let quick = if *is_quick { " quick" } else { "" };
            let heading = self.is_large.then(|| format!("partition {number}{quick}"));
            printer.add(heading, globals, imports, functions);
        }
        printer.finish()
    }
}

/// The hot functions, from the hottest down to where the budget ends.
fn worth_optimizing(
    functions: &[FunctionId],
    graph: &CallGraph,
    peaks: &Frequencies,
) -> FxHashSet<FunctionId> {
    let mut hot = Vec::from_iter(functions.iter().copied().filter(|&id| !peaks[id].is_cold()));
    hot.sort_by_key(|&id| Reverse(peaks[id]));
    let mut spent = 0;
    let is_affordable = |&id: &FunctionId| {
        spent += graph[id].cost;
        spent <= MAX_OPTIMIZED
    };
    hot.into_iter().take_while(is_affordable).collect()
}

/// The small functions that `own` calls, the nearest first, until they cost `budget`.
fn worth_importing(
    code: &Code,
    graph: &CallGraph,
    own: &[FunctionId],
    mut budget: Cost,
) -> Vec<FunctionId> {
    let mut seen = FxHashSet::from_iter(own.iter().copied());
    let mut callers = own.to_vec();
    let mut next = 0;
    while let Some(&caller) = callers.get(next) {
        next += 1;
        for callee in graph[caller].callees() {
            let (function, cost) = (&code.functions[callee], graph[callee].cost);
            let is_inlinable = function.frame == Frame::None && function.role != Role::TopLevel;
            if is_inlinable && cost <= MAX_IMPORTED.min(budget) && seen.insert(callee) {
                budget -= cost;
                callers.push(callee);
            }
        }
    }
    callers.split_off(own.len())
}

/// The least number of calls from `entry` to each function that it reaches, by breadth-first search.
fn call_depths(graph: &CallGraph, entry: FunctionId) -> ArenaMap<FunctionId, u32> {
    let mut depths = ArenaMap::default();
    let mut pending = std::collections::VecDeque::from([(entry, 0)]);
    while let Some((function, depth)) = pending.pop_front() {
        if !depths.contains_idx(function) {
            depths.insert(function, depth);
            pending.extend(graph[function].callees().map(|callee| (callee, depth + 1)));
        }
    }
    depths
}
