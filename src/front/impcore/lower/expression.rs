//! Lowering of every kind of expression except calls.

use super::Lowering;
use crate::front::common::names::Name;
use crate::front::impcore::ast::{Expr, ExprId, ExprKind, Scope, Variable};
use crate::front::impcore::binding::Existence;
use crate::front::impcore::runtime_messages;
use crate::middle::core_tree::{NodeId, Op, Slot};

impl Lowering<'_> {
    pub fn expression(&mut self, id: ExprId) -> NodeId {
        let Expr { ref kind, span } = self.program.syntax.expressions[id];
        let op = match *kind {
            ExprKind::Literal(value) => Op::Constant(value.into()),
            ExprKind::Variable(used) => {
                let load = self.access(id, used, None);
                return self.code.expansion(load);
            }
            ExprKind::Set(target, value) => {
                let value = self.expression(value);
                let store = self.access(id, target, Some(value));
                return self.code.expansion(store);
            }
            ExprKind::If(operands) => Op::If(operands.map(|id| self.expression(id))),
            ExprKind::While(operands) => Op::While(operands.map(|id| self.expression(id))),
            ExprKind::Begin(_) => Op::Sequence(self.operands(id).into()),
            ExprKind::Apply(function, _) => {
                let call = self.call(id, function.name);
                return self.code.expansion(call);
            }
        };
        self.code.source_node(op, span)
    }

    pub fn operands(&mut self, id: ExprId) -> Vec<NodeId> {
        let operands = self.program.syntax.expressions[id].kind.operands();
        operands.iter().map(|&operand| self.expression(operand)).collect()
    }

    /// Reads a variable, or writes `value` to it.
    fn access(&mut self, id: ExprId, used: Variable, value: Option<NodeId>) -> NodeId {
        let syntax = &self.program.syntax;
        let span = syntax.expressions[id].span;
        let unbound = || runtime_messages::unbound(syntax, id);
        let access = |slot| value.map_or(Op::Load(slot), |value| Op::Store(slot, value));
        if let Scope::Formal(index) = used.scope {
            return self.code.node(access(Slot::Local(index)), span);
        }
        match self.program.bindings.global(used.name, self.period) {
            Existence::Never => self.fail(Vec::from_iter(value), &unbound(), span),
            Existence::Always => {
                let slot = self.global(used.name, None);
                self.code.node(access(slot), span)
            }
            Existence::Maybe => {
                let (slot, flag) = (self.global(used.name, None), self.flag(used.name));
                let load = self.code.node(Op::Load(slot), span);
                let checked = self.guarded(flag, load, &unbound(), span);
                let Some(value) = value else { return checked };
                // Storing before the check does no harm: nothing can read an undefined global.
                let store = self.code.node(Op::Store(slot, value), span);
                self.code.node(Op::Sequence([store, checked].into()), span)
            }
        }
    }

    fn flag(&mut self, global: Name) -> Slot {
        if !self.flags.contains_key(&global) {
            let flag = self.hidden_global(global, "defined");
            self.flags.insert(global, flag);
        }
        self.flags[&global]
    }
}
