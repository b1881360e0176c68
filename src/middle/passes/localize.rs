//! Turns a global into locals if no function ever reads what another has left in it.
//!
//! Course programs declare every variable at the top, counters included, and most are used by one
//! routine or are set before each use. As locals they live in registers, and the stores that nobody
//! reads are gone.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

use super::Context;
use crate::middle::analysis::values::Origin;
use crate::middle::core_tree::{GlobalId, Op, Slot};

pub const SUMMARY: &str = "turned globals into locals";

pub fn run(context: &mut Context) -> bool {
    if context.code.globals.is_empty() {
        return false;
    }
    let (ranges, calls) = (context.ranges(), context.calls());
    let (graph, code) = (&ranges.graph, &mut *context.code);
    let (followed, others): (Vec<_>, Vec<_>) =
        code.function_ids().into_iter().partition(|&id| graph.functions[id].is_followed);

    let mut is_shared = ArenaMap::<GlobalId, ()>::default();
    let nodes = followed.iter().flat_map(|&id| code.descendants(code.functions[id].body));
    for (value, ()) in
        graph.values_read(nodes.filter(|&it| matches!(code.op(it), Op::Load(_)))).iter()
    {
        if let Origin::Inherited(global) = *graph.origin(value) {
            is_shared.insert(global, ());
        }
    }
    let own_effects = others.iter().map(|&id| &calls[id].own_effects);
    for slot in own_effects.flat_map(|it| it.reads.iter().chain(it.writes.iter())) {
        if let Slot::Global(global) = slot {
            is_shared.insert(global, ());
        }
    }

    let mut moved = Vec::new();
    for function in followed {
        let mut locals = FxHashMap::default();
        for node in code.find(code.functions[function].body, |op| op.slot().is_some()) {
            if let Some(slot) = code.nodes[node].op.slot_mut()
                && let Slot::Global(global) = *slot
                && !is_shared.contains_idx(global)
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
