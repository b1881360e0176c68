//! Prepares a closure for each expression and call.

use super::memory::{Memory, Slot, position};
use super::operand::{Condition, Location, Value};
use super::statement::Jump;
use super::{Outcome, Run, Stopped, Stuck, runtime_messages as messages};
use crate::base::runtime::{FULL_STACK, TOO_DEEP};
use crate::base::source::Span;
use crate::front::procedural::typed::{Call, Expr, ExprKind, Operation, Operator};
use crate::middle::core_tree::{Arithmetic, Division};
use crate::semantics::options::Overflow;

impl Run<'_> {
    pub(super) fn value(&self, &Expr { ref kind, ty, span }: &Expr) -> Value {
        match kind {
            ExprKind::Constant(value) => Value::Constant(*value),
            ExprKind::Load(place) => match self.location(place) {
                Location::Variable(slot) => Value::Variable(slot),
                element => {
                    Value::computed(move |run| element.find(run).map(|at| run.memory.load(at)))
                }
            },
            ExprKind::Chain(first, operations) => self.chain(first, operations),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Read => Value::computed(move |run| {
                run.host.console.scan_integer().map_err(|error| run.stop(Stuck::Read(error, span)))
            }),
            ExprKind::Eof => Value::computed(move |run| {
                let is_at_end = run.host.console.is_at_end();
                is_at_end.map(i64::from).map_err(|error| run.stop(Stuck::Read(error, span)))
            }),
            ExprKind::Ord(operand) => self.value(operand),
            ExprKind::Not(operand) => pure([Value::Constant(1), self.value(operand)], |a, b| a - b),
            ExprKind::Negate(operand) => {
                arithmetic([Value::Constant(0), self.value(operand)], span, i64::overflowing_sub)
            }
            &ExprKind::Convert(conversion, ref operand) => {
                let operands = [self.value(operand), Value::Constant(conversion.step())];
                let bounds = ty.bounds(&self.program.enumerations);
                binary(operands, move |run, value, step| {
                    if bounds.contains(value + step) {
                        return Ok(value + step);
                    }
                    let message = messages::conversion_out_of_range(run.program, conversion, ty);
                    Err(run.fail(&message, Some(value + step), span))
                })
            }
        }
    }

    /// The value is a function's result, or 0 for a procedure. An error ends the whole run, so it
    /// need not restore the caller's state.
    pub(super) fn call(&self, &Call { routine, ref arguments, span }: &Call) -> Value {
        let arguments = Vec::from_iter(arguments.iter().map(|argument| self.value(argument)));
        let callee = &self.program.routines[routine];
        let others = callee.locals.len() - arguments.len();
        let result = callee.result.map(|id| Slot { position: position(id), is_local: true });
        Value::computed(move |run| {
            let frame = run.memory.variables.len();
            for argument in &arguments {
                let value = argument.get(run)?;
                run.memory.variables.push(value);
            }
            if run.depth_left == 0 || run.floor.is_reached() {
                let message = if run.depth_left == 0 { TOO_DEEP } else { FULL_STACK };
                return Err(run.fail(message, None, span));
            }
            (0..others).for_each(|_| run.memory.variables.push(0));
            let caller = std::mem::replace(&mut run.memory.frame, frame);
            run.depth_left -= 1;
            if let Err(Jump::Stop) = run.bodies[position(routine)](run) {
                run.abandoned_calls.push((routine, span));
                return Err(Stopped);
            }
            let result = result.map_or(0, |slot| *run.memory.variable(slot));
            run.depth_left += 1;
            run.memory.frame = caller;
            run.memory.variables.truncate(frame);
            Ok(result)
        })
    }

    /// A long chain must not become deeply nested closures, so its later operations run in a loop.
    /// One total serves every chain, because it is read before the right operand is evaluated.
    fn chain(&self, first: &Expr, operations: &[Operation]) -> Value {
        let first = self.operation(self.value(first), &operations[0]);
        let total = Memory::total(self.program);
        let rest = Vec::from_iter(
            operations[1..].iter().map(|it| self.operation(Value::Variable(total), it)),
        );
        if rest.is_empty() {
            return first;
        }
        Value::computed(move |run| {
            rest.iter().try_fold(first.get(run)?, |so_far, next| {
                *run.memory.variable(total) = so_far;
                next.get(run)
            })
        })
    }

    fn operation(&self, left: Value, operation: &Operation) -> Value {
        let Operation { operator, ref operand, span } = *operation;
        let operands = [left, self.value(operand)];
        match operator {
            Operator::Arithmetic(Arithmetic::Add) => {
                arithmetic(operands, span, i64::overflowing_add)
            }
            Operator::Arithmetic(Arithmetic::Subtract) => {
                arithmetic(operands, span, i64::overflowing_sub)
            }
            Operator::Arithmetic(Arithmetic::Multiply) => {
                arithmetic(operands, span, i64::overflowing_mul)
            }
            Operator::Division(result) => binary(operands, move |run, left, right| match result {
                _ if right == 0 => Err(run.fail(messages::DIVISION_BY_ZERO, None, span)),
                Division::Remainder => Ok(left.wrapping_rem(right)),
                Division::Quotient => left
                    .checked_div(right)
                    .ok_or_else(|| run.fail(messages::QUOTIENT_OVERFLOW, None, span)),
            }),
            Operator::Power => binary(operands, move |run, base, exponent| match exponent {
                ..0 => Err(run.fail(messages::NEGATIVE_EXPONENT, Some(exponent), span)),
                _ => run.fit(overflowing_power(base, exponent), span),
            }),
            Operator::Comparison(comparison) => {
                let condition = Condition::new(comparison, operands);
                Value::computed(move |run| condition.holds(run).map(i64::from))
            }
            Operator::And => pure(operands, |a, b| a & b),
            Operator::Or => pure(operands, |a, b| a | b),
        }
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

fn binary(
    [left, right]: [Value; 2],
    apply: impl Fn(&mut Run, i64, i64) -> Outcome<i64> + 'static,
) -> Value {
    Value::computed(move |run| {
        let left = left.get(run)?;
        let right = right.get(run)?;
        apply(run, left, right)
    })
}

fn pure(operands: [Value; 2], apply: impl Fn(i64, i64) -> i64 + 'static) -> Value {
    binary(operands, move |_, left, right| Ok(apply(left, right)))
}

fn arithmetic(
    operands: [Value; 2],
    span: Span,
    apply: impl Fn(i64, i64) -> (i64, bool) + 'static,
) -> Value {
    binary(operands, move |run, left, right| run.fit(apply(left, right), span))
}

/// Rust's own powers take 32-bit exponents, so each half of the exponent is applied on its own.
fn overflowing_power(base: i64, exponent: i64) -> (i64, bool) {
    let upper = (exponent >> 32) as u32;
    let (low, overflows) = base.overflowing_pow(exponent as u32);
    let high = base.wrapping_pow(upper).wrapping_pow(1 << 16).wrapping_pow(1 << 16);
    (low.wrapping_mul(high), overflows || upper > 0 && base.unsigned_abs() > 1)
}
