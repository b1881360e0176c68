//! Proves bounds that intervals alone cannot, and finds what a loop would need to be safe.
//!
//! A goal is a sum that must be at most 0. The prover replaces one term after another by a bound
//! from its cell, until intervals settle the rest. For `for c := w to n do a[c - w]`:
//!
//! ```text
//! 0 <= c - w     by w <= c, from     0 <= w - w
//! c - w <= 99    by c <= n, from     n - w <= 99
//! ```
//!
//! The first holds. The second has only values that can be had before the loop, so it may be left
//! as a condition for a test there.
//!
//! A value that a loop carries is bounded by induction. The step of an induction is about an
//! earlier iteration than the goal is, though the graph has the same values for both. So only what
//! is the same in every iteration may pass from the goal into the step.

use super::ranges::Ranges;
use super::values::{CellId, Equation, LoopId, Origin, ValueId};
use crate::middle::core_tree::{Arithmetic, Comparison, Division, Interval};

/// Every value in a condition must also lie in here, so that the sum cannot wrap around.
pub const SMALL: Interval = Interval::new(-(1 << 32), (1 << 32) - 1);
const MAX_FACTOR: i128 = 1 << 24;
const MAX_TERMS: usize = 6;
/// The search gives up after this many steps.
const MAX_STEPS: u32 = 150;
/// A guess may replace a term by an end of its interval if that costs no more room than this.
const MAX_GUESSED_SLACK: i128 = 16;

/// A sum of values, each times a factor, must lie in an interval.
pub struct Condition {
    pub terms: Vec<(ValueId, i64)>,
    pub interval: Interval,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rigour {
    Proof,
    /// Takes it that nothing wraps around. The result only tells which test is worth making.
    Guess,
}

/// Whether the value of `cell` always lies in `interval`.
pub fn holds(ranges: &Ranges, cell: CellId, interval: Interval) -> bool {
    Prover::new(ranges, None, Rigour::Proof).confine(cell, interval).is_some()
}

/// Whether two values are never equal.
pub fn differ(ranges: &Ranges, one: CellId, other: CellId) -> bool {
    let prover = || Prover::new(ranges, None, Rigour::Proof);
    let is_less = |less, more| prover().prove(&Goal::default(), &[(1, less), (-1, more)], 1);
    is_less(one, other) || is_less(other, one)
}

/// Conditions at the start of a loop under which the value of `cell` lies in `interval`.
pub fn conditions(
    ranges: &Ranges,
    cell: CellId,
    interval: Interval,
    before: LoopId,
    rigour: Rigour,
) -> Option<Vec<Condition>> {
    Prover::new(ranges, Some(before), rigour).confine(cell, interval)
}

/// `terms + constant <= 0`, over true integers.
#[derive(Clone, Default)]
struct Goal {
    /// In the order of their values.
    terms: Vec<Term>,
    constant: i128,
}

#[derive(Clone, Copy)]
struct Term {
    value: ValueId,
    cell: CellId,
    factor: i128,
}

/// The goal of an induction, `rest + carried <= 0`, which its step may take for earlier iterations.
#[derive(Clone)]
struct Hypothesis {
    within: LoopId,
    carried: Term,
    rest: Goal,
}

struct Prover<'a> {
    ranges: &'a Ranges,
    before: Option<LoopId>,
    rigour: Rigour,
    conditions: Vec<Condition>,
    hypotheses: Vec<Hypothesis>,
    steps: u32,
}

impl<'a> Prover<'a> {
    fn new(ranges: &'a Ranges, before: Option<LoopId>, rigour: Rigour) -> Self {
        Prover { ranges, before, rigour, conditions: Vec::new(), hypotheses: Vec::new(), steps: 0 }
    }

    fn confine(mut self, cell: CellId, Interval { low, high }: Interval) -> Option<Vec<Condition>> {
        let upper = Goal { terms: Vec::new(), constant: -i128::from(high) };
        (self.prove(&upper, &[(1, cell)], 0) && self.is_at_least(cell, low))
            .then_some(self.conditions)
    }

    fn is_at_least(&mut self, cell: CellId, least: i64) -> bool {
        self.prove(&Goal::default(), &[(-1, cell)], least.into())
    }

