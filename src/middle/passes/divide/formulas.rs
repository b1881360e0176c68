//! Ways to divide without dividing. In all of them the dividend `x` is not negative, and the
//! divisor `d` is positive. `high(a * b)` is the upper half of the double-width product.

use crate::middle::analysis::ranges::Ranges;
use crate::middle::core_tree::{
    Arithmetic, Builder, Code, Division, FunctionId, Interval, NodeId, OnOverflow, Op, Operand,
    Slot, Unsigned, Width,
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
    /// What runs first, and what must then hold for the quick way to be right.
    steps: Vec<NodeId>,
    tests: Vec<NodeId>,
}

impl<'a> Formulas<'a> {
    pub fn new(code: &'a mut Code, function: FunctionId, division: NodeId) -> Self {
        Formulas { b: code.at_node(division), function, division, steps: vec![], tests: vec![] }
    }

    /// Evaluates a part of the division first. In its place is then just its value.
    pub fn keep(&mut self, operand: NodeId) -> Number {
        if let Op::Constant(number) = *self.b.code.op(operand) {
            return Number::Constant(number);
        }
        let (moved, local) = (self.b.code.take(operand), self.local("operand"));
        self.steps.push(self.b.store(local, moved));
        self.b.code.nodes[operand].op = Op::Load(local);
        Number::Variable(local)
    }

    /// Adds a test that the quick way needs, unless what is `known` of the number settles it.
    pub fn require(&mut self, number: Number, known: Interval, needed: Interval) {
        if !known.is_within(needed) {
            self.tests.push(self.b.is_within(number, needed));
        }
    }

    /// Puts `quick` in the place of the division, which stays as the fallback if there are any
    /// tests. Returns whether there are.
    pub fn finish(mut self, mut quick: NodeId) -> bool {
        let test = self.tests.into_iter().reduce(|first, second| self.b.if_else(first, second, 0));
        if let Some(test) = test {
            let original = self.b.code.take(self.division);
            quick = self.b.if_else(test, quick, original);
        }
        self.steps.push(quick);
        self.b.code.replace_by_steps(self.division, self.steps);
        test.is_some()
    }

    /// The remainder if `x < 2 * d`. Below `d`, the difference wraps around to a huge number.
    pub fn subtract_once(&mut self, x: Number, d: Number, width: Width) -> NodeId {
        let operands = [self.b.node(x), self.b.wrapping(Arithmetic::Subtract, x, d)];
        self.b.node(Op::Unsigned(Unsigned::Minimum, width, operands))
    }

    /// With `m = 2^64 / d`, rounded up, `high(x * m)` is the quotient. Only for a huge `x` may it
    /// be one too large, which the remainder shows.
    pub fn by_reciprocal(
        &mut self,
        result: Division,
        x: Number,
        d: Number,
        m: Slot,
        usable: Option<Interval>,
    ) -> NodeId {
        let (estimate, quotient) =
            (self.unsigned(Unsigned::MultiplyHigh, x, m), self.local("quotient"));
        let estimate = self.b.store(quotient, estimate);
        let rest = self.rest(x, estimate, d);
        let rest = self.require_remainder(rest, d, usable);
        if result == Division::Quotient { self.b.node(quotient) } else { rest }
    }

    /// If `x` and `d` fit in 32 bits, no test is needed. The lower half of `x * m` is the fraction
    /// of `x / d`, and `d` times that is the remainder. For `d = 1`, `m` has wrapped around to 0,
    /// so the quotient takes `m` rounded down, and `x` rounded up.
    pub fn by_exact_reciprocal(
        &mut self,
        result: Division,
        x: Number,
        d: Number,
        m: Slot,
    ) -> NodeId {
        if result == Division::Quotient {
            let x = self.b.wrapping(Arithmetic::Add, x, 1);
            let m = self.b.wrapping(Arithmetic::Subtract, m, 1);
            return self.unsigned(Unsigned::MultiplyHigh, x, m);
        }
        let fraction = self.b.wrapping(Arithmetic::Multiply, x, m);
        self.unsigned(Unsigned::MultiplyHigh, fraction, d)
    }

    /// Tests that `x` less some multiple of `d` is the remainder. If it is negative, it counts as
    /// huge. A `d` that is not `usable` counts as 0, which LLVM works out before the loop.
    pub fn require_remainder(
        &mut self,
        rest: NodeId,
        d: Number,
        usable: Option<Interval>,
    ) -> NodeId {
        let local = self.local("rest");
        let (rest, mut limit) = (self.b.store(local, rest), self.b.node(d));
        if let Some(usable) = usable {
            let is_usable = self.b.is_within(limit, usable);
            limit = self.b.select(is_usable, d, 0);
        }
        let test = self.unsigned(Unsigned::IsBelow, rest, limit);
        self.tests.push(test);
        self.b.node(local)
    }

    /// `high(x * m) / 2^s` is the quotient, where `m` is `2^(64 + s) / d` rounded up. The least `s`
    /// will do for which that rounding, times the `greatest` dividend, stays below `2^(64 + s)`.
    pub fn by_constant(&mut self, result: Division, x: Number, greatest: i64, d: i64) -> NodeId {
        let (shift, m) = magic(greatest, d);
        let mut quotient = self.unsigned(Unsigned::MultiplyHigh, x, m);
        if shift > 0 {
            quotient = self.unsigned(Unsigned::Divide(Division::Quotient), quotient, 1 << shift);
        }
        if result == Division::Quotient { quotient } else { self.rest(x, quotient, d) }
    }

    /// For a sum of multiples, as in `(seed * 48271 + 11) mod d`. Each factor is turned into its
    /// fraction of `d` in 64 bits. Whole multiples of `d` then wrap away, and `d` times what is left
    /// is the remainder, after Lemire, Kaser and Kurz, "Faster remainder by direct computation".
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
        self.b.node(Op::Unsigned(how, self.b.code.width, operands))
    }

    /// `x - quotient * d`
    fn rest(&mut self, x: Number, quotient: NodeId, d: impl Operand) -> NodeId {
        let whole = self.b.wrapping(Arithmetic::Multiply, quotient, d);
        self.b.wrapping(Arithmetic::Subtract, x, whole)
    }

    fn local(&mut self, name: &str) -> Slot {
        self.b.code.temporary(self.function, name)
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
