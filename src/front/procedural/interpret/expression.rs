//! These methods evaluate expressions, places and calls.

use la_arena::Idx;

use super::memory::Address;
use super::statement::Jump;
use super::{Outcome, Run, Stopped, Stuck, runtime_messages as messages};
use crate::base::runtime::TOO_DEEP;
use crate::base::source::Span;
use crate::front::procedural::typed::{Array, Call, Expr, ExprKind, Operation, Operator, Place};
use crate::middle::core_tree::{Arithmetic, Comparison, Division};
use crate::semantics::options::Overflow;

impl<'a> Run<'a> {
    /// This is inlined, so that a constant or a variable costs no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn evaluate(&mut self, expression: &'a Expr) -> Outcome<i64> {
        match &expression.kind {
            ExprKind::Constant(value) => Ok(*value),
            ExprKind::Load(place) => self.locate(place).map(|address| self.memory.load(address)),
            ExprKind::Chain(first, operations) => self.chain(first, operations),
            ExprKind::Call(call) => self.call(call),
            _ => self.evaluate_other(expression),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn locate(&mut self, place: &'a Place) -> Outcome<Address> {
        match *place {
            Place::Global(id) => Ok(self.memory.global(id)),
            Place::Local(id) => Ok(self.memory.local(id)),
            Place::Element(id, ref indices) => {
                self.offset(id, indices).map(|it| self.memory.element(id, it))
            }
        }
    }

    /// Gives a function's result, or 0 for a procedure. An error ends the whole run, so it need not
    /// restore the caller's state.
    #[inline(never)]
    pub(super) fn call(&mut self, call: &'a Call) -> Outcome<i64> {
        let routine = &self.program.routines[call.routine];
        let frame = self.memory.variables.len();
        for argument in &call.arguments {
            let value = self.evaluate(argument)?;
            self.memory.variables.push(value);
        }
        if self.depth_left == 0 || self.floor.is_reached() {
            return Err(self.fail(TOO_DEEP, None, call.span));
        }
        self.memory.variables.resize(frame + routine.locals.len(), 0);
        let caller = std::mem::replace(&mut self.memory.frame, frame);
        self.depth_left -= 1;
        if let Err(Jump::Stop) = self.statement(&routine.body) {
            self.abandoned_calls.push(call);
            return Err(Stopped);
        }
        let result = routine.result.map_or(0, |id| self.memory.load(self.memory.local(id)));
        self.depth_left += 1;
        self.memory.frame = caller;
        self.memory.variables.truncate(frame);
        Ok(result)
    }

    #[inline(never)]
    fn evaluate_other(&mut self, expression: &'a Expr) -> Outcome<i64> {
        let &Expr { ref kind, ty, span } = expression;
        let input = match kind {
            ExprKind::Read => self.host.console.scan_integer(),
            ExprKind::Eof => self.host.console.is_at_end().map(i64::from),
            ExprKind::Ord(operand) => return self.evaluate(operand),
            ExprKind::Not(operand) => return Ok(1 - self.evaluate(operand)?),
            ExprKind::Negate(operand) => {
                let value = self.evaluate(operand)?;
                return self.fit(value.overflowing_neg(), span);
            }
            &ExprKind::Convert(conversion, ref operand) => {
                let value = self.evaluate(operand)? + conversion.step();
                if ty.bounds(&self.program.enumerations).contains(value) {
                    return Ok(value);
                }
                let message = messages::conversion_out_of_range(self.program, conversion, ty);
                return Err(self.fail(&message, Some(value), span));
            }
            _ => unreachable!("`evaluate` handles the common kinds itself"),
        };
        input.map_err(|error| self.stop(Stuck::Read(error, span)))
    }

    /// Counts the elements that come before the one with these indices.
    #[inline(never)]
    fn offset(&mut self, id: Idx<Array>, indices: &'a [Expr]) -> Outcome<usize> {
        let array = &self.program.arrays[id];
        let mut offset = 0;
        for (at, (index, dimension)) in indices.iter().zip(&array.dimensions).enumerate() {
            let value = self.evaluate(index)?;
            let bounds = dimension.bounds;
            if !bounds.contains(value) {
                let message = messages::index_out_of_range(self.program, array, at);
                return Err(self.fail(&message, Some(value), index.span));
            }
            offset = offset * (bounds.high - bounds.low + 1) + (value - bounds.low);
        }
        Ok(offset as usize)
    }

    #[inline(never)]
    fn chain(&mut self, first: &'a Expr, operations: &'a [Operation]) -> Outcome<i64> {
        let mut left = self.evaluate(first)?;
        for &Operation { operator, ref operand, span } in operations {
            let right = self.evaluate(operand)?;
            left = match operator {
                Operator::Arithmetic(Arithmetic::Add) => {
                    self.fit(left.overflowing_add(right), span)?
                }
                Operator::Arithmetic(Arithmetic::Subtract) => {
                    self.fit(left.overflowing_sub(right), span)?
                }
                Operator::Arithmetic(Arithmetic::Multiply) => {
                    self.fit(left.overflowing_mul(right), span)?
                }
                Operator::Division(_) if right == 0 => {
                    return Err(self.fail(messages::DIVISION_BY_ZERO, None, span));
                }
                Operator::Division(Division::Quotient) => left
                    .checked_div(right)
                    .ok_or_else(|| self.fail(messages::QUOTIENT_OVERFLOW, None, span))?,
                Operator::Division(Division::Remainder) => left.wrapping_rem(right),
                Operator::Power if right < 0 => {
                    return Err(self.fail(messages::NEGATIVE_EXPONENT, Some(right), span));
                }
                Operator::Power => self.fit(overflowing_power(left, right), span)?,
                Operator::Comparison(Comparison::Equal) => (left == right).into(),
                Operator::Comparison(Comparison::NotEqual) => (left != right).into(),
                Operator::Comparison(Comparison::Less) => (left < right).into(),
                Operator::Comparison(Comparison::LessOrEqual) => (left <= right).into(),
                Operator::Comparison(Comparison::Greater) => (left > right).into(),
                Operator::Comparison(Comparison::GreaterOrEqual) => (left >= right).into(),
                Operator::And => left & right,
                Operator::Or => left | right,
            };
        }
        Ok(left)
    }

    /// Gives the result of an `overflowing_…` operation, unless it traps.
    #[inline(always)]
    fn fit(&mut self, result: (i64, bool), span: Span) -> Outcome<i64> {
        self.overflow.apply(result).ok_or_else(|| self.trap(span))
    }

    #[cold]
    fn trap(&mut self, span: Span) -> Stopped {
        self.fail(&Overflow::message(&self.host.sources, span), None, span)
    }
}

/// Squares and multiplies. A square is made only if it is needed, so an overflow on the way means
/// that the true result does not fit either.
fn overflowing_power(mut base: i64, mut exponent: i64) -> (i64, bool) {
    let mut has_overflowed = false;
    let mut multiply = |left: i64, right: i64| {
        let (product, overflows) = left.overflowing_mul(right);
        has_overflowed |= overflows;
        product
    };
    let mut power = 1;
    while exponent > 0 {
        if exponent % 2 == 1 {
            power = multiply(power, base);
        }
        exponent /= 2;
        if exponent > 0 {
            base = multiply(base, base);
        }
    }
    (power, has_overflowed)
}
