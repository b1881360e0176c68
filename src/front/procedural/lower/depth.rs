//! Once all the calls are known, those that may nest too deep are made to count their depth.

use la_arena::Idx;

use super::Lowering;
use crate::base::runtime::TOO_DEEP;
use crate::base::source::Span;
use crate::front::common::depth::{CallGraph, Plan, node};
use crate::front::procedural::typed::Routine;
use crate::middle::core_tree::{Arithmetic, FunctionId, NodeId, OnOverflow, Op, Slot, Variable};

pub struct Call {
    pub node: NodeId,
    /// This is `None` for a call in the program's own block.
    pub caller: Option<Idx<Routine>>,
    pub callee: Idx<Routine>,
    pub span: Span,
}

impl Lowering<'_> {
    /// Adds the parameters, arguments and checks, and says how deep calls can then nest.
    pub(super) fn count_depth(&mut self) -> u32 {
        let mut graph = CallGraph::new();
        for _ in self.routines.values() {
            graph.add_node(1);
        }
        let edges = self.calls.iter().filter_map(|it| Some((node(it.caller?), node(it.callee))));
        graph.extend_with_edges(edges);
        let plan = Plan::new(&graph, self.options.max_depth);

        for (id, _) in self.program.routines.iter().filter(|&(id, _)| plan.is_passed(id)) {
            self.add_parameter(self.routines[id]);
        }
        for call in std::mem::take(&mut self.calls).iter().filter(|it| plan.is_passed(it.callee)) {
            self.add_argument(call, &plan);
        }
        plan.deepest
    }

    /// The new parameter comes after the others, so the remaining locals move up by one.
    fn add_parameter(&mut self, id: FunctionId) {
        let function = &mut self.code.functions[id];
        let position = function.parameters;
        function.locals.insert(position, Variable::hidden("depth"));
        function.parameters += 1;
        function.takes_depth = true;
        let body = function.body;
        for node in self.code.descendants(body).collect::<Vec<_>>() {
            if let Some(Slot::Local(number)) = self.code.nodes[node].op.slot_mut()
                && *number as usize >= position
            {
                *number += 1;
            }
        }
    }

    /// The check is part of the last argument, so it comes after the effects of the others.
    fn add_argument(&mut self, call: &Call, plan: &Plan) {
        let span = call.span;
        let mut depth = match call.caller {
            None => self.constant(self.options.max_depth.into(), span),
            Some(caller) => {
                let own = Slot::Local(self.program.routines[caller].parameter_count as u32);
                let operands = [self.code.node(Op::Load(own), span), self.constant(1, span)];
                self.code
                    .node(Op::Arithmetic(Arithmetic::Subtract, OnOverflow::Wrap, operands), span)
            }
        };
        if plan.is_checked(call.callee) && (call.caller.is_some() || plan.allows_no_calls) {
            // The error names the routine that holds the call.
            self.body.routine = call.caller;
            let failure = self.failure(TOO_DEEP, span);
            depth = self.code.node(Op::Require(depth, failure), span);
        }
        if let Op::Call(_, arguments) = &mut self.code.nodes[call.node].op {
            *arguments = arguments.iter().copied().chain([depth]).collect();
        }
    }
}
