//! The call graph, its strongly connected components, and a summary of each function.
//!
//! A component is a set of functions that can all reach each other: a recursion, or else a single
//! function. The components form no cycle, so facts can flow through them in one sweep. Effects
//! flow up, from callees to callers; depths and frequencies flow down.

use la_arena::ArenaMap;

use super::cost::{self, Cost};
use super::effects::Effects;
use crate::middle::core_tree::{Code, FunctionId, NodeId, Op, Slot};

pub struct CallGraph {
    summaries: ArenaMap<FunctionId, Summary>,
    /// Callees come before their callers.
    components: Vec<Vec<FunctionId>>,
}

#[derive(Default)]
pub struct Summary {
    pub calls: Vec<Call>,
    /// The effects of the body itself, without those on its locals.
    pub own_effects: Effects,
    /// All that a call may do, down to the last callee.
    pub effects: Effects,
    pub cost: Cost,
    /// Whether the function lies on a cycle of calls.
    pub is_recursive: bool,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub node: NodeId,
    pub callee: FunctionId,
    /// The number of loops around it in the caller.
    pub loop_depth: u32,
}

impl CallGraph {
    pub fn of(code: &Code) -> CallGraph {
        let mut summaries = ArenaMap::default();
        for (id, function) in code.functions.iter() {
            let mut summary = Summary::default();
            summary.visit(code, function.body, 0);
            summary.cost = cost::of_function(code, function);
            summaries.insert(id, summary);
        }
        let components =
            super::components(code.functions.iter().map(|it| summaries[it.0].callees()));
        for component in &components {
            // The callees outside the component are done. Those inside still have no effects.
            let mut effects = Effects::default();
            for summary in component.iter().map(|&id| &summaries[id]) {
                effects.add_call(&summary.own_effects);
                summary.callees().for_each(|callee| effects.add_call(&summaries[callee].effects));
            }
            for &id in component {
                let summary = &mut summaries[id];
                summary.is_recursive = component.len() > 1 || summary.callees().any(|it| it == id);
                summary.effects = effects.clone();
            }
        }
        CallGraph { summaries, components }
    }

    /// Every function, after all its callees, except within a recursion.
    pub fn bottom_up(&self) -> impl DoubleEndedIterator<Item = FunctionId> {
        self.components.iter().flatten().copied()
    }

    pub fn top_down(&self) -> impl Iterator<Item = FunctionId> {
        self.bottom_up().rev()
    }

    pub fn components(&self) -> impl DoubleEndedIterator<Item = &[FunctionId]> {
        self.components.iter().map(Vec::as_slice)
    }

    /// What the calls in a subtree may do.
    pub fn effects_of_calls(&self, code: &Code, root: NodeId) -> Effects {
        let mut effects = Effects::default();
        for node in code.descendants(root) {
            if let Op::Call(callee, _) = *code.op(node) {
                effects.add_call(&self[callee].effects);
            }
        }
        effects
    }
}

impl std::ops::Index<FunctionId> for CallGraph {
    type Output = Summary;

    fn index(&self, function: FunctionId) -> &Summary {
        &self.summaries[function]
    }
}

impl Summary {
    pub fn callees(&self) -> impl Iterator<Item = FunctionId> {
        self.calls.iter().map(|call| call.callee)
    }

    fn visit(&mut self, code: &Code, node: NodeId, loop_depth: u32) {
        let op = code.op(node);
        if let Op::Call(callee, _) = *op {
            self.calls.push(Call { node, callee, loop_depth });
        }
        if !matches!(op.slot(), Some(Slot::Local(_) | Slot::Shared(_))) {
            self.own_effects.add(op);
        }
        for (index, &operand) in op.operands().iter().enumerate() {
            self.visit(code, operand, loop_depth + u32::from(op.repeats(index)));
        }
    }
}
