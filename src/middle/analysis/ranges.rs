//! Interval analysis of the whole program: solves the equations of the value graph.
//!
//! Every cell starts empty, and grows until its equation holds. The strongly connected components
//! are solved one by one, so only a true cycle is iterated. There a growing bound is *widened*: it
//! jumps to the next threshold, since counting up to it could take for ever. A few rounds of
//! *narrowing* then take back what the jumps overshot. The rounds are limited, so the time is linear.

use la_arena::ArenaMap;

use super::call_graph::CallGraph;
use super::values::{Callers, CellId, Equation, ValueGraph};
use crate::middle::core_tree::{
    Code, Comparison, Division, Entry, GlobalId, Interval, Logic, NodeId, OnOverflow, Op, Type,
};

/// A cell may grow this often before it is widened. Many a cycle has settled by then.
const EXACT_STEPS: u32 = 3;
/// After this many more steps, only the limits of the integer types serve as thresholds.
const FINE_STEPS: u32 = 12;
/// A component that is still growing after so many rounds is given up.
const MAX_ROUNDS: u32 = 64;
const NARROWING_ROUNDS: u32 = 3;

pub struct Ranges {
    pub graph: ValueGraph,
    intervals: ArenaMap<CellId, Interval>,
    /// Every integer of the program's width.
    pub all: Interval,
}

impl Ranges {
    /// Builds the equations and solves them. A cell on no cycle needs just one evaluation.
    pub fn of(code: &Code, entry: &Entry, calls: &CallGraph, callers: Callers) -> Ranges {
        let graph = ValueGraph::of(code, entry, calls, callers);
        let intervals = graph.cells.iter().map(|(id, _)| (id, Interval::EMPTY)).collect();
        let mut ranges = Ranges { graph, intervals, all: code.values_of(Type::Integer) };
        let inputs = ranges.graph.cells.values().map(|it| it.equation.inputs().iter().copied());
        for mut component in super::components(inputs) {
            component.sort_unstable();
            match component[..] {
                [cell] => ranges.intervals[cell] = ranges.evaluate(cell),
                _ => ranges.solve_cycle(&component),
            }
        }
        ranges
    }

    pub fn of_cell(&self, cell: CellId) -> Interval {
        self.intervals[cell]
    }

    pub fn of_node(&self, node: NodeId) -> Interval {
        self.graph.nodes.get(node).map_or(self.all, |it| self.intervals[it.cell])
    }

    /// All that a global or an array ever holds.
    pub fn of_global(&self, global: GlobalId) -> Interval {
        self.intervals[self.graph.globals[global]]
    }

    /// Whether the node's own operation can end in an error.
    pub fn may_fail(&self, code: &Code, node: NodeId) -> bool {
        let op = code.op(node);
        let operand = |index: usize| self.of_node(op.operands()[index]);
        match *op {
            Op::Within { bounds, .. } => !operand(0).is_within(bounds.into()),
            Op::Require(..) => operand(0).contains(0),
            Op::Arithmetic(operator, OnOverflow::Fail(_), _) => {
                !operand(0).arithmetic(operator, operand(1)).fits(self.all)
            }
            Op::Divide { overflow, .. } => {
                let fits = operand(0).divide(Division::Quotient, operand(1)).fits(self.all);
                operand(1).contains(0) || !fits && overflow != OnOverflow::Wrap
            }
            _ => op.can_fail(),
        }
    }

