//! Arithmetic: exact on whole numbers, with a fraction only where it must have one.

use std::cmp::Ordering;

use super::{Complaint, Value};
use crate::base::diagnostic::quote;

const OVERFLOW: &str = "overflow: the number does not fit in 64 bits";
const DIVISION_BY_ZERO: &str = "division by zero";
/// From here on, floating point has no digits after the point, and would pass for a whole number.
const FRACTION_LIMIT: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

impl Operator {
    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Complaint> {
        use Operator::*;
        let (x, y) = (left.approximate()?, right.approximate()?);
        if matches!(self, Divide | Modulo) && y == 0.0 || self == Power && x == 0.0 && y < 0.0 {
            return Err(DIVISION_BY_ZERO.into());
        }
        let exact = |result: Option<i64>| result.map(Value::Whole).ok_or_else(|| OVERFLOW.into());
        match (self, left, right) {
            (Add, &Value::Whole(a), &Value::Whole(b)) => exact(a.checked_add(b)),
            (Subtract, &Value::Whole(a), &Value::Whole(b)) => exact(a.checked_sub(b)),
            (Multiply, &Value::Whole(a), &Value::Whole(b)) => exact(a.checked_mul(b)),
            (Modulo, &Value::Whole(a), &Value::Whole(b)) => exact(Some(a.wrapping_rem(b))),
            (Divide, &Value::Whole(a), &Value::Whole(b)) if a.wrapping_rem(b) == 0 => {
                exact(a.checked_div(b))
            }
            (Power, &Value::Whole(a), &Value::Whole(b)) if b >= 0 || a == -1 => {
                // Only 0, 1 and -1 have powers past the 64th, and for them only the parity counts.
                let exponent = b.unsigned_abs().min(64 + b.unsigned_abs() % 2);
                exact(a.checked_pow(exponent as u32))
            }
            (Add, ..) => Value::nearest(x + y),
            (Subtract, ..) => Value::nearest(x - y),
            (Multiply, ..) => Value::nearest(x * y),
            (Divide, ..) => Value::nearest(x / y),
            (Modulo, ..) => Value::nearest(x % y),
            (Power, ..) => Value::nearest(x.powf(y)),
        }
    }
}

impl Value {
    /// Reads a decimal number, which may have a sign, a point and an exponent.
    pub fn number(text: &str) -> Result<Value, Complaint> {
        let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
        match (text.parse(), text.parse()) {
            (Ok(whole), _) => Ok(Value::Whole(whole)),
            (_, Ok(_)) if is_decimal && !text.contains(['.', 'e', 'E']) => Err(OVERFLOW.into()),
            (_, Ok(fraction)) if is_decimal => Value::nearest(fraction),
            _ => Err(format!("{} is not a number", quote(text))),
        }
    }

    /// Compares two numbers, or two texts.
    pub(super) fn order(&self, other: &Value) -> Result<Ordering, Complaint> {
        match (self, other) {
            (Value::Whole(left), Value::Whole(right)) => Ok(left.cmp(right)),
            (Value::Text(left), Value::Text(right)) => Ok(left.to_string().cmp(&right.to_string())),
            _ => Ok(self.approximate()?.total_cmp(&other.approximate()?)),
        }
    }

    fn approximate(&self) -> Result<f64, Complaint> {
        match *self {
            Value::Whole(number) => Ok(number as f64),
            Value::Fraction(number) => Ok(number),
            _ => Err(self.is_not("a number")),
        }
    }

    fn nearest(number: f64) -> Result<Value, Complaint> {
        match number {
            _ if number.is_nan() => Err("the result is not a real number".into()),
            _ if number.abs() >= FRACTION_LIMIT => {
                Err("overflow: the number is too large to have a fraction".into())
            }
            _ if number.fract() == 0.0 => Ok(Value::Whole(number as i64)),
            _ => Ok(Value::Fraction(number)),
        }
    }
}
