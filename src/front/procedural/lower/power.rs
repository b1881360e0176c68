//! `**` becomes a call of a function that squares and multiplies:
//!
//! ```text
//! result := 1
//! while exponent do
//!     if exponent mod 2 then result := result * base
//!     exponent := exponent / 2
//!     if exponent then base := base * base
//! ```
//!
//! The base is squared only if the square is needed, so only a result that overflows can trap. Each
//! `**` has a function of its own, whose errors are placed there. LLVM always inlines it.

use super::Lowering;
use crate::base::source::Span;
use crate::front::procedural::runtime_messages;
use crate::middle::core_tree::{
    Arithmetic, Division, NodeId, OnOverflow, Op, Role, Slot, Variable,
};

const BASE: Slot = Slot::Local(0);
const EXPONENT: Slot = Slot::Local(1);

impl Lowering<'_> {
    pub(super) fn power(&mut self, [base, exponent]: [NodeId; 2], span: Span) -> Op {
        let parameters = ["base", "exponent"].map(Variable::hidden).into();
        let function = self.code.declare("power", span, Role::Library, parameters);
        let result = self.code.functions[function].add_local(Variable::hidden("result"));

        let is_odd = self.divide_exponent(Division::Remainder, span);
        let half = self.divide_exponent(Division::Quotient, span);
        let halve = self.code.node(Op::Store(EXPONENT, half), span);
        let turn = [self.multiply_if(is_odd, result, span), self.multiply_if(halve, BASE, span)];
        let turns =
            [Op::Load(EXPONENT), Op::Sequence(turn.into())].map(|op| self.code.node(op, span));
        let steps = [Op::Store(result, self.constant(1, span)), Op::While(turns), Op::Load(result)];
        let steps = steps.map(|op| self.code.node(op, span));
        self.code.functions[function].body = self.code.node(Op::Sequence(steps.into()), span);

        let failure = self.failure(runtime_messages::NEGATIVE_EXPONENT, span);
        let exponent = Op::Within { value: exponent, bounds: [0, i64::MAX], failure };
        Op::Call(function, [base, self.code.node(exponent, span)].into())
    }

    fn divide_exponent(&mut self, result: Division, span: Span) -> NodeId {
        let operands = [self.code.node(Op::Load(EXPONENT), span), self.constant(2, span)];
        let by_zero = self.failure(runtime_messages::DIVISION_BY_ZERO, span);
        self.code.node(Op::Divide { result, operands, by_zero, overflow: OnOverflow::Wrap }, span)
    }

    /// Multiplies `slot` by the base if the condition holds.
    fn multiply_if(&mut self, condition: NodeId, slot: Slot, span: Span) -> NodeId {
        let operands = [slot, BASE].map(|slot| self.code.node(Op::Load(slot), span));
        let product = self.arithmetic(Arithmetic::Multiply, operands, span);
        let product = self.code.node(product, span);
        let [then, otherwise] =
            [Op::Store(slot, product), Op::Constant(0)].map(|op| self.code.node(op, span));
        self.code.node(Op::If([condition, then, otherwise]), span)
    }
}