    /// Proves `rest + terms + constant <= 0`.
    fn prove(&mut self, rest: &Goal, terms: &[(i128, CellId)], constant: i128) -> bool {
        let mut goal = Goal { terms: rest.terms.clone(), constant: rest.constant + constant };
        terms.iter().for_each(|&(factor, cell)| goal.add(self.ranges, factor, cell));
        self.steps += 1;
        let is_huge = |term: &Term| term.factor.abs() > i128::from(u32::MAX);
        if self.steps > MAX_STEPS
            || goal.terms.len() > MAX_TERMS
            || goal.terms.iter().any(is_huge)
            || goal.constant.abs() >> 80 != 0
        {
            return false;
        }
        self.attempt(|this| {
            let (testable, others): (Vec<Term>, Vec<Term>) =
                goal.terms.iter().partition(|it| this.is_testable(it.value));
            if this.rigour == Rigour::Guess {
                // The proof that follows the guess will need to know that nothing wraps around.
                let large =
                    testable.iter().filter(|it| !this.ranges.of_cell(it.cell).is_within(SMALL));
                this.conditions.extend(large.map(Term::kept_small));
            }
            let greatest = goal.terms.iter().map(|&term| this.greatest(term)).sum::<i128>();
            let is_unreached = goal.terms.iter().any(|it| this.ranges.of_cell(it.cell).is_empty());
            is_unreached
                || greatest + goal.constant <= 0
                || others.is_empty() && this.leave_as_condition(&goal)
                // The latest values go first, since they are bounded by earlier ones.
                || others.iter().rev().any(|&term| this.eliminate(&goal.without(term), term))
        })
    }

    /// Takes back the conditions of an attempt that fails.
    fn attempt(&mut self, prove: impl FnOnce(&mut Self) -> bool) -> bool {
        let known = self.conditions.len();
        let is_proved = prove(self);
        self.conditions.truncate(if is_proved { usize::MAX } else { known });
        is_proved
    }

    fn eliminate(&mut self, rest: &Goal, term: Term) -> bool {
        let greatest = self.greatest(term);
        let is_worth_trying = match self.rigour {
            Rigour::Proof => greatest < SMALL.high.into(),
            Rigour::Guess => greatest <= MAX_GUESSED_SLACK,
        };
        self.follow(rest, term, term.cell) || is_worth_trying && self.prove(rest, &[], greatest)
    }

    /// Proves `rest + term <= 0` from the equation of `cell`, which is one of the term's value.
    fn follow(&mut self, rest: &Goal, term: Term, cell: CellId) -> bool {
        let (ranges, factor) = (self.ranges, term.factor);
        self.steps += 1;
        self.steps <= MAX_STEPS
            && self.attempt(|this| match ranges.graph.cells[cell].equation {
                Equation::Tested(how, [earlier, other]) => {
                    let gap = match if factor > 0 { how } else { how.swapped() } {
                        Comparison::Less => Some(factor.abs()),
                        Comparison::LessOrEqual | Comparison::Equal => Some(0),
                        _ => None,
                    };
                    let gap = gap.filter(|_| !this.may_mix_iterations(term.value, other));
                    gap.is_some_and(|gap| this.prove(rest, &[(factor, other)], -gap))
                        || this.follow(rest, term, earlier)
                }
                Equation::Checked(earlier, _) => this.follow(rest, term, earlier),
                Equation::Both(cells) => cells.into_iter().any(|it| this.follow(rest, term, it)),
                Equation::Join(ref inputs) => {
                    inputs.iter().all(|&it| this.prove(rest, &[(factor, it)], 0))
                }
                Equation::Carried(within, ref inputs) => this.induce(rest, term, within, inputs),
                Equation::Arithmetic { operator, wraps, operands } => {
                    let [left, right] = operands.map(|it| ranges.of_cell(it));
                    let is_exact = !wraps || left.arithmetic(operator, right).fits(ranges.all);
                    (is_exact || this.hope_for_small(operands))
                        && this.expand(rest, factor, operator, operands)
                }
                Equation::Divide { result, operands, .. } => {
                    this.divide(rest, factor, result, operands)
                }
                _ => false,
            })
    }

