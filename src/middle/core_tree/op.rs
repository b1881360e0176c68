//! The operations of the core tree. Each gives a value; 0 is false and all else is true.

use super::{FunctionId, GlobalId, NodeId, TextId};

#[derive(Clone, Debug)]
pub enum Op {
    Constant(i64),
    Load(Slot),
    /// Gives the value that it stores.
    Store(Slot, NodeId),
    Arithmetic(Arithmetic, OnOverflow, [NodeId; 2]),
    /// Truncates. Fails with `by_zero`, or with `overflow` for the least integer over -1.
    Divide {
        result: Division,
        operands: [NodeId; 2],
        by_zero: TextId,
        overflow: TextId,
    },
    /// Gives 1 or 0.
    Compare(Comparison, [NodeId; 2]),
    /// Evaluates both operands and gives one of them.
    Logic(Logic, [NodeId; 2]),
    /// The condition, then the two branches.
    If([NodeId; 3]),
    /// The condition, then the body. Gives 0.
    While([NodeId; 2]),
    /// Runs the case that the slot's value counts to, from 0. That case must exist.
    Switch(Slot, Box<[NodeId]>),
    /// Gives the last value, or 0 if it is empty.
    Sequence(Box<[NodeId]>),
    /// There is one argument for each parameter.
    Call(FunctionId, Box<[NodeId]>),
    /// Reads an integer, or fails.
    Input,
    /// Gives the value that it writes.
    Output(Format, NodeId),
    /// A run-time error. Globals keep what was stored in them.
    Fail(TextId),
    /// Gives its operand, or fails if that is 0.
    Require(NodeId, TextId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// An index into the `locals` of the function that holds the node.
    Local(u32),
    Global(GlobalId),
    /// An index into the [`Frame`](super::Frame) that the parts of a split function share.
    Shared(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnOverflow {
    Wrap,
    Fail(TextId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    /// The second operand if the first is true, else the first.
    And,
    /// The first operand if it is true, else the second.
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// In decimal, with a line end.
    Line,
    /// In decimal, with nothing after it.
    Bare,
    /// As the UTF-8 of a code point. Fails outside 0 to 0x1FFFFF.
    Character,
}

/// Both accessors in one place, so that they cannot list different operands.
macro_rules! operands {
    ($op:expr, $single:path, $none:expr) => {
        match $op {
            Op::Constant(_) | Op::Load(_) | Op::Input | Op::Fail(_) => $none,
            Op::Store(_, value) | Op::Output(_, value) | Op::Require(value, _) => $single(value),
            Op::Arithmetic(_, _, operands)
            | Op::Divide { operands, .. }
            | Op::Compare(_, operands)
            | Op::Logic(_, operands)
            | Op::While(operands) => operands,
            Op::If(operands) => operands,
            Op::Switch(_, operands) | Op::Sequence(operands) | Op::Call(_, operands) => operands,
        }
    };
}

impl Op {
    /// The variable that the operation reads or writes.
    pub fn slot(&self) -> Option<Slot> {
        match *self {
            Op::Load(slot) | Op::Store(slot, _) | Op::Switch(slot, _) => Some(slot),
            _ => None,
        }
    }

    pub fn slot_mut(&mut self) -> Option<&mut Slot> {
        match self {
            Op::Load(slot) | Op::Store(slot, _) | Op::Switch(slot, _) => Some(slot),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[NodeId] {
        operands!(self, std::slice::from_ref, &[])
    }

    pub fn operands_mut(&mut self) -> &mut [NodeId] {
        operands!(self, std::slice::from_mut, &mut [])
    }
}
