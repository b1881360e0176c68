//! The IR of the operators. Whatever LLVM leaves undefined is checked for first. Nothing is marked
//! `nsw`, "no signed wrap", which would make overflow undefined as it is in C.

use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, IntValue};

use super::function::{FunctionBuilder, Result};
use crate::middle::core_tree::{
    Arithmetic, Bounds, Comparison, Division, Failure, Logic, Node, NodeId, OnOverflow, Op,
};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        on_overflow: OnOverflow,
        [left, right]: [IntValue<'ctx>; 2],
    ) -> Result<IntValue<'ctx>> {
        let (name, intrinsic) = match operator {
            Arithmetic::Add => ("sum", "llvm.sadd.with.overflow"),
            Arithmetic::Subtract => ("difference", "llvm.ssub.with.overflow"),
            Arithmetic::Multiply => ("product", "llvm.smul.with.overflow"),
        };
        let OnOverflow::Fail(failure) = on_overflow else {
            return Ok(match operator {
                Arithmetic::Add => self.builder.build_int_add(left, right, name)?,
                Arithmetic::Subtract => self.builder.build_int_sub(left, right, name)?,
                Arithmetic::Multiply => self.builder.build_int_mul(left, right, name)?,
            });
        };
        // This intrinsic gives a result and a flag.
        let pair = self.call_intrinsic(intrinsic, [left, right], "checked")?.into_struct_value();
        let result = self.builder.build_extract_value(pair, 0, name)?.into_int_value();
        let overflowed = self.builder.build_extract_value(pair, 1, "overflowed")?.into_int_value();
        self.check("overflow", overflowed, failure)?;
        Ok(result)
    }

    pub fn divide(
        &mut self,
        result: Division,
        [dividend, mut divisor]: [IntValue<'ctx>; 2],
        by_zero: Failure,
        overflow: OnOverflow,
    ) -> Result<IntValue<'ctx>> {
        self.check("divisor", self.equals(divisor, 0, "by_zero")?, by_zero)?;
        // Only a divisor of -1 can overflow, so any other constant needs no second check.
        if divisor.get_sign_extended_constant().is_none_or(|divisor| divisor == -1) {
            let least = -1 << (self.module.integer.get_bit_width() - 1);
            let is_least = self.equals(dividend, least, "is_least")?;
            let by_minus_one = self.equals(divisor, -1, "by_minus_one")?;
            let overflowed = self.builder.build_and(is_least, by_minus_one, "overflowed")?;
            if let OnOverflow::Fail(failure) = overflow {
                self.check("overflow", overflowed, failure)?;
            } else {
                // Dividing by 1 gives the wrapped quotient, and the remainder 0.
                let one = self.constant(1);
                divisor = self
                    .builder
                    .build_select(overflowed, one, divisor, "divisor")?
                    .into_int_value();
            }
        }
        Ok(match result {
            Division::Quotient => {
                self.builder.build_int_signed_div(dividend, divisor, "quotient")?
            }
            Division::Remainder => {
                self.builder.build_int_signed_rem(dividend, divisor, "remainder")?
            }
        })
    }

    pub fn logic(
        &mut self,
        logic: Logic,
        [left, right]: [IntValue<'ctx>; 2],
    ) -> Result<IntValue<'ctx>> {
        let (if_true, if_false, name) = match logic {
            Logic::And => (right, left, "and"),
            Logic::Or => (left, right, "or"),
            Logic::BitAnd => return Ok(self.builder.build_and(left, right, "and")?),
            Logic::BitOr => return Ok(self.builder.build_or(left, right, "or")?),
        };
        let chosen = self.builder.build_select(self.is_true(left)?, if_true, if_false, name)?;
        Ok(chosen.into_int_value())
    }

    /// Evaluates a node as a condition, which in LLVM is a single bit.
    pub fn truth(&mut self, id: NodeId) -> Result<IntValue<'ctx>> {
        let &Node { ref op, span } = self.node(id);
        match *op {
            Op::Compare(comparison, operands) => {
                let operands = self.operands(operands, span)?;
                self.compare(comparison, operands)
            }
            Op::Not(operand) => {
                let truth = self.truth(operand)?;
                self.locate(span);
                Ok(self.builder.build_not(truth, "not")?)
            }
            Op::IsWithin(value, bounds) => {
                let value = self.evaluate(value)?;
                self.locate(span);
                let [least, greatest] = bounds.map(|bound| self.constant(bound));
                let above = self.compare(Comparison::GreaterOrEqual, [value, least])?;
                let below = self.compare(Comparison::LessOrEqual, [value, greatest])?;
                let inside = self.builder.build_and(above, below, "inside")?;
                let expected = inside.get_type().const_int(1, false);
                let likely = self.call_intrinsic("llvm.expect", [inside, expected], "likely")?;
                Ok(likely.into_int_value())
            }
            _ => {
                let value = self.evaluate(id)?;
                self.locate(span);
                self.is_true(value)
            }
        }
    }

    fn compare(
        &self,
        comparison: Comparison,
        [left, right]: [IntValue<'ctx>; 2],
    ) -> Result<IntValue<'ctx>> {
        let (predicate, name) = match comparison {
            Comparison::Equal => (IntPredicate::EQ, "equal"),
            Comparison::NotEqual => (IntPredicate::NE, "unequal"),
            Comparison::Less => (IntPredicate::SLT, "less"),
            Comparison::LessOrEqual => (IntPredicate::SLE, "at_most"),
            Comparison::Greater => (IntPredicate::SGT, "greater"),
            Comparison::GreaterOrEqual => (IntPredicate::SGE, "at_least"),
        };
        Ok(self.builder.build_int_compare(predicate, left, right, name)?)
    }

    fn call_intrinsic(
        &self,
        intrinsic: &str,
        [left, right]: [IntValue<'ctx>; 2],
        name: &str,
    ) -> Result<BasicValueEnum<'ctx>> {
        let function = self.module.intrinsic(intrinsic, &[left.get_type().into()]);
        let call = self.builder.build_call(function, &[left.into(), right.into()], name)?;
        Ok(call.try_as_basic_value().unwrap_basic())
    }

    fn is_true(&self, value: IntValue<'ctx>) -> Result<IntValue<'ctx>> {
        Ok(self.builder.build_int_compare(IntPredicate::NE, value, self.constant(0), "is_true")?)
    }

    pub fn is_outside(&self, value: IntValue<'ctx>, bounds: Bounds) -> Result<IntValue<'ctx>> {
        let [least, greatest] = bounds.map(|bound| self.constant(bound));
        let below = self.builder.build_int_compare(IntPredicate::SLT, value, least, "below")?;
        let above = self.builder.build_int_compare(IntPredicate::SGT, value, greatest, "above")?;
        Ok(self.builder.build_or(below, above, "outside")?)
    }

    pub fn equals(&self, value: IntValue<'ctx>, number: i64, name: &str) -> Result<IntValue<'ctx>> {
        Ok(self.builder.build_int_compare(IntPredicate::EQ, value, self.constant(number), name)?)
    }
}
