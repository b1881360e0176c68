//! Register promotion: keeps the globals that a loop changes in locals while it runs.
//!
//! LLVM does so only if every iteration stores to the global, since in C another thread might be
//! using it. Our programs have no threads. Afterwards `if a[i] > best then best := a[i]` needs no
//! memory and no branch, and can be vectorized:
//!
//! ```text
//! (while … (set @best …))    becomes    (set best @best) (while … (set best …)) (set @best best)
//! ```

use rustc_hash::FxHashMap;

use super::Context;
use crate::middle::analysis::call_graph::CallGraph;
use crate::middle::analysis::cost::{self, MAX_TUNED_LOOP};
use crate::middle::analysis::effects::Effects;
use crate::middle::core_tree::{Code, Entry, GlobalId, NodeId, Op, Slot, Variable};

pub const SUMMARY: &str = "kept globals in locals";

pub fn run(context: &mut Context) -> bool {
    if context.code.globals.is_empty() {
        return false;
    }
    let (graph, Context { code, entry, .. }) = (context.calls(), context);
    let mut has_changed = false;
    for function in code.function_ids() {
        let mut locals = FxHashMap::default();
        // A jump out of a loop would skip the stores after it, so its block serves as the region.
        let is_region = |op: &Op| op.is_loop() || matches!(op, Op::Block(..));
        // Outer regions come first, and leave to the inner ones what they cannot take.
        for region in code.find(code.functions[function].body, is_region) {
            let pairs = promotable(code, entry, &graph, region).into_iter().map(|global| {
                let copy = || Variable { span: None, ..code.globals[global].clone() };
                let add = || code.functions[function].add_local(copy());
                (Slot::Global(global), *locals.entry(global).or_insert_with(add))
            });
            let pairs = Vec::from_iter(pairs);
            if !pairs.is_empty() {
                promote(code, region, &pairs);
                has_changed = true;
            }
        }
    }
    has_changed
}

/// The globals that `region` changes, and that nothing else can look at while it runs.
fn promotable(code: &Code, entry: &Entry, graph: &CallGraph, region: NodeId) -> Vec<GlobalId> {
    if cost::within(code, region, MAX_TUNED_LOOP).is_none()
        || !code.contains(region, Op::is_loop)
        || !code.outward_jumps(region).is_empty()
    {
        return Vec::new();
    }
    let (own, calls) = (Effects::of(code, region), graph.effects_of_calls(code, region));
    // A script goes on after an error, and would find old values in its globals.
    if matches!(entry, Entry::Script(_)) && (own.may_fail || calls.may_fail) {
        return Vec::new();
    }
    let scalars = own.writes.globals().filter(|&it| !code.globals[it].is_array());
    scalars.filter(|&it| !calls.uses(Slot::Global(it))).collect()
}

/// Each pair is a global and its local.
fn promote(code: &mut Code, region: NodeId, pairs: &[(Slot, Slot)]) {
    for node in code.find(region, |op| op.slot().is_some()) {
        if let Some(slot) = code.nodes[node].op.slot_mut()
            && let Some(&(_, local)) = pairs.iter().find(|(global, _)| global == slot)
        {
            *slot = local;
        }
    }
    let mut b = code.around(region);
    let mut steps = Vec::from_iter(pairs.iter().map(|&(global, local)| b.store(local, global)));
    steps.push(b.code.take(region));
    steps.extend(pairs.iter().map(|&(global, local)| b.store(global, local)));
    // The value that the region had.
    steps.push(b.node(0));
    code.replace_by_steps(region, steps);
}
