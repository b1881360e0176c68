//! Computes constants. What would be a run-time error elsewhere is an error of the text here.

use super::Checker;
use super::scope::Meaning;
use crate::base::source::Span;
use crate::front::common::errors::{literal_out_of_range, not_strict};
use crate::front::procedural::ast::{Constant, ExprKind, Operator, Unary};
use crate::front::procedural::errors::semantic::{self, Sort};
use crate::front::procedural::typed::Type;
use crate::middle::core_tree::{Arithmetic, Division};

const OVERFLOW: &str = "the result does not fit in 64 bits";

impl Checker<'_> {
    pub(super) fn constant(&mut self, constant: &Constant) -> Option<(Type, i64)> {
        use ExprKind::{Chain, Group, Unary};
        let value = self.evaluate(constant)?;
        let unsigned = if let Unary(_, operand) = &constant.kind { operand } else { constant };
        if self.strict && matches!(unsigned.kind, Unary(..) | Group(_) | Chain(..)) {
            let wanted = "the course has only a literal or a name here";
            self.report(|_| not_strict(constant.span, "constant expressions", wanted));
        }
        Some(value)
    }

    fn evaluate(&mut self, Constant { kind, span }: &Constant) -> Option<(Type, i64)> {
        let span = *span;
        let integer = match kind {
            &ExprKind::Character(byte) => return Some((Type::Char, byte.into())),
            ExprKind::Group(inner) => return self.evaluate(inner),
            ExprKind::Place(place) if place.indices.is_empty() => {
                return match self.look_up(place.name)? {
                    Meaning::Constant(ty, value) => Some((ty, value)),
                    _ => self.misused(place.name, Sort::Constant),
                };
            }
            &ExprKind::Integer(digits) => self.signed(digits.into(), span),
            // The digits of the least integer do not fit in 64 bits until they have their sign.
            ExprKind::Unary(Unary::Minus, operand)
                if let ExprKind::Integer(digits) = operand.kind =>
            {
                self.signed(-i128::from(digits), span)
            }
            ExprKind::Unary(Unary::Plus, operand) => self.integer(operand),
            ExprKind::Unary(Unary::Minus, operand) => {
                let negated = self.integer(operand)?.checked_neg();
                negated.or_else(|| self.fail(|_| semantic::no_value(span, OVERFLOW)))
            }
            ExprKind::Chain(first, operations) => {
                let mut value = self.integer(first)?;
                for operation in operations {
                    let Some(apply) = arithmetic(operation.operator) else {
                        return self.fail(|_| semantic::not_constant(operation.span));
                    };
                    let so_far = first.span.to(operation.operand.span);
                    value = match apply(value, self.integer(&operation.operand)?) {
                        Ok(result) => result,
                        Err(reason) => return self.fail(|_| semantic::no_value(so_far, reason)),
                    };
                }
                Some(value)
            }
            ExprKind::Error => None,
            _ => self.fail(|_| semantic::not_constant(span)),
        };
        Some((Type::Integer, integer?))
    }

    fn signed(&mut self, literal: i128, span: Span) -> Option<i64> {
        literal.try_into().ok().or_else(|| self.fail(|_| literal_out_of_range(span, 64)))
    }

    fn integer(&mut self, operand: &Constant) -> Option<i64> {
        match self.evaluate(operand)? {
            (Type::Integer, value) => Some(value),
            (found, _) => {
                self.fail(|c| semantic::unrepaired(c.mismatch(operand.span, found, Type::Integer)))
            }
        }
    }
}

/// Gives a result, or the reason why there is none.
type Operation = fn(i64, i64) -> Result<i64, &'static str>;

fn arithmetic(operator: Operator) -> Option<Operation> {
    const BY_ZERO: &str = "this divides by zero";
    Some(match operator {
        Operator::Arithmetic(Arithmetic::Add) => |a, b| a.checked_add(b).ok_or(OVERFLOW),
        Operator::Arithmetic(Arithmetic::Subtract) => |a, b| a.checked_sub(b).ok_or(OVERFLOW),
        Operator::Arithmetic(Arithmetic::Multiply) => |a, b| a.checked_mul(b).ok_or(OVERFLOW),
        Operator::Division(Division::Quotient) => {
            |a, b| a.checked_div(b).ok_or(if b == 0 { BY_ZERO } else { OVERFLOW })
        }
        Operator::Division(Division::Remainder) => {
            |a, b| if b == 0 { Err(BY_ZERO) } else { Ok(a.wrapping_rem(b)) }
        }
        Operator::Power => |base, exponent| match exponent {
            ..0 => Err("the exponent is negative"),
            // Beyond 64, only 0, 1 and -1 have powers that fit, and only the parity matters to them.
            _ => base.checked_pow(exponent.min(64 + exponent % 2) as u32).ok_or(OVERFLOW),
        },
        Operator::Comparison(_) | Operator::And | Operator::Or => return None,
    })
}
