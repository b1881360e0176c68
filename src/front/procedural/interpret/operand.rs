//! Values, conditions and places are the operands of closures. The simple ones need no call of their own.

use la_arena::Idx;

use super::memory::{Address, Slot, position};
use super::{Outcome, Run, Stopped, runtime_messages};
use crate::base::source::Span;
use crate::front::procedural::typed::{Array, Bounds, Expr, ExprKind, Operator, Place};
use crate::middle::core_tree::Comparison;

pub enum Value {
    Constant(i64),
    Variable(Slot),
    Computed(Computation),
}

type Computation = Box<dyn Fn(&mut Run) -> Outcome<i64>>;

/// A condition compares two values. One that is no comparison is compared with `false`.
pub struct Condition {
    left: Value,
    right: Value,
    /// The answers for a left value that is less, equal and greater.
    answers: [bool; 3],
}

pub enum Location {
    Variable(Slot),
    Element { array: Idx<Array>, start: usize, is_byte: bool, indices: Box<[Index]> },
}

pub struct Index {
    value: Value,
    bounds: Bounds,
    span: Span,
}

impl Value {
    pub fn computed(computation: impl Fn(&mut Run) -> Outcome<i64> + 'static) -> Value {
        Value::Computed(Box::new(computation))
    }

    #[inline(always)]
    pub fn get(&self, run: &mut Run) -> Outcome<i64> {
        match self {
            Value::Constant(value) => Ok(*value),
            Value::Variable(slot) => Ok(*run.memory.variable(*slot)),
            Value::Computed(computation) => computation(run),
        }
    }
}

impl Condition {
    pub fn new(comparison: Comparison, [left, right]: [Value; 2]) -> Condition {
        let answers = match comparison {
            Comparison::Equal => [false, true, false],
            Comparison::NotEqual => [true, false, true],
            Comparison::Less => [true, false, false],
            Comparison::LessOrEqual => [true, true, false],
            Comparison::Greater => [false, false, true],
            Comparison::GreaterOrEqual => [false, true, true],
        };
        Condition { left, right, answers }
    }

    #[inline(always)]
    pub fn holds(&self, run: &mut Run) -> Outcome<bool> {
        let order = self.left.get(run)?.cmp(&self.right.get(run)?);
        Ok(self.answers[(order as isize + 1) as usize])
    }
}

impl Location {
    /// Evaluates and checks the indices, if there are any.
    #[inline(always)]
    pub fn find(&self, run: &mut Run) -> Outcome<Address> {
        match *self {
            Location::Variable(slot) => Ok(Address::Variable(slot)),
            Location::Element { array, start, is_byte, ref indices } => {
                let mut offset = 0;
                for (dimension, Index { value, bounds, span }) in indices.iter().enumerate() {
                    let value = value.get(run)?;
                    if !bounds.contains(value) {
                        return Err(run.bad_index(array, dimension, value, *span));
                    }
                    offset = offset * (bounds.high - bounds.low + 1) + (value - bounds.low);
                }
                let at = start + offset as usize;
                Ok(if is_byte { Address::Byte(at) } else { Address::Word(at) })
            }
        }
    }
}

impl Run<'_> {
    pub(super) fn condition(&self, condition: &Expr) -> Condition {
        if let ExprKind::Chain(left, operations) = &condition.kind
            && let Operator::Comparison(comparison) = operations[0].operator
        {
            return Condition::new(
                comparison,
                [left, &operations[0].operand].map(|it| self.value(it)),
            );
        }
        Condition::new(Comparison::NotEqual, [self.value(condition), Value::Constant(0)])
    }

    pub(super) fn location(&self, place: &Place) -> Location {
        match *place {
            Place::Global(id) => {
                Location::Variable(Slot { position: position(id), is_local: false })
            }
            Place::Local(id) => Location::Variable(Slot { position: position(id), is_local: true }),
            Place::Element(array, ref indices) => {
                let Array { dimensions, element, .. } = &self.program.arrays[array];
                let indices = indices.iter().zip(dimensions).map(|(index, dimension)| Index {
                    value: self.value(index),
                    bounds: dimension.bounds,
                    span: index.span,
                });
                let start = self.memory.starts[position(array)];
                Location::Element {
                    array,
                    start,
                    is_byte: element.size() == 1,
                    indices: indices.collect(),
                }
            }
        }
    }

    #[cold]
    fn bad_index(&mut self, id: Idx<Array>, dimension: usize, value: i64, span: Span) -> Stopped {
        let array = &self.program.arrays[id];
        let message = runtime_messages::index_out_of_range(self.program, array, dimension);
        self.fail(&message, Some(value), span)
    }
}
