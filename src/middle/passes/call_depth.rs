//! Makes the limit on the depth of calls explicit. Lowering ends with this pass.
//!
//! The depth that is left travels in a hidden last parameter, so the limit is the same whatever the
//! optimizer does:
//!
//! ```text
//! (call f n)    becomes    (call f n (require (- depth 1) "recursion too deep"))
//! ```
//!
//! The caller checks, so that a base case needs neither the check nor a stack frame. A call that
//! cannot pass the limit is not checked, and most functions outside recursion get no parameter.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::middle::analysis::call_graph::{Call, CallGraph};
use crate::middle::core_tree::{Arithmetic, Code, Failure, FunctionId, NodeId, Op, Slot, Variable};

/// The calls that use up a level, each with its error. Calls of built-in functions use none.
pub type CountedCalls = FxHashMap<NodeId, Failure>;

/// Returns how deep the calls from `entry` can nest, which is at most `max_depth`.
pub fn run(code: &mut Code, entry: FunctionId, counted: &CountedCalls, max_depth: u32) -> u32 {
    if counted.is_empty() {
        return 0;
    }
    let graph = CallGraph::of(code);
    let depths = greatest_depths(&graph, counted);
    let check =
        |caller, call: &Call| counted.get(&call.node).filter(|_| depths[caller] >= max_depth);

    let mut takers = FxHashSet::default();
    for caller in graph.bottom_up() {
        let checked = graph[caller].calls.iter().filter(|call| check(caller, call).is_some());
        takers.extend(checked.map(|call| call.callee));
    }
    // A function needs the depth if a callee does.
    for component in graph.components().filter(|&it| it != [entry]) {
        let callees = component.iter().flat_map(|&id| graph[id].callees());
        if callees.into_iter().any(|callee| takers.contains(&callee)) {
            takers.extend(component);
        }
    }

    for caller in graph.bottom_up() {
        let own = takers.contains(&caller).then(|| add_parameter(code, caller));
        for call in graph[caller].calls.iter().filter(|call| takers.contains(&call.callee)) {
            let mut b = code.at_node(call.node);
            // The parameter counts the callee's own level too, so it is never 0.
            let depth = match (own, counted.contains_key(&call.node)) {
                (Some(own), true) => b.wrapping(Arithmetic::Subtract, own, 1),
                (Some(own), false) => b.node(own),
                (None, true) => b.node(i64::from(max_depth)),
                (None, false) => b.wrapping(Arithmetic::Add, i64::from(max_depth), 1),
            };
            // As the last argument, the check comes after the effects of the others.
            let depth = check(caller, call).map_or(depth, |&it| b.node(Op::Require(depth, it)));
            let arguments = [code.op(call.node).operands(), &[depth]].concat();
            code.nodes[call.node].op = Op::Call(call.callee, arguments.into());
        }
    }
    depths.values().fold(0, |deepest, &depth| deepest.max(depth)).min(max_depth)
}

/// The greatest depth at which each function can run. With recursion there is no bound.
fn greatest_depths(graph: &CallGraph, counted: &CountedCalls) -> ArenaMap<FunctionId, u32> {
    let start = |id| (id, if graph[id].is_recursive { u32::MAX } else { 0 });
    let mut depths = ArenaMap::from_iter(graph.top_down().map(start));
    for caller in graph.top_down() {
        for call in &graph[caller].calls {
            let depth = depths[caller].saturating_add(counted.contains_key(&call.node).into());
            depths[call.callee] = depths[call.callee].max(depth);
        }
    }
    depths
}

fn add_parameter(code: &mut Code, id: FunctionId) -> Slot {
    let function = &mut code.functions[id];
    let position = function.parameters as u32;
    function.locals.insert(function.parameters, Variable::hidden("depth"));
    function.parameters += 1;
    function.takes_depth = true;
    // The other locals move up by one.
    for node in code.find(code.functions[id].body, |op| op.slot().is_some()) {
        if let Some(Slot::Local(index)) = code.nodes[node].op.slot_mut() {
            *index += u32::from(*index >= position);
        }
    }
    Slot::Local(position)
}
