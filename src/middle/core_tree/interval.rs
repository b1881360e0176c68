//! Intervals, and their arithmetic: the abstract domain of `analysis::ranges`.
//!
//! Each operation here is the transfer function of one in the core tree. Its result holds every
//! value that the real operation can give. The tests try that on all values of a few bits.

use std::fmt;

use super::op::{Arithmetic, Bounds, Comparison, Division};

/// The integers from `low` to `high`. An empty interval means that the code is never reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

/// The results of an operation on true integers, before anything wraps around or fails.
#[derive(Clone, Copy)]
pub struct Exact {
    low: i128,
    high: i128,
}

impl Interval {
    pub const EMPTY: Interval = Interval { low: i64::MAX, high: i64::MIN };
    pub const TRUTH: Interval = Interval::new(0, 1);
    pub const NOT_NEGATIVE: Interval = Interval::new(0, i64::MAX);

    pub const fn new(low: i64, high: i64) -> Interval {
        if low <= high { Interval { low, high } } else { Interval::EMPTY }
    }

    pub const fn only(value: i64) -> Interval {
        Interval::new(value, value)
    }

    /// All that so many bits hold in two's complement.
    pub const fn signed(bits: u32) -> Interval {
        Interval::new(-1 << (bits - 1), !(-1 << (bits - 1)))
    }

