//! Ways to divide without dividing. In all of them the dividend `x` is not negative, and the
//! divisor `d` is positive. `high(a * b)` is the upper half of the double-width product.

use crate::middle::core_tree::{
    Arithmetic, Builder, Code, Comparison, Division, FunctionId, Interval, NodeId, Op, Operand,
    Slot, Unsigned, Variable,
};

/// An operand that may be used more than once.
#[derive(Clone, Copy)]
pub enum Number {
    Constant(i64),
    Variable(Slot),
}

/// Builds the code that takes the place of one division.
pub struct Formulas<'a> {
    pub b: Builder<'a>,
    function: FunctionId,
    division: NodeId,
    /// These evaluate the operands.
    steps: Vec<NodeId>,
}

impl<'a> Formulas<'a> {
    pub fn new(code: &'a mut Code, function: FunctionId, division: NodeId) -> Self {
        Formulas { b: code.at(code.nodes[division].span), function, division, steps: Vec::new() }
    }

    /// Evaluates an operand now, for use later.
    pub fn keep(&mut self, operand: NodeId) -> Number {
        if let Op::Constant(number) = *self.b.code.op(operand) {
            return Number::Constant(number);
        }
        let (store, local) = self.name("operand", operand);
        self.steps.push(store);
        local
    }

    pub fn finish(mut self, value: NodeId) {
        self.steps.push(value);
        self.b.code.nodes[self.division].op = Op::Sequence(self.steps.into());
    }

    /// The remainder if `x < 2 * d`. Below `d`, the difference wraps around to a huge number.
    pub fn subtract_once(&mut self, x: Number, d: Number) -> NodeId {
        let less = self.b.wrapping(Arithmetic::Subtract, x, d);
        self.unsigned(Unsigned::Minimum, x, less)
    }

    pub fn subtract_once_or(&mut self, x: Number, d: Number, otherwise: NodeId) -> NodeId {
        let once = self.subtract_once(x, d);
        let (store, rest) = self.name("rest", once);
        let is_enough = self.b.compare(Comparison::Less, store, d);
        let is_enough = self.b.node(Op::IsWithin(is_enough, [1, 1]));
        self.b.if_else(is_enough, rest, otherwise)
    }

    /// Barrett's reduction. With `m = (2^64 - 1) / d`, `high(x * m)` is the quotient or one less.
    pub fn by_reciprocal(&mut self, result: Division, x: Number, d: Number, m: Slot) -> NodeId {
        let estimate = self.unsigned(Unsigned::MultiplyHigh, x, m);
        if result == Division::Remainder {
            let rest = self.rest(x, estimate, d);
            let (store, rest) = self.name("rest", rest);
            let steps = [store, self.subtract_once(rest, d)];
            return self.b.sequence(steps);
        }
        let (store, estimate) = self.name("estimate", estimate);
        let rest = self.rest(x, estimate, d);
        let is_short = self.b.compare(Comparison::GreaterOrEqual, rest, d);
        self.b.wrapping(Arithmetic::Add, store, is_short)
    }

    /// If `x` and `d` fit in 32 bits, the same `m` needs no correction. The lower half of
    /// `x * (m + 1)` is the fraction of `x / d`, so `d` times that is the remainder, as Lemire, Kaser
    /// and Kurz show in "Faster remainder by direct computation".
    pub fn by_exact_reciprocal(
        &mut self,
        result: Division,
        x: Number,
        d: Number,
        m: Slot,
    ) -> NodeId {
        if result == Division::Quotient {
            let next = self.b.wrapping(Arithmetic::Add, x, 1);
            return self.unsigned(Unsigned::MultiplyHigh, next, m);
        }
        let rounded_up = self.b.wrapping(Arithmetic::Add, m, 1);
        let fraction = self.b.wrapping(Arithmetic::Multiply, x, rounded_up);
        self.unsigned(Unsigned::MultiplyHigh, fraction, d)
    }

    /// `high(x * m) / 2^s` is the quotient, where `m` is `2^(64 + s) / d` rounded up. The least `s`
    /// will do for which that rounding, times the `greatest` dividend, stays below `2^(64 + s)`.
    pub fn by_constant(&mut self, result: Division, x: Number, greatest: i64, d: i64) -> NodeId {
        let (shift, m) = magic(greatest, d);
        let mut quotient = self.unsigned(Unsigned::MultiplyHigh, x, m);
        if shift > 0 {
            quotient = self.unsigned(
                Unsigned::Divide(Division::Quotient, self.b.code.width),
                quotient,
                1 << shift,
            );
        }
        if result == Division::Quotient {
            quotient
        } else {
            self.rest(x, quotient, Number::Constant(d))
        }
    }

    pub fn unsigned(&mut self, how: Unsigned, left: impl Operand, right: impl Operand) -> NodeId {
        let operands = [self.b.node(left), self.b.node(right)];
        self.b.node(Op::Unsigned(how, operands))
    }

    pub fn is_within(&mut self, number: Number, interval: Interval) -> NodeId {
        let number = self.b.node(number);
        self.b.node(Op::IsWithin(number, interval.into()))
    }

    /// `x - quotient * d`
    fn rest(&mut self, x: Number, quotient: impl Operand, d: Number) -> NodeId {
        let whole = self.b.wrapping(Arithmetic::Multiply, quotient, d);
        self.b.wrapping(Arithmetic::Subtract, x, whole)
    }

    /// Returns a store of the value into a new local, and that local.
    fn name(&mut self, name: &str, value: NodeId) -> (NodeId, Number) {
        let local = self.b.code.functions[self.function].add_local(Variable::hidden(name));
        (self.b.store(local, value), Number::Variable(local))
    }
}

fn magic(greatest: i64, divisor: i64) -> (u32, i64) {
    let [greatest, divisor] = [greatest, divisor].map(|it| it as u128);
    let attempt = |shift: u32| {
        let power = 1 << (64 + shift);
        let m = u128::div_ceil(power, divisor);
        ((m * divisor - power) * greatest < power).then_some((shift, m as i64))
    };
    (0..=divisor.ilog2()).find_map(attempt).expect("the last shift will do for 63 bits")
}

impl Operand for Number {
    fn add_to(self, builder: &mut Builder) -> NodeId {
        match self {
            Number::Constant(number) => builder.node(number),
            Number::Variable(slot) => builder.node(slot),
        }
    }
}
