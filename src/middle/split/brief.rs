//! This analysis finds the loops that are over in a moment, such as `for i := 1 to 8`.
//!
//! It runs the code with the values that it knows, and sees whether each loop ends. It takes no
//! notice of jumps, or of what calls do. A wrong guess only means that a loop is not optimized.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::middle::core_tree::{Arithmetic, Code, NodeId, Op, Slot};
use crate::middle::effects::Effects;

/// A brief loop ends within this many operations.
const MAX_STEPS: usize = 2_000;

/// Finds the brief loops in the body of a function, with the loops inside them.
pub fn loops(code: &Code, body: NodeId) -> FxHashSet<NodeId> {
    let (known, stored, brief) = Default::default();
    let mut run = Run { code, known, stored, steps: None, brief };
    if code.contains(body, Op::is_loop) {
        run.evaluate(body);
    }
    run.brief
}

struct Run<'a> {
    code: &'a Code,
    known: FxHashMap<Slot, i64>,
    /// This lists the variables that were given a known value, in order.
    stored: Vec<Slot>,
    /// Within a loop, this counts the operations since the outermost loop started.
    steps: Option<usize>,
    brief: FxHashSet<NodeId>,
}

impl Run<'_> {
    /// Gives the value of a node, if it is known.
    fn evaluate(&mut self, node: NodeId) -> Option<i64> {
        self.steps = self.steps.map(|steps| steps + 1);
        let op = &self.code.nodes[node].op;
        match *op {
            Op::Constant(value) => return Some(value),
            Op::Load(slot) => return self.known.get(&slot).copied(),
            Op::Store(slot, value) => match self.evaluate(value) {
                Some(value) => {
                    self.known.insert(slot, value);
                    self.stored.push(slot);
                }
                None => drop(self.known.remove(&slot)),
            },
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
            Op::If(_) | Op::Switch(..) => self.branch(op.operands()),
            Op::While(_) | Op::Repeat(_) => self.run_loop(node),
            _ => op.operands().iter().for_each(|&operand| _ = self.evaluate(operand)),
        }
        None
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
        while !self.has_given_up() {
            let goes_on = match code.nodes[node].op {
                Op::While([condition, body]) => {
                    let holds = self.evaluate(condition).map(|value| value != 0);
                    if holds == Some(true) {
                        self.evaluate(body);
                    }
                    holds
                }
                Op::Repeat([body, condition]) => {
                    self.evaluate(body);
                    self.evaluate(condition).map(|value| value == 0)
                }
                _ => unreachable!("the node is a loop"),
            };
            match goes_on {
                Some(true) => {}
                Some(false) => break,
                None => self.steps = Some(MAX_STEPS),
            }
        }
        if !is_outermost {
            return;
        }
        if self.has_given_up() {
            Effects::of(code, node).written.iter().for_each(|slot| _ = self.known.remove(slot));
        } else {
            self.brief.extend(code.descendants(node).filter(|&it| code.nodes[it].op.is_loop()));
        }
        self.steps = None;
    }

    fn has_given_up(&self) -> bool {
        self.steps.is_some_and(|steps| steps >= MAX_STEPS)
    }
}
