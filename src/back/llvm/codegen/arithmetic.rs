//! The IR of the operators. Whatever LLVM leaves undefined is checked for first, unless the ranges
//! of the operands rule it out. That goes for `nsw` too, "no signed wrap", which makes overflow
//! undefined as it is in C.

use inkwell::IntPredicate;
use inkwell::intrinsics::Intrinsic;
use inkwell::values::{AsValueRef, BasicValueEnum, IntValue};

use super::function::{FunctionBuilder, Result};
use crate::middle::core_tree::{
    Arithmetic, Bounds, Comparison, Division, Failure, Interval, Logic, Node, NodeId, OnOverflow,
    Op, Storage, Type, Unsigned, Width,
};

impl<'ctx> FunctionBuilder<'_, '_, 'ctx> {
    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        on_overflow: OnOverflow,
        [left, right]: [IntValue<'ctx>; 2],
        ranges: [Interval; 2],
    ) -> Result<IntValue<'ctx>> {
        let (name, intrinsic) = match operator {
            Arithmetic::Add => ("sum", "llvm.sadd.with.overflow"),
            Arithmetic::Subtract => ("difference", "llvm.ssub.with.overflow"),
            Arithmetic::Multiply => ("product", "llvm.smul.with.overflow"),
        };
        let OnOverflow::Fail(failure) = on_overflow else {
            let result = match operator {
                Arithmetic::Add => self.builder.build_int_add(left, right, name)?,
                Arithmetic::Subtract => self.builder.build_int_sub(left, right, name)?,
                Arithmetic::Multiply => self.builder.build_int_mul(left, right, name)?,
            };
            self.mark_no_wrap(result, operator, ranges);
            return Ok(result);
        };
        // This intrinsic gives a result and a flag.
        let pair = self.call_intrinsic(intrinsic, [left, right], "checked")?.into_struct_value();
        let result = self.builder.build_extract_value(pair, 0, name)?.into_int_value();
        let overflowed = self.builder.build_extract_value(pair, 1, "overflowed")?.into_int_value();
        self.check("overflow", overflowed, failure)?;
        Ok(result)
    }

    /// Sets `nsw` if operands in these ranges cannot overflow, and `nuw` if they stay above 0 too.
    pub fn mark_no_wrap(
        &self,
        result: IntValue,
        operator: Arithmetic,
        [left, right]: [Interval; 2],
    ) {
        let all = self.module.code.values_of(Type::Integer);
        if left != all
            && right != all
            && let exact = left.arithmetic(operator, right)
            && exact.fits(all)
            && !result.is_const()
        {
            let is_unsigned = exact.wrapped(all).join(left).join(right).low >= 0;
            // SAFETY: the value is an `add`, a `sub` or a `mul`.
            unsafe {
                llvm_sys::core::LLVMSetNSW(result.as_value_ref(), true.into());
                llvm_sys::core::LLVMSetNUW(result.as_value_ref(), is_unsigned.into());
            }
        }
    }

    pub fn divide(
        &mut self,
        result: Division,
        [dividend, mut divisor]: [IntValue<'ctx>; 2],
        [dividends, divisors]: [Interval; 2],
        by_zero: Failure,
        overflow: OnOverflow,
    ) -> Result<IntValue<'ctx>> {
        if divisors.contains(0) {
            self.check("divisor", self.equals(divisor, 0, "by_zero")?, by_zero)?;
        }
        let least = self.module.code.values_of(Type::Integer).low;
        if divisors.contains(-1) && dividends.contains(least) {
            let is_least = self.equals(dividend, least, "is_least")?;
            let by_minus_one = self.equals(divisor, -1, "by_minus_one")?;
            let overflowed = self.builder.build_and(is_least, by_minus_one, "overflowed")?;
            if let OnOverflow::Fail(failure) = overflow {
                self.check("overflow", overflowed, failure)?;
            } else {
                // Dividing by 1 gives the wrapped quotient, and the remainder 0.
                let chosen =
                    self.builder.build_select(overflowed, self.constant(1), divisor, "divisor");
                divisor = chosen?.into_int_value();
            }
        }
        let builder = &self.builder;
        Ok(match result {
            Division::Quotient => builder.build_int_signed_div(dividend, divisor, "quotient")?,
            Division::Remainder => builder.build_int_signed_rem(dividend, divisor, "remainder")?,
        })
    }

    pub fn unsigned(
        &self,
        how: Unsigned,
        width: Width,
        [left, right]: [IntValue<'ctx>; 2],
    ) -> Result<IntValue<'ctx>> {
        let (builder, context, bits) = (&self.builder, self.module.context, width.bits());
        let cast = |value, ty| builder.build_int_cast_sign_flag(value, ty, false, "cast");
        let ty = self.module.integer_of(Storage { bits, is_signed: false });
        let (left, right) = (cast(left, ty)?, cast(right, ty)?);
        let result = match how {
            Unsigned::Divide(Division::Quotient) => {
                builder.build_int_unsigned_div(left, right, "quotient")?
            }
            Unsigned::Divide(Division::Remainder) => {
                builder.build_int_unsigned_rem(left, right, "remainder")?
            }
            Unsigned::Minimum => {
                self.call_intrinsic("llvm.umin", [left, right], "least")?.into_int_value()
            }
            Unsigned::IsBelow => {
                self.likely(self.compare(false, Comparison::Less, [left, right])?)?
            }
            Unsigned::MultiplyHigh => {
                let double = if bits == 32 { context.i64_type() } else { context.i128_type() };
                let product =
                    builder.build_int_mul(cast(left, double)?, cast(right, double)?, "product")?;
                let half = double.const_int(bits.into(), false);
                builder.build_right_shift(product, half, false, "high")?
            }
        };
        Ok(cast(result, self.module.integer)?)
    }

    /// The code generator may turn a `select` back into a branch, unless it is marked.
    pub fn select(
        &self,
        truth: IntValue<'ctx>,
        [then, otherwise]: [IntValue<'ctx>; 2],
        is_unpredictable: bool,
    ) -> Result<IntValue<'ctx>> {
        let chosen = self.builder.build_select(truth, then, otherwise, "chosen")?.into_int_value();
        if let Some(select) = chosen.as_instruction().filter(|_| is_unpredictable) {
            self.set_metadata(select, "unpredictable", &[]);
        }
        Ok(chosen)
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
                let values = self.operands(operands, span)?;
                match operands.map(|operand| &self.node(operand).op) {
                    [&Op::Narrowed(storage, _), Op::Narrowed(..)] => {
                        let [left, right] = values.map(|value| self.narrow(value, storage));
                        self.compare(storage.is_signed, comparison, [left?, right?])
                    }
                    _ => self.compare(true, comparison, values),
                }
            }
            Op::Not(operand) => {
                let truth = self.truth(operand)?;
                self.locate(span);
                Ok(self.builder.build_not(truth, "not")?)
            }
            Op::IsWithin(value, bounds) => {
                let value = self.evaluate(value)?;
                self.locate(span);
                if let Some(known) = self.range(id).as_constant() {
                    return Ok(self.module.context.bool_type().const_int(known as u64, false));
                }
                let [least, greatest] = bounds.map(|bound| self.constant(bound));
                let above = self.compare(true, Comparison::GreaterOrEqual, [value, least])?;
                let below = self.compare(true, Comparison::LessOrEqual, [value, greatest])?;
                self.likely(self.builder.build_and(above, below, "inside")?)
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
        is_signed: bool,
        comparison: Comparison,
        [left, right]: [IntValue<'ctx>; 2],
    ) -> Result<IntValue<'ctx>> {
        use IntPredicate::*;
        let (signed, unsigned, name) = match comparison {
            Comparison::Equal => (EQ, EQ, "equal"),
            Comparison::NotEqual => (NE, NE, "unequal"),
            Comparison::Less => (SLT, ULT, "less"),
            Comparison::LessOrEqual => (SLE, ULE, "at_most"),
            Comparison::Greater => (SGT, UGT, "greater"),
            Comparison::GreaterOrEqual => (SGE, UGE, "at_least"),
        };
        let predicate = if is_signed { signed } else { unsigned };
        Ok(self.builder.build_int_compare(predicate, left, right, name)?)
    }

    fn likely(&self, truth: IntValue<'ctx>) -> Result<IntValue<'ctx>> {
        let expected = truth.get_type().const_int(1, false);
        Ok(self.call_intrinsic("llvm.expect", [truth, expected], "likely")?.into_int_value())
    }

    /// Calls a function that LLVM has built in, in its variant for the operands' type.
    fn call_intrinsic(
        &self,
        intrinsic: &str,
        [left, right]: [IntValue<'ctx>; 2],
        name: &str,
    ) -> Result<BasicValueEnum<'ctx>> {
        let (module, types) = (self.module.module, [left.get_type().into()]);
        let function = Intrinsic::find(intrinsic).and_then(|it| it.get_declaration(module, &types));
        let function = function.expect("LLVM has this intrinsic");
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