    /// An invariant's cell may come from a later iteration than the step of an induction is about.
    /// If it says `n >= j`, that is then another `j` than the step's.
    fn may_mix_iterations(&self, value: ValueId, other: CellId) -> bool {
        let graph = &self.ranges.graph;
        self.hypotheses.iter().any(|&Hypothesis { within, .. }| {
            graph.is_invariant(value, within)
                && !graph.is_invariant(graph.cells[other].value, within)
        })
    }

    /// A guess takes it that an operation does not wrap around. For the sake of the proof, it asks
    /// for whatever would keep the operands small.
    fn hope_for_small(&mut self, operands: [CellId; 2]) -> bool {
        if self.rigour == Rigour::Guess {
            for cell in operands {
                let mut prover = Prover::new(self.ranges, self.before, Rigour::Proof);
                prover.prove(&Goal::default(), &[(1, cell)], -i128::from(SMALL.high));
                self.conditions.extend(prover.conditions);
            }
        }
        self.rigour == Rigour::Guess
    }

    /// Puts the operands in the place of their result. A product must have a constant factor.
    fn expand(
        &mut self,
        rest: &Goal,
        factor: i128,
        operator: Arithmetic,
        [left, right]: [CellId; 2],
    ) -> bool {
        let constant = |cell| self.ranges.of_cell(cell).as_constant().map(i128::from);
        let terms: &[_] = match (operator, constant(left), constant(right)) {
            (Arithmetic::Add, ..) => &[(factor, left), (factor, right)],
            (Arithmetic::Subtract, ..) => &[(factor, left), (-factor, right)],
            (Arithmetic::Multiply, Some(by), _) => &[(factor * by, right)],
            (Arithmetic::Multiply, _, Some(by)) => &[(factor * by, left)],
            (Arithmetic::Multiply, None, None) => return false,
        };
        self.prove(rest, terms, 0)
    }

    fn divide(
        &mut self,
        rest: &Goal,
        factor: i128,
        result: Division,
        [dividend, divisor]: [CellId; 2],
    ) -> bool {
        match (result, self.ranges.of_cell(divisor).as_constant().map(i128::from)) {
            // `d` times the quotient is within `d - 1` of the dividend, and on the side of 0.
            (Division::Quotient, Some(divisor @ 1..MAX_FACTOR)) => {
                let is_below = factor > 0 && self.ranges.of_cell(dividend).low >= 0;
                let rounding = if is_below { 0 } else { factor.abs() * (divisor - 1) };
                // Among integers, `x <= 0` is the same as `d * x < d`.
                self.prove(&rest.times(divisor), &[(factor, dividend)], rounding - (divisor - 1))
            }
            (Division::Remainder, _) if factor > 0 => {
                self.prove(rest, &[(factor, divisor)], -factor) && self.is_at_least(divisor, 1)
            }
            (Division::Remainder, _) => self.prove(rest, &[], 0) && self.is_at_least(dividend, 0),
            (Division::Quotient, _) => {
                self.prove(rest, &[(factor.max(0), dividend)], 0)
                    && self.is_at_least(dividend, 0)
                    && self.is_at_least(divisor, 1)
            }
        }
    }

    /// The goal must hold as the loop is entered, and after each iteration that starts with it.
    fn induce(&mut self, rest: &Goal, term: Term, within: LoopId, inputs: &[CellId]) -> bool {
        let is_alike = |it: &&Hypothesis| {
            it.carried.value == term.value && (it.carried.factor > 0) == (term.factor > 0)
        };
        if let Some(known) = self.hypotheses.iter().find(is_alike) {
            // What is left of the goal once a multiple of the hypothesis is taken from it.
            let left = known.rest.times(-term.factor.abs());
            let terms = Vec::from_iter(left.terms.iter().map(|it| (it.factor, it.cell)));
            return self.prove(&rest.times(known.carried.factor.abs()), &terms, left.constant);
        }
        let graph = &self.ranges.graph;
        if !rest.terms.iter().all(|it| graph.is_invariant(it.value, within)) {
            return false;
        }
        // A test before an inner loop says nothing about earlier iterations of an outer one.
        let before = self.before;
        self.before.take_if(|&mut inner| graph.is_invariant(term.value, inner));
        let mut is_proved = self.prove(rest, &[(term.factor, inputs[0])], 0);
        // Nor does the hypothesis of an inner loop, which is about just one run of that loop.
        let hypotheses = self.hypotheses.clone();
        self.hypotheses.retain(|it| it.within <= within);
        self.hypotheses.push(Hypothesis { within, carried: term, rest: rest.clone() });
        is_proved =
            is_proved && inputs[1..].iter().all(|&it| self.prove(rest, &[(term.factor, it)], 0));
        (self.before, self.hypotheses) = (before, hypotheses);
        is_proved
    }

