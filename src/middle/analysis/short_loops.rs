//! Finds the short-running loops, such as `for i := 1 to 8`, by partial evaluation.
//!
//! It runs the code on the values that it knows, and sees whether each loop ends. It ignores jumps
//! and what calls do, since a wrong guess only leaves a loop unoptimized.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost::MAX_SHORT_LOOP_STEPS;
use super::effects::Effects;
use crate::middle::core_tree::{Arithmetic, Code, NodeId, Op, Slot};

/// The short-running loops in a function's body, with the loops inside them.
pub fn find(code: &Code, body: NodeId) -> FxHashSet<NodeId> {
    let (known, stored, short) = Default::default();
    let mut evaluator = Evaluator { code, known, stored, steps: None, short };
    if code.contains(body, Op::is_loop) {
        evaluator.evaluate(body);
    }
    evaluator.short
}

struct Evaluator<'a> {
    code: &'a Code,
    known: FxHashMap<Slot, i64>,
    /// The variables that were given a known value, in order.
    stored: Vec<Slot>,
    /// The operations since the outermost loop started; `None` outside loops.
    steps: Option<usize>,
    short: FxHashSet<NodeId>,
}

impl Evaluator<'_> {
    /// The value of a node, if it is known.
    fn evaluate(&mut self, node: NodeId) -> Option<i64> {
        self.steps = self.steps.map(|steps| steps + 1);
        let op = self.code.op(node);
        match *op {
            Op::Constant(value) => return Some(value),
            Op::Load(slot) => return self.known.get(&slot).copied(),
            Op::Store(slot, value) => {
                let value = self.evaluate(value);
                self.store(slot, value);
            }
            Op::Arithmetic(operator, _, operands) => {
                let [left, right] = operands.map(|operand| self.evaluate(operand));
                return match operator {
                    Arithmetic::Add => left?.checked_add(right?),
                    Arithmetic::Subtract => left?.checked_sub(right?),
                    Arithmetic::Multiply => left?.checked_mul(right?),
                };
            }
            Op::Compare(comparison, operands) => {
                let [left, right] = operands.map(|operand| self.evaluate(operand));
                return Some(comparison.holds(left?, right?).into());
            }
            Op::Not(operand) => return Some((self.evaluate(operand)? == 0).into()),
            Op::If(_) | Op::Switch(..) => self.branch(op.operands()),
            _ if op.is_loop() => self.run_loop(node),
            _ => op.operands().iter().for_each(|&operand| _ = self.evaluate(operand)),
        }
        None
    }

    fn store(&mut self, slot: Slot, value: Option<i64>) {
        match value {
            Some(value) => {
                self.known.insert(slot, value);
                self.stored.push(slot);
            }
            None => drop(self.known.remove(&slot)),
        }
    }

    /// Any arm may run, so what one of them stores is not known afterwards.
    fn branch(&mut self, selector_and_arms: &[NodeId]) {
        for &operand in selector_and_arms {
            let start = self.stored.len();
            self.evaluate(operand);
            self.stored.drain(start..).for_each(|slot| _ = self.known.remove(&slot));
        }
    }

    fn run_loop(&mut self, node: NodeId) {
        let code = self.code;
        let is_outermost = self.steps.is_none();
        self.steps.get_or_insert(0);
        if self.iterate(code.op(node)).is_none() {
            self.steps = Some(MAX_SHORT_LOOP_STEPS);
        }
        if is_outermost {
            match self.has_steps_left() {
                Some(()) => self.short.extend(code.find(node, Op::is_loop)),
                None => Effects::of(code, node).writes.iter().for_each(|it| self.store(it, None)),
            }
            self.steps = None;
        }
    }

    /// Runs a loop to its end. `None` if it takes too long, or hangs on an unknown value.
    fn iterate(&mut self, op: &Op) -> Option<()> {
        match *op {
            Op::While([condition, body]) => {
                while self.has_steps_left().and_then(|()| self.evaluate(condition))? != 0 {
                    self.evaluate(body);
                }
            }
            Op::Repeat([body, condition]) => loop {
                self.has_steps_left()?;
                self.evaluate(body);
                if self.evaluate(condition)? != 0 {
                    break;
                }
            },
            Op::For(variable, direction, [first, last, body]) => {
                let (first, last) = (self.evaluate(first)?, self.evaluate(last)?);
                for done in 0..=last.checked_sub(first)?.checked_mul(direction.step())? {
                    self.has_steps_left()?;
                    self.store(variable, Some(first + done * direction.step()));
                    self.evaluate(body);
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn has_steps_left(&self) -> Option<()> {
        self.steps.filter(|&steps| steps < MAX_SHORT_LOOP_STEPS).map(drop)
    }
}
