//! What a test or a check teaches about the values in it.

use super::build::Builder;
use super::scope::Key;
use super::{CellId, Equation, Origin, ValueId};
use crate::middle::core_tree::{Arithmetic, Comparison, Interval, Logic};

/// A fact is followed back through at most this many operations. Values share their operands, so
/// without a limit the work could double with each.
const MAX_STEPS: u32 = 64;
/// And through this many additions of constants.
const MAX_SHIFTS: u32 = 4;

impl Builder<'_> {
    /// Notes that a condition is true, or false. `None` if it plainly cannot be.
    pub fn assume(&mut self, condition: CellId, holds: bool) -> Option<()> {
        self.assume_within(&mut { MAX_STEPS }, self.value(condition), holds)
    }

    fn assume_within(&mut self, steps: &mut u32, condition: ValueId, holds: bool) -> Option<()> {
        let origin = self.graph.origin(condition).clone();
        if let Origin::Constant(number) = origin {
            return ((number != 0) == holds).then_some(());
        }
        let Some(cell) = self.known(condition).filter(|_| *steps > 0) else { return Some(()) };
        *steps -= 1;
        let zero = self.constant(0);
        match origin {
            Origin::Compare(how, [left, right]) => {
                let how = if holds { how } else { how.negated() };
                let is_zero = *self.graph.origin(right) == Origin::Constant(0);
                if is_zero && matches!(how, Comparison::Equal | Comparison::NotEqual) {
                    self.assume_within(steps, left, how == Comparison::NotEqual)?;
                } else if let (Some(left), Some(right)) = (self.known(left), self.known(right)) {
                    self.relate(left, how, right);
                }
            }
            Origin::IsWithin(value, interval) if holds => {
                self.known(value).map(|cell| self.confine(cell, interval));
            }
            Origin::Logic(logic, operands)
                if holds == matches!(logic, Logic::And | Logic::BitAnd) =>
            {
                operands.into_iter().try_for_each(|it| self.assume_within(steps, it, holds))?;
            }
            Origin::Phi => self.assume_path(steps, condition, holds)?,
            _ => {}
        }
        self.relate(cell, if holds { Comparison::NotEqual } else { Comparison::Equal }, zero);
        Some(())
    }

    /// If only one path can have given a phi this truth, all that was learnt on it holds again. So
    /// `if inside(r, c)` teaches what the tests within `inside` do, once that is inlined.
    fn assume_path(&mut self, steps: &mut u32, phi: ValueId, holds: bool) -> Option<()> {
        let is_possible = |choice: &&(CellId, _)| match *self.graph.origin(self.value(choice.0)) {
            Origin::Constant(number) => (number != 0) == holds,
            _ => true,
        };
        let mut possible = self.choices.get(&phi).into_iter().flatten().filter(is_possible);
        let (Some((input, path)), None) = (possible.next().cloned(), possible.next()) else {
            return Some(());
        };
        for (key, cell) in path {
            if let Key::Value(_) = key {
                self.learn(cell);
            }
        }
        self.assume_within(steps, self.value(input), holds)
    }

    /// Notes that `left how right`, for the sake of both.
    pub fn relate(&mut self, left: CellId, how: Comparison, right: CellId) {
        let [left, right] = [left, right].map(|it| self.latest(it));
        self.refine(left, Equation::Tested(how, [left, right]));
        self.refine(right, Equation::Tested(how.swapped(), [right, left]));
    }

    /// Notes that a value lies in an interval, and returns its new cell.
    pub fn confine(&mut self, cell: CellId, interval: Interval) -> CellId {
        let cell = self.latest(cell);
        match self.graph.cells[cell].equation {
            Equation::Checked(_, known) if known.is_within(interval) => cell,
            _ => self.refine(cell, Equation::Checked(cell, interval)),
        }
    }

    /// Gives the value of `cell` a new equation. A fact about `i + 1` is one about `i` too, since
    /// subtraction undoes addition even where both wrap around.
    pub fn refine(&mut self, cell: CellId, equation: Equation) -> CellId {
        let value = self.value(cell);
        if self.is_constant(value) {
            return self.cell(value, equation);
        }
        let refined = self.add(value, equation);
        let mut sum = refined;
        for _ in 0..MAX_SHIFTS {
            let (operator, [part, constant]) = match *self.graph.origin(self.value(sum)) {
                Origin::Arithmetic(Arithmetic::Add, [a, b]) if self.is_constant(a) => {
                    (Arithmetic::Subtract, [b, a])
                }
                Origin::Arithmetic(Arithmetic::Add, operands) => (Arithmetic::Subtract, operands),
                Origin::Arithmetic(Arithmetic::Subtract, operands) => (Arithmetic::Add, operands),
                _ => break,
            };
            let Origin::Constant(number) = *self.graph.origin(constant) else { break };
            if self.is_constant(part) {
                break;
            }
            let operands = [sum, self.constant(number)];
            let equation = Equation::Arithmetic { operator, wraps: true, operands };
            let undone = self.cell(part, equation);
            sum = self.learn(undone);
        }
        refined
    }

    fn is_constant(&self, value: ValueId) -> bool {
        matches!(self.graph.origin(value), Origin::Constant(_))
    }

    fn known(&mut self, value: ValueId) -> Option<CellId> {
        match *self.graph.origin(value) {
            Origin::Constant(number) => Some(self.constant(number)),
            _ => self.scope.get(Key::Value(value)),
        }
    }
}
