//! Ways to divide without dividing. In all of them the dividend `x` is not negative, and the
//! divisor `d` is positive. `high(a * b)` is the upper half of the double-width product.

use crate::middle::analysis::ranges::Ranges;
use crate::middle::core_tree::{
    Arithmetic, Builder, Code, Comparison, Division, FunctionId, Interval, NodeId, OnOverflow, Op,
    Operand, Slot, Unsigned, Variable,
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

    /// Evaluates a part of the division first. In its place is then just its value.
    pub fn keep(&mut self, operand: NodeId) -> Number {
        if let Op::Constant(number) = *self.b.code.op(operand) {
            return Number::Constant(number);
        }
        let moved = self.b.code.take(operand);
        let (store, local) = self.name("operand", moved);
        self.steps.push(store);
        let load = self.b.node(local);
        self.b.code.replace(operand, load);
        local
    }

    /// Puts `quick` in the place of the division. It `needs` some numbers, each with a known
    /// interval, to lie in another. Returns whether that takes a test, with the division as fallback.
    pub fn finish(mut self, needs: Vec<(Number, Interval, Interval)>, mut quick: NodeId) -> bool {
        let unproved = needs.into_iter().filter(|&(_, known, needed)| !known.is_within(needed));
        let tests = Vec::from_iter(unproved.map(|(number, _, needed)| {
            let number = self.b.node(number);
            self.b.node(Op::IsWithin(number, needed.into()))
        }));
        let test = tests.into_iter().reduce(|first, second| self.b.if_else(first, second, 0));
        if let Some(test) = test {
            let original = self.b.code.take(self.division);
            quick = self.b.if_else(test, quick, original);
        }
        self.steps.push(quick);
        self.b.code.nodes[self.division].op = Op::Sequence(self.steps.into());
        test.is_some()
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

    /// The same for a sum of multiples, as in `(seed * 48271 + 11) mod d`. Each factor is turned into
    /// its fraction of `d` at compile time, which saves a multiplication.
    pub fn remainder_of_sum(&mut self, terms: &[(Number, i64)], constant: i64, d: i64) -> NodeId {
        let fraction = |number: i64| (((number % d) as u128) << 64).div_ceil(d as u128) as i64;
        let mut sum = (constant != 0).then(|| self.b.node(fraction(constant)));
        for &(x, factor) in terms {
            let product = self.b.wrapping(Arithmetic::Multiply, x, fraction(factor));
            sum = Some(sum.map_or(product, |sum| self.b.wrapping(Arithmetic::Add, sum, product)));
        }
        self.unsigned(Unsigned::MultiplyHigh, sum.expect("it has a term"), d)
    }

    pub fn unsigned(&mut self, how: Unsigned, left: impl Operand, right: impl Operand) -> NodeId {
        let operands = [self.b.node(left), self.b.node(right)];
        self.b.node(Op::Unsigned(how, operands))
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

/// A dividend that is a constant plus positive multiples of one or two other values.
pub struct Sum {
    pub terms: Vec<Term>,
    pub constant: i64,
}

pub struct Term {
    pub node: NodeId,
    pub factor: i64,
    /// The values for which `remainder_of_sum` is exact.
    pub allowed: Interval,
}

impl Sum {
    pub fn of(code: &Code, ranges: &Ranges, dividend: NodeId, divisor: i64) -> Option<Sum> {
        let mut sum = Sum { terms: Vec::new(), constant: 0 };
        sum.add(code, dividend, 1)?;
        // Each fraction is rounded up by less than 2^-64. In all, that must stay below `1 / d`. And
        // the sum itself must not wrap around.
        let shares = sum.terms.len().max(1) as i64;
        let precise = ((u64::MAX / divisor as u64 - 1) / shares as u64) as i64;
        for term in &mut sum.terms {
            term.allowed =
                Interval::new(0, precise.min((i64::MAX - sum.constant) / shares / term.factor));
        }
        // A value of which nothing is known is likely to be a remainder too.
        let is_likely = |&Term { node, allowed, .. }: &Term| match ranges.of_node(node).high {
            i64::MAX => divisor <= allowed.high,
            greatest => greatest <= allowed.high,
        };
        (sum.terms.iter().all(is_likely) && sum.terms.iter().any(|term| term.factor > 1))
            .then_some(sum)
    }

    fn add(&mut self, code: &Code, node: NodeId, factor: i64) -> Option<()> {
        match *code.op(node) {
            Op::Constant(number @ 0..) => {
                self.constant = self.constant.checked_add(number.checked_mul(factor)?)?
            }
            Op::Arithmetic(Arithmetic::Add, OnOverflow::Wrap, operands) => {
                operands.into_iter().try_for_each(|operand| self.add(code, operand, factor))?;
            }
            Op::Arithmetic(Arithmetic::Multiply, OnOverflow::Wrap, [left, right]) => {
                let (by, other) = match (code.op(left), code.op(right)) {
                    (_, &Op::Constant(by @ 1..)) => (by, left),
                    (&Op::Constant(by @ 1..), _) => (by, right),
                    _ => return None,
                };
                self.add(code, other, factor.checked_mul(by)?)?;
            }
            _ if self.terms.len() < 2 => {
                self.terms.push(Term { node, factor, allowed: Interval::EMPTY })
            }
            _ => return None,
        }
        Some(())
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
