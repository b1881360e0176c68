//! An upper bound on the stack that one level of calls needs, whatever the optimizer does.

use la_arena::ArenaMap;

use super::call_graph::CallGraph;
use crate::middle::core_tree::{Code, Function, FunctionId, Program, Role};

/// A frame holds at most a spilled value for each node and variable. The margin is for callees that
/// get inlined.
const BYTES_PER_VALUE: usize = 16;
/// The return address and the saved registers.
const BYTES_PER_FRAME: usize = 256;
/// A call that looks its function up passes through a dispatcher, which has a frame too.
const FRAMES_PER_LEVEL: usize = 2;

pub fn bytes_per_level(Program { code, entry }: &Program, max_depth: u32) -> usize {
    let graph = CallGraph::of(code);
    let mut known = ArenaMap::default();
    let mut bytes = |id| frame_bytes(code, &graph, id, &mut known);
    let is_routine = |it: &Function| it.role == Role::Defined && !it.is_outlined();
    let routines = graph.bottom_up().filter(|&id| is_routine(&code.functions[id]));
    let largest = routines.map(&mut bytes).max().unwrap_or(0);
    // The top level is on the stack only once, so each level bears a share of it.
    FRAMES_PER_LEVEL * largest + bytes(entry.function()).div_ceil(max_depth.max(1) as usize)
}

/// The frame of a function, with all that is inlined into it and the deepest that it outlined.
fn frame_bytes(
    code: &Code,
    graph: &CallGraph,
    id: FunctionId,
    known: &mut ArenaMap<FunctionId, usize>,
) -> usize {
    if let Some(&bytes) = known.get(id) {
        return bytes;
    }
    let function = &code.functions[id];
    let values =
        code.descendants(function.body).count() + function.locals.len() + function.shared.len();
    let (mut inlined, mut outlined) = (0, 0);
    for callee in graph[id].callees() {
        if code.functions[callee].role == Role::Library {
            inlined += frame_bytes(code, graph, callee, known);
        } else if code.functions[callee].is_outlined() {
            outlined = frame_bytes(code, graph, callee, known).max(outlined);
        }
    }
    let bytes = BYTES_PER_FRAME + BYTES_PER_VALUE * values + inlined + outlined;
    known.insert(id, bytes);
    bytes
}
