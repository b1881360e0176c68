//! An upper bound on the stack that one level of calls needs, whatever the optimizer inlines.

use la_arena::ArenaMap;

use super::call_graph::CallGraph;
use crate::middle::core_tree::{Code, FunctionId, Program, Role};

/// A frame holds at most a spilled value for each node and variable.
const BYTES_PER_VALUE: usize = 16;
/// The return address and the saved registers.
const BYTES_PER_FRAME: usize = 256;
/// For the copies that LLVM makes as it unrolls loops.
const MARGIN: usize = 2;

pub fn bytes_per_level(Program { code, entry }: &Program, max_depth: u32) -> usize {
    let graph = CallGraph::of(code);
    // A function's frame may come to hold its whole recursion, and the longest chain of calls below.
    let mut bounds = ArenaMap::<FunctionId, usize>::default();
    for component in graph.components() {
        let (mut inlined, mut deepest) = (0, 0);
        for callee in component.iter().flat_map(|&id| graph[id].callees()) {
            let bytes = bounds.get(callee).copied().unwrap_or(0);
            // These are inlined even at `-O0`, where no two values share a slot.
            if code.functions[callee].role == Role::Library {
                inlined += bytes;
            } else {
                deepest = bytes.max(deepest);
            }
        }
        let own: usize = component.iter().map(|&id| frame_bytes(code, id)).sum();
        bounds.extend(component.iter().map(|&id| (id, own + inlined + deepest)));
    }
    let recursive = graph.bottom_up().filter(|&id| graph[id].is_recursive);
    let repeated = recursive.map(|id| bounds[id]).max().unwrap_or(0);
    // The other functions are on the stack only once, so each level bears a share of them.
    MARGIN * (repeated + bounds[entry.function()].div_ceil(max_depth.max(1) as usize))
}

fn frame_bytes(code: &Code, id: FunctionId) -> usize {
    let function = &code.functions[id];
    let values =
        code.descendants(function.body).count() + function.locals.len() + function.shared.len();
    BYTES_PER_FRAME + BYTES_PER_VALUE * values
}