    fn solve_cycle(&mut self, cells: &[CellId]) {
        let types =
            [8, 16, 32].into_iter().flat_map(|it| [Interval::signed(it), Interval::unsigned(it)]);
        let coarse = thresholds(
            types.chain([Interval::signed(48), Interval::signed(62), Interval::TRUTH]),
            [0],
        );
        // A bound is likely to settle next to one that comes into the cycle from outside.
        let inputs = cells.iter().flat_map(|&cell| match &self.graph.cells[cell].equation {
            &Equation::Checked(_, interval) => vec![interval],
            equation => equation.inputs().iter().map(|&input| self.intervals[input]).collect(),
        });
        let fine =
            thresholds(inputs.chain(coarse.iter().map(|&it| Interval::only(it))), [-1, 0, 1]);

        // Every cycle has a cell with an input that comes later, so only those need widening.
        let is_head =
            |&cell: &CellId| self.graph.cells[cell].equation.inputs().iter().any(|&it| it >= cell);
        let mut steps = Vec::from_iter(cells.iter().map(|cell| is_head(cell).then_some(0)));
        for round in 0.. {
            let mut has_grown = false;
            for (&cell, steps) in cells.iter().zip(&mut steps) {
                let (old, mut new) = (self.intervals[cell], self.evaluate(cell));
                if let Some(steps) = steps {
                    new = new.join(old);
                    *steps += u32::from(new != old);
                    new = match *steps {
                        _ if round == MAX_ROUNDS => self.all,
                        ..=EXACT_STEPS => new,
                        steps if steps <= EXACT_STEPS + FINE_STEPS => self.widened(old, new, &fine),
                        _ => self.widened(old, new, &coarse),
                    };
                }
                self.intervals[cell] = new;
                has_grown |= new != old;
            }
            if !has_grown {
                break;
            }
        }
        for _ in 0..NARROWING_ROUNDS {
            for &cell in cells {
                self.intervals[cell] = self.evaluate(cell).meet(self.intervals[cell]);
            }
        }
    }

    /// Moves each bound that has grown on to the next threshold.
    fn widened(&self, old: Interval, new: Interval, thresholds: &[i64]) -> Interval {
        let below = thresholds[..thresholds.partition_point(|&it| it <= new.low)].last();
        let above = thresholds[thresholds.partition_point(|&it| it < new.high)..].first();
        let low = if new.low < old.low { below.map_or(i64::MIN, |&it| it) } else { new.low };
        let high = if new.high > old.high { above.map_or(i64::MAX, |&it| it) } else { new.high };
        Interval::new(low, high).meet(self.all)
    }

    fn evaluate(&self, cell: CellId) -> Interval {
        let equation = &self.graph.cells[cell].equation;
        let input = |index: usize| self.intervals[equation.inputs()[index]];
        match *equation {
            Equation::Known(interval) => interval,
            Equation::Arithmetic { operator, wraps, .. } => {
                let exact = input(0).arithmetic(operator, input(1));
                if wraps { exact.wrapped(self.all) } else { exact.clamped(self.all) }
            }
            Equation::Divide { result, wraps, .. } => {
                let exact = input(0).divide(result, input(1));
                if wraps { exact.wrapped(self.all) } else { exact.clamped(self.all) }
            }
            Equation::Compare(how, _) => input(0).compare(how, input(1)),
            Equation::IsWithin(_, interval) => {
                let is_possible = !input(0).meet(interval).is_empty();
                Interval::new(input(0).is_within(interval).into(), is_possible.into())
            }
            Equation::Logic(logic, _) => self.logic(logic, input(0), input(1)),
            Equation::Tested(how, _) => input(0).satisfying(how, input(1)),
            Equation::Checked(_, interval) => input(0).meet(interval),
            Equation::Both(_) => input(0).meet(input(1)),
            Equation::Join(_) | Equation::Carried(..) | Equation::AnyOf(_) => {
                (0..equation.inputs().len()).map(input).fold(Interval::EMPTY, Interval::join)
            }
        }
    }

    fn logic(&self, logic: Logic, left: Interval, right: Interval) -> Interval {
        match logic {
            Logic::And => left.satisfying(Comparison::Equal, Interval::only(0)).join(right),
            Logic::Or => left.join(right),
            _ if !left.join(right).is_within(Interval::TRUTH) => self.all,
            Logic::BitAnd => Interval::new(left.low.min(right.low), left.high.min(right.high)),
            Logic::BitOr => Interval::new(left.low.max(right.low), left.high.max(right.high)),
        }
    }
}

/// The ends of the intervals, each moved by each offset, in order.
fn thresholds<const N: usize>(
    intervals: impl Iterator<Item = Interval>,
    offsets: [i64; N],
) -> Vec<i64> {
    let ends = intervals.filter(|it| !it.is_empty()).flat_map(|it| [it.low, it.high]);
    let mut thresholds =
        Vec::from_iter(ends.flat_map(|end| offsets.map(|it| end.saturating_add(it))));
    thresholds.sort_unstable();
    thresholds.dedup();
    thresholds
}
