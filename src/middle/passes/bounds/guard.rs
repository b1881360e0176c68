//! The guard: the test before a loop that chooses its version without checks.

use std::collections::BTreeMap;

use crate::middle::analysis::inequalities::Condition;
use crate::middle::analysis::ranges::Ranges;
use crate::middle::analysis::values::{Loop, LoopId, Origin, ValueGraph, ValueId};
use crate::middle::core_tree::{Arithmetic, Builder, Code, Interval, NodeId, Op};

/// More tests than this would take longer than the checks, in a short loop.
const MAX_TESTS: usize = 20;

/// Each sum of values must lie in its interval.
#[derive(Default)]
pub struct Guard(BTreeMap<Vec<(ValueId, i64)>, Interval>);

impl Guard {
    /// Adds conditions, unless the guard could then never hold, or would be too long.
    pub fn require(&mut self, conditions: Vec<Condition>) -> bool {
        let mut tests = self.0.clone();
        for Condition { terms, interval } in conditions {
            tests.entry(terms).and_modify(|it| *it = it.meet(interval)).or_insert(interval);
        }
        let is_possible = tests.len() <= MAX_TESTS && !tests.values().any(|it| it.is_empty());
        if is_possible {
            self.0 = tests;
        }
        is_possible
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Builds the tests, each of which runs only if those before it held.
    pub fn build(self, code: &mut Code, ranges: &Ranges, before: LoopId) -> NodeId {
        let (graph, before) = (&ranges.graph, &ranges.graph.loops[before]);
        let b = code.around(before.node);
        let mut writer = Writer { b, graph, before, tests: Vec::new() };
        // The single values go first, since a sum is right only if they are small.
        let (values, sums): (Vec<_>, Vec<_>) = self.0.into_iter().partition(|it| it.0.len() == 1);
        for (terms, interval) in values.into_iter().chain(sums) {
            let sum = writer.sum(&terms);
            writer.test(sum, interval.meet(ranges.all));
        }
        let Writer { mut b, tests, .. } = writer;
        let all = tests.into_iter().rev().reduce(|rest, test| b.if_else(test, rest, 0));
        all.expect("it has a test")
    }
}

struct Writer<'a> {
    b: Builder<'a>,
    graph: &'a ValueGraph,
    before: &'a Loop,
    tests: Vec<NodeId>,
}

impl Writer<'_> {
    fn test(&mut self, value: NodeId, interval: Interval) {
        self.tests.push(self.b.is_within(value, interval));
    }

    fn sum(&mut self, terms: &[(ValueId, i64)]) -> NodeId {
        let mut sum = None;
        for &(value, factor) in terms {
            let mut term = self.value(value);
            if factor.abs() != 1 {
                term = self.b.wrapping(Arithmetic::Multiply, factor.abs(), term);
            }
            // The first factor is positive.
            let sign = if factor > 0 { Arithmetic::Add } else { Arithmetic::Subtract };
            sum = Some(sum.map_or(term, |sum| self.b.wrapping(sign, sum, term)));
        }
        sum.expect("it has a term")
    }

    /// Computes a value for which `inequalities::is_available` holds.
    fn value(&mut self, value: ValueId) -> NodeId {
        match (self.graph.origin(value), self.before.holders.get(&value)) {
            (&Origin::Constant(number), _) => self.b.node(number),
            (_, Some(&(holder, _))) => self.b.node(holder),
            (&Origin::Arithmetic(operator, operands), _) => {
                let [left, right] = operands.map(|operand| self.value(operand));
                self.b.wrapping(operator, left, right)
            }
            (&Origin::Element(array, ref operands), _) => {
                // The element may be read only once its indices are known to be right.
                let dimensions = self.b.code.globals[array].dimensions.clone();
                for (&index, bounds) in operands[1..].iter().zip(dimensions) {
                    let index = self.value(index);
                    self.test(index, bounds.into());
                }
                let indices = operands[1..].iter().map(|&index| self.value(index)).collect();
                self.b.node(Op::LoadElement(array, indices))
            }
            _ => unreachable!("the value is available"),
        }
    }
}
