//! Turns a global into locals if no function ever reads what another has left in it.
//!
//! Course programs declare every variable at the top, counters included, and most are used by one
//! routine or are set before each use. As locals they live in registers, and the stores that nobody
//! reads are gone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::middle::analysis::values::Origin;
use crate::middle::core_tree::{Op, Slot};

pub const SUMMARY: &str = "turned globals into locals";

pub fn run(context: &mut Context) -> bool {
    if context.code.globals.is_empty() {
        return false;
    }
    let (ranges, calls) = (context.ranges(), context.calls());
    let (graph, code) = (&ranges.graph, &mut *context.code);
    let (followed, others): (Vec<_>, Vec<_>) =
        code.function_ids().into_iter().partition(|&id| graph.functions[id].is_followed);

    let nodes = followed.iter().flat_map(|&id| code.descendants(code.functions[id].body));
    let read = graph.values_read(nodes.filter(|&it| matches!(code.op(it), Op::Load(_))));
    let mut shared =
        FxHashSet::from_iter(others.iter().flat_map(|&id| calls[id].own_effects.globals()));
    for (value, ()) in read.iter() {
        if let Origin::Inherited(global) = *graph.origin(value) {
            shared.insert(global);
        }
    }

    let mut moved = Vec::new();
    for function in followed {
        let mut locals = FxHashMap::default();
        for node in code.find(code.functions[function].body, |op| op.slot().is_some()) {
            if let Some(slot) = code.nodes[node].op.slot_mut()
                && let Slot::Global(global) = *slot
                && !shared.contains(&global)
            {
                let add = || code.functions[function].add_local(code.globals[global].clone());
                *slot = *locals.entry(global).or_insert_with(add);
            }
        }
        moved.extend(locals.into_keys());
    }
    // A debugger must not find the global, which now stays 0.
    moved.iter().for_each(|&global| code.globals[global].span = None);
    !moved.is_empty()
}
