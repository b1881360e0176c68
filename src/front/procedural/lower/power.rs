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
//! The base is squared only if the square is needed, so only a result that overflows can trap.

use super::Lowering;
use crate::base::source::Span;
use crate::front::procedural::runtime_messages;
use crate::middle::core_tree::{
    Arithmetic, Division, FunctionId, NodeId, OnOverflow, Op, Role, Slot, Variable,
};
use crate::semantics::options::Overflow;

const BASE: Slot = Slot::Local(0);
const EXPONENT: Slot = Slot::Local(1);

impl Lowering<'_> {
    pub(super) fn power(&mut self, [base, exponent]: [NodeId; 2], span: Span) -> Op {
        let function = self.power.unwrap_or_else(|| self.power_function(span));
        // An overflow is reported at its own `**`, so a function that can trap is not shared.
        self.power = (self.options.overflow() == Overflow::Wrap).then_some(function);
        let failure = self.failure(runtime_messages::NEGATIVE_EXPONENT, span);
        let exponent = Op::Within { value: exponent, bounds: [0, i64::MAX], failure };
        Op::Call(function, [base, self.code.node(exponent, span)].into())
    }

    fn power_function(&mut self, span: Span) -> FunctionId {
        let parameters = ["base", "exponent"].map(Variable::hidden).into();
        let function = self.code.declare("power", span, Role::Library, parameters);
        let result = self.code.functions[function].add_local(Variable::hidden("result"));
        let [multiply, square] = [result, BASE].map(|slot| {
            let operands = [slot, BASE].map(|slot| self.code.at(span).node(slot));
            let product = self.arithmetic(Arithmetic::Multiply, operands, span);
            self.code.at(span).store(slot, product)
        });
        let by_zero = self.failure(runtime_messages::DIVISION_BY_ZERO, span);
        let mut b = self.code.at(span);
        let [is_odd, half] = [Division::Remainder, Division::Quotient].map(|result| {
            let operands = [b.node(EXPONENT), b.node(2)];
            Op::Divide { result, operands, by_zero, overflow: OnOverflow::Wrap }
        });
        let body = [
            b.if_else(is_odd, multiply, 0),
            b.store(EXPONENT, half),
            b.if_else(EXPONENT, square, 0),
        ];
        let operands = [b.node(EXPONENT), b.sequence(body)];
        let steps = [b.store(result, 1), b.node(Op::While(operands)), b.node(result)];
        self.code.functions[function].body = b.sequence(steps);
        function
    }
}