    /// All that so many bits hold without a sign. There must be fewer than 64.
    pub const fn unsigned(bits: u32) -> Interval {
        Interval::new(0, !(-1 << bits))
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn is_within(self, other: Interval) -> bool {
        self.meet(other) == self
    }

    pub fn as_constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    /// The least interval that holds both.
    pub fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// What lies in both.
    pub fn meet(self, other: Interval) -> Interval {
        Interval::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// The values for which `value comparison x` holds, for some `x` in `other`.
    pub fn satisfying(self, comparison: Comparison, other: Interval) -> Interval {
        let [low, high, least, greatest] =
            [self.low, self.high, other.low, other.high].map(i128::from);
        let (low, high) = match comparison {
            _ if self.is_empty() || other.is_empty() => return Interval::EMPTY,
            Comparison::Equal => (least, greatest),
            // Only a value at one end can be cut out.
            Comparison::NotEqual if least == greatest => {
                (low + i128::from(low == least), high - i128::from(high == least))
            }
            Comparison::NotEqual => (low, high),
            Comparison::Less => (low, greatest - 1),
            Comparison::LessOrEqual => (low, greatest),
            Comparison::Greater => (least + 1, high),
            Comparison::GreaterOrEqual => (least, high),
        };
        Exact { low, high }.clamped(self)
    }

    /// The results of a comparison, as 0 and 1.
    pub fn compare(self, comparison: Comparison, other: Interval) -> Interval {
        let is_impossible = |comparison| self.satisfying(comparison, other).is_empty();
        Interval::new(
            is_impossible(comparison.negated()).into(),
            (!is_impossible(comparison)).into(),
        )
    }

    pub fn arithmetic(self, operator: Arithmetic, other: Interval) -> Exact {
        self.at_corners(other, |left, right| match operator {
            Arithmetic::Add => left + right,
            Arithmetic::Subtract => left - right,
            Arithmetic::Multiply => left * right,
        })
    }

    /// A division by 0 fails, and so has no result.
    pub fn divide(self, result: Division, divisor: Interval) -> Exact {
        let signs = [Interval::new(i64::MIN, -1), Interval::new(1, i64::MAX)];
        let [negative, positive] = signs.map(|sign| {
            let divisor = divisor.meet(sign);
            if result == Division::Quotient || self.is_empty() || divisor.is_empty() {
                return self.at_corners(divisor, |left, right| left / right);
            }
            // A remainder has the dividend's sign, and is nearer to 0 than the divisor is.
            let largest =
                i128::from(divisor.low.unsigned_abs().max(divisor.high.unsigned_abs())) - 1;
            let [low, high] = [self.low, self.high].map(i128::from);
            Exact { low: low.clamp(-largest, 0), high: high.clamp(0, largest) }
        });
        negative.join(positive)
    }

    /// For an operation that is monotonic in each operand, and so has its extremes at the ends.
    fn at_corners(self, other: Interval, operation: impl Fn(i128, i128) -> i128) -> Exact {
        if self.is_empty() || other.is_empty() {
            return Exact::EMPTY;
        }
        let corners =
            [self.low, self.high].map(|left| [other.low, other.high].map(|it| (left, it)));
        let results = corners.as_flattened().iter().map(|&(a, b)| operation(a.into(), b.into()));
        results.map(|it| Exact { low: it, high: it }).fold(Exact::EMPTY, Exact::join)
    }
}

impl Exact {
    const EMPTY: Exact = Exact { low: i128::MAX, high: i128::MIN };

    /// Whether every result is one of `all` the integers, so that nothing overflows.
    pub fn fits(self, all: Interval) -> bool {
        self.low >= all.low.into() && self.high <= all.high.into()
    }

    /// The results of an operation that wraps around on overflow.
    pub fn wrapped(self, all: Interval) -> Interval {
        if self.fits(all) { self.clamped(all) } else { all }
    }

    /// The results of an operation that fails on overflow.
    pub fn clamped(self, all: Interval) -> Interval {
        let (low, high) = (self.low.max(all.low.into()), self.high.min(all.high.into()));
        if low <= high { Interval::new(low as i64, high as i64) } else { Interval::EMPTY }
    }

    fn join(self, other: Exact) -> Exact {
        Exact { low: self.low.min(other.low), high: self.high.max(other.high) }
    }
}

impl From<Bounds> for Interval {
    fn from([low, high]: Bounds) -> Interval {
        Interval::new(low, high)
    }
}

impl From<Interval> for Bounds {
    fn from(Interval { low, high }: Interval) -> Bounds {
        [low, high]
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_empty() {
            write!(out, "none")
        } else {
            write!(out, "{}..{}", self.low, self.high)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BITS: u32 = 4;
    const ALL: Interval = Interval::signed(BITS);

    fn wrap(value: i64) -> i64 {
        value << (64 - BITS) >> (64 - BITS)
    }

    /// Compares a transfer function with the real operation, which gives `None` if it fails, for
    /// every two intervals. Returns whether it always gives the least interval that would do.
    #[track_caller]
    fn check(
        transfer: impl Fn(Interval, Interval) -> Interval,
        real: impl Fn(i64, i64) -> Option<i64>,
    ) -> bool {
        let values = |it: Interval| it.low..=it.high;
        let intervals =
            values(ALL).flat_map(|low| (low..=ALL.high).map(move |it| [low, it].into()));
        let intervals = Vec::from_iter(intervals.chain([Interval::EMPTY]));
        let mut is_tight = true;
        for (&left, &right) in intervals.iter().flat_map(|it| std::iter::repeat(it).zip(&intervals))
        {
            let pairs = values(left).flat_map(|a| values(right).map(move |b| (a, b)));
            let results = pairs.filter_map(|(a, b)| real(a, b)).map(Interval::only);
            let (least, claimed) =
                (results.fold(Interval::EMPTY, Interval::join), transfer(left, right));
            assert!(least.is_within(claimed), "{left} and {right} give {least}, not {claimed}");
            is_tight &= least == claimed;
        }
        is_tight
    }

    /// Checks an operation with each way of overflowing, and as if there were no overflow.
    #[track_caller]
    fn check_overflowing(
        transfer: impl Fn(Interval, Interval) -> Exact,
        real: impl Fn(i64, i64) -> Option<i64>,
    ) -> bool {
        check(|a, b| transfer(a, b).wrapped(ALL), |a, b| real(a, b).map(wrap));
        check(|a, b| transfer(a, b).clamped(ALL), |a, b| real(a, b).filter(|&it| ALL.contains(it)));
        check(|a, b| transfer(a, b).clamped(Interval::signed(64)), real)
    }

    #[test]
    fn arithmetic_holds_every_result() {
        assert!(check_overflowing(|a, b| a.arithmetic(Arithmetic::Add, b), i64::checked_add));
        assert!(check_overflowing(|a, b| a.arithmetic(Arithmetic::Subtract, b), i64::checked_sub));
        assert!(check_overflowing(|a, b| a.arithmetic(Arithmetic::Multiply, b), i64::checked_mul));
    }

    #[test]
    fn division_holds_every_result() {
        assert!(check_overflowing(|a, b| a.divide(Division::Quotient, b), i64::checked_div));
        check_overflowing(|a, b| a.divide(Division::Remainder, b), i64::checked_rem);
    }

    #[test]
    fn comparisons_hold_every_result() {
        use Comparison::*;
        for how in [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual] {
            assert!(check(|a, b| a.compare(how, b), |a, b| Some(how.holds(a, b).into())));
            assert!(check(|a, b| a.satisfying(how, b), |a, b| how.holds(a, b).then_some(a)));
            assert!(check(
                |a, b| b.satisfying(how.swapped(), a),
                |a, b| how.holds(a, b).then_some(b)
            ));
        }
    }

    #[test]
    fn the_widest_values_do_not_overflow_the_analysis() {
        let all = Interval::signed(64);
        assert_eq!(all.arithmetic(Arithmetic::Multiply, all).wrapped(all), all);
        assert!(!all.divide(Division::Quotient, Interval::only(-1)).fits(all));
        assert_eq!(all.divide(Division::Remainder, all).wrapped(all), [-i64::MAX, i64::MAX].into());
        assert!(all.satisfying(Comparison::Less, Interval::only(i64::MIN)).is_empty());
    }
}
