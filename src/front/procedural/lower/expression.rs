//! Lowering of expressions, and of the places that they read.

use super::{Lowering, local};
use crate::base::runtime::TOO_DEEP;
use crate::base::source::Span;
use crate::front::procedural::runtime_messages;
use crate::front::procedural::typed::{Bounds, Call, Expr, ExprKind, Operation, Operator, Place};
use crate::middle::core_tree::{
    Arithmetic, Division, GlobalId, Logic, NodeId, OnOverflow, Op, Reading, Slot,
};
use crate::semantics::options::Overflow;

/// Chains of operations may make the core tree this deep. Longer ones keep a running total.
const MAX_CHAIN_DEPTH: usize = 32;

/// A place whose indices have been lowered, with their checks.
pub enum Location {
    Variable(Slot),
    Element(GlobalId, Vec<NodeId>),
}

impl Location {
    pub fn load(self) -> Op {
        match self {
            Location::Variable(slot) => Op::Load(slot),
            Location::Element(array, indices) => Op::LoadElement(array, indices.into()),
        }
    }

    pub fn store(self, value: NodeId) -> Op {
        match self {
            Location::Variable(slot) => Op::Store(slot, value),
            Location::Element(array, indices) => {
                Op::StoreElement(array, [indices, vec![value]].concat().into())
            }
        }
    }
}

impl Lowering<'_> {
    pub(super) fn expression(&mut self, &Expr { ref kind, ty, span }: &Expr) -> NodeId {
        let op = match kind {
            // The number may stand for a name or a character, which is what the views should show.
            &ExprKind::Constant(value) => {
                let constant = self.constant(value, span);
                return self.code.expansion(constant);
            }
            ExprKind::Load(place) => self.location(place).load(),
            ExprKind::Call(call) => return self.call(call),
            ExprKind::Read => Op::Input(Reading::Integer, self.site(span)),
            ExprKind::Eof => Op::Input(Reading::AtEnd, self.site(span)),
            ExprKind::Negate(operand) => {
                let operands = [self.constant(0, span), self.expression(operand)];
                self.arithmetic(Arithmetic::Subtract, operands, span)
            }
            ExprKind::Not(operand) => Op::Not(self.expression(operand)),
            ExprKind::Chain(first, operations) => return self.chain(first, operations, span),
            ExprKind::Ord(operand) => {
                let value = self.expression(operand);
                self.code.nodes[value].span = span;
                return value;
            }
            ExprKind::Convert(conversion, operand) => {
                let mut value = self.expression(operand);
                if conversion.step() != 0 {
                    value = self.code.at(span).wrapping(Arithmetic::Add, value, conversion.step());
                }
                let bounds = ty.bounds(&self.program.enumerations);
                let message =
                    runtime_messages::conversion_out_of_range(self.program, *conversion, ty);
                self.within(value, bounds, &message, span)
            }
        };
        self.code.source_node(op, span)
    }

    pub(super) fn location(&mut self, place: &Place) -> Location {
        match *place {
            Place::Global(id) => Location::Variable(Slot::Global(self.globals[id])),
            Place::Local(id) => Location::Variable(local(id)),
            Place::Element(id, ref indices) => {
                let array = &self.program.arrays[id];
                let checked = indices.iter().enumerate().map(|(dimension, index)| {
                    let value = self.expression(index);
                    let message =
                        runtime_messages::index_out_of_range(self.program, array, dimension);
                    let bounds = array.dimensions[dimension].bounds;
                    let check = self.within(value, bounds, &message, index.span);
                    self.code.node(check, index.span)
                });
                let checked = checked.collect();
                Location::Element(self.arrays[id], checked)
            }
        }
    }

    pub(super) fn call(&mut self, call: &Call) -> NodeId {
        let arguments = call.arguments.iter().map(|argument| self.expression(argument)).collect();
        let node =
            self.code.source_node(Op::Call(self.routines[call.routine], arguments), call.span);
        let too_deep = self.failure(TOO_DEEP, call.span);
        self.calls.insert(node, too_deep);
        node
    }

    fn chain(&mut self, first: &Expr, operations: &[Operation], span: Span) -> NodeId {
        let added_depth = operations.len() - 1;
        if self.body.chain_depth + added_depth > MAX_CHAIN_DEPTH {
            return self.running_total(first, operations, span);
        }
        self.body.chain_depth += added_depth;
        let result = operations.iter().fold(self.expression(first), |left, operation| {
            let op = self.operation(left, operation);
            self.code.source_node(op, span.to(operation.operand.span))
        });
        self.body.chain_depth -= added_depth;
        self.code.nodes[result].span = span;
        result
    }

    /// Lowers a chain to `total := first; total := total + operand; …`. One local serves every
    /// chain, even one within an operand, because the total is loaded before that is evaluated.
    fn running_total(&mut self, first: &Expr, operations: &[Operation], span: Span) -> NodeId {
        let total = self.temporary("total", 0);
        let first = self.expression(first);
        let mut steps = vec![self.code.node(Op::Store(total, first), span)];
        for operation in operations {
            let left = self.code.node(Op::Load(total), operation.span);
            let op = self.operation(left, operation);
            let value = self.code.node(op, operation.span);
            steps.push(self.code.node(Op::Store(total, value), operation.span));
        }
        self.expansion(steps, span)
    }

    fn operation(&mut self, left: NodeId, operation: &Operation) -> Op {
        let Operation { operator, ref operand, span } = *operation;
        let operands = [left, self.expression(operand)];
        match operator {
            Operator::Arithmetic(operator) => self.arithmetic(operator, operands, span),
            Operator::Division(result) => self.divide(result, operands, span),
            Operator::Power => self.power(operands, span),
            Operator::And => Op::Logic(Logic::BitAnd, operands),
            Operator::Or => Op::Logic(Logic::BitOr, operands),
            Operator::Comparison(comparison) => Op::Compare(comparison, operands),
        }
    }

    /// An operation that wraps on overflow, or else fails at `span`.
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: [NodeId; 2],
        span: Span,
    ) -> Op {
        let on_overflow = match self.options.overflow() {
            Overflow::Wrap => OnOverflow::Wrap,
            Overflow::Trap | Overflow::TrapAt32Bits => {
                OnOverflow::Fail(self.failure(&Overflow::message(self.sources, span), span))
            }
        };
        Op::Arithmetic(operator, on_overflow, operands)
    }

    fn divide(&mut self, result: Division, operands: [NodeId; 2], span: Span) -> Op {
        let by_zero = self.failure(runtime_messages::DIVISION_BY_ZERO, span);
        let overflow = match result {
            Division::Quotient => OnOverflow::Fail(
                self.code.failure(runtime_messages::QUOTIENT_OVERFLOW, by_zero.site),
            ),
            Division::Remainder => OnOverflow::Wrap,
        };
        Op::Divide { result, operands, by_zero, overflow }
    }

    fn within(&mut self, value: NodeId, bounds: Bounds, message: &str, span: Span) -> Op {
        Op::Within {
            value,
            bounds: [bounds.low, bounds.high],
            failure: self.failure(message, span),
        }
    }

    pub(super) fn constant(&mut self, value: i64, span: Span) -> NodeId {
        self.code.node(Op::Constant(value), span)
    }
}