    /// A condition that sizes of 1 or more cannot meet would only ever choose the slow version.
    fn leave_as_condition(&mut self, Goal { terms, constant }: &Goal) -> bool {
        let least = |term: &Term| {
            let Interval { low, high } = self.ranges.of_cell(term.cell);
            let best = if term.factor > 0 { low.max(1).min(high) } else { high.min(SMALL.high) };
            term.factor * i128::from(best)
        };
        // One term is tested on its own, and several in an order that their opposite shares.
        let scale = match terms[..] {
            [] => return false,
            [only] => only.factor,
            // In 32 bits, even a sum of small values may wrap around.
            _ if !SMALL.is_within(self.ranges.all) => return false,
            [first, ..] => first.factor.signum(),
        };
        let Ok(limit) = i64::try_from((-constant).div_euclid(scale.abs())) else { return false };
        let is_possible = terms.iter().map(least).sum::<i128>() + constant <= 0;
        if !is_possible || terms.iter().any(|it| (it.factor / scale).abs() > MAX_FACTOR) {
            return false;
        }
        let interval =
            if scale > 0 { [i64::MIN, limit] } else { [limit.saturating_neg(), i64::MAX] }.into();
        self.conditions.extend(terms.iter().map(Term::kept_small));
        let terms = terms.iter().map(|it| (it.value, (it.factor / scale) as i64)).collect();
        self.conditions.push(Condition { terms, interval });
        true
    }

    fn is_testable(&self, value: ValueId) -> bool {
        self.before.is_some_and(|before| is_available(self.ranges, value, before))
    }

    fn greatest(&self, Term { cell, factor, .. }: Term) -> i128 {
        let Interval { low, high } = self.ranges.of_cell(cell);
        factor * i128::from(if factor > 0 { high } else { low })
    }
}

/// Whether a value can be had just before a loop: from a variable, or by a few operations.
pub fn is_available(ranges: &Ranges, value: ValueId, before: LoopId) -> bool {
    const MAX_OPERATIONS: usize = 12;
    let graph = &ranges.graph;
    let mut pending = vec![value];
    graph.is_invariant(value, before)
        && (0..MAX_OPERATIONS).any(|_| {
            let Some(value) = pending.pop() else { return true };
            match graph.origin(value) {
                _ if graph.loops[before].holders.contains_key(&value) => {}
                origin @ (Origin::Constant(_) | Origin::Arithmetic(..) | Origin::Element(..)) => {
                    pending.extend(origin.operands())
                }
                _ => pending.push(value),
            }
            false
        })
}

impl Term {
    fn kept_small(&self) -> Condition {
        Condition { terms: vec![(self.value, 1)], interval: SMALL }
    }
}

impl Goal {
    fn add(&mut self, ranges: &Ranges, factor: i128, cell: CellId) {
        let value = ranges.graph.cells[cell].value;
        if let Some(constant) = ranges.of_cell(cell).as_constant() {
            self.constant = self.constant.saturating_add(factor.saturating_mul(constant.into()));
            return;
        }
        match self.terms.binary_search_by_key(&value, |term| term.value) {
            // Both cells are true of the value, and the later is likely to say more.
            Ok(at) => {
                let known = self.terms[at];
                self.terms[at] =
                    Term { value, cell: cell.max(known.cell), factor: factor + known.factor };
            }
            Err(at) => self.terms.insert(at, Term { value, cell, factor }),
        }
        self.terms.retain(|term| term.factor != 0);
    }

    fn without(&self, term: Term) -> Goal {
        let others = self.terms.iter().copied().filter(|it| it.value != term.value);
        Goal { terms: others.collect(), ..*self }
    }

    fn times(&self, factor: i128) -> Goal {
        let terms =
            self.terms.iter().map(|&it| Term { factor: it.factor * factor, ..it }).collect();
        Goal { terms, constant: self.constant * factor }
    }
}
