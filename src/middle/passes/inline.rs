//! Inlining of small functions, where they are called often.
//!
//! LLVM would inline them too, but only after tinyc's passes. Here each copy gets the ranges of its
//! own arguments: `random(6)` lies in `0..5`, whatever other calls there are. And a helper's checks
//! come to lie within the caller's loop, where `bounds` can take them out.
//!
//! ```text
//! (call cell i j)    becomes    (inlined cell (begin (set r i) (set c j) (element @grid r c)))
//! ```

use la_arena::ArenaMap;

use super::Context;
use crate::middle::analysis::call_graph::Call;
use crate::middle::analysis::cost::{self, Cost, MAX_INLINED, MAX_INLINED_GROWTH};
use crate::middle::analysis::values::Callers;
use crate::middle::core_tree::{Code, FunctionId, Inlining, NodeId, Op, Role, Slot, Variable};

pub const SUMMARY: &str = "inlined small functions";

pub fn run(context: &mut Context) -> bool {
    let (graph, frequencies) = (context.calls(), context.frequencies());
    let mut calls_left = ArenaMap::<FunctionId, usize>::default();
    for call in graph.bottom_up().flat_map(|id| &graph[id].calls) {
        *calls_left.entry(call.callee).or_default() += 1;
    }
    let mut costs = ArenaMap::<FunctionId, Cost>::default();
    let (mut budget, mut has_changed) = (MAX_INLINED_GROWTH, false);
    for caller in graph.bottom_up() {
        // Arguments first, so that no call has moved by the time it is reached.
        for &Call { node, callee, loop_depth } in graph[caller].calls.iter().rev() {
            let is_hot = !frequencies[caller].in_loops(loop_depth).is_cold();
            let Some(&cost) = costs.get(callee).filter(|&&cost| is_hot && cost <= budget) else {
                continue;
            };
            (budget, has_changed) = (budget - cost, true);
            inline(context.code, caller, node);
            let [inner, outer] = [callee, caller].map(|it| &context.code.functions[it].name);
            let message = format!("`{inner}` inlined into `{outer}`");
            context.passed(caller, node, message);
            calls_left[callee] -= 1;
            if calls_left[callee] == 0 && context.callers == Callers::Program {
                budget += cost;
                let function = &mut context.code.functions[callee];
                function.role = Role::Absorbed;
                context.code.nodes[function.body].op = Op::Constant(0);
            } else {
                // The copy has made its calls once more.
                for inner in context.code.descendants(context.code.functions[callee].body) {
                    if let Op::Call(inner, _) = *context.code.op(inner) {
                        calls_left[inner] += 1;
                    }
                }
            }
        }
        let (code, body) = (&*context.code, context.code.functions[caller].body);
        if code.functions[caller].role == Role::Defined && !graph[caller].is_recursive {
            // A loop outweighs its call. A copy pays only if the caller's ranges may remove its checks.
            let has_checks = || code.contains(body, |op| matches!(op, Op::Within { .. }));
            let is_worth_it = |_: &Cost| !code.contains(body, Op::is_loop) || has_checks();
            let cost = cost::within(code, body, MAX_INLINED).filter(is_worth_it);
            costs.extend(cost.map(|cost| (caller, cost)));
        }
    }
    has_changed
}

fn inline(code: &mut Code, caller: FunctionId, call: NodeId) {
    let Op::Call(function, arguments) = code.op(call).clone() else { unreachable!("it is a call") };
    let callee = code.functions[function].clone();
    let first_local = code.functions[caller].locals.len() as u32;
    let locals = callee.locals.iter().map(|local| Variable { span: None, ..local.clone() });
    code.functions[caller].locals.extend(locals);

    let body = code.copy(callee.body);
    for node in Vec::from_iter(code.descendants(body)) {
        let op = &mut code.nodes[node].op;
        if let Op::Inlined(inner, _) = op {
            inner.first_local += first_local;
        } else if let Some(Slot::Local(index)) = op.slot_mut() {
            *index += first_local;
        }
    }
    let needs_zero = code.needs_initial_value(&callee);
    let mut b = code.at_node(call);
    let mut steps = Vec::new();
    for (index, needs_zero) in needs_zero.into_iter().enumerate() {
        let start = arguments.get(index).copied().or_else(|| needs_zero.then(|| b.node(0)));
        steps.extend(start.map(|start| b.store(Slot::Local(first_local + index as u32), start)));
    }
    steps.push(b.node(Op::Inlined(Inlining { function, first_local }, body)));
    steps.extend(callee.result.is_none().then(|| b.node(0)));
    code.replace_by_steps(call, steps);
}
