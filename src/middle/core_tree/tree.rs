//! This module defines the nodes of the core tree, and the functions that hold them.

use la_arena::Idx;

use super::choices::Choices;
use super::failure::{Failure, SiteId, TextId};
use super::operator::{Arithmetic, Comparison, Division, Format, Logic, Reading};
use super::variable::{Bounds, Type, Variable};
use crate::base::source::Span;

pub type NodeId = Idx<Node>;
pub type FunctionId = Idx<Function>;
pub type GlobalId = Idx<Variable>;
pub type LabelId = Idx<&'static str>;

pub struct Node {
    pub op: Op,
    pub span: Span,
}

/// Every operation gives an integer. As a condition, 0 is false and all else is true.
#[derive(Clone, Debug)]
pub enum Op {
    Constant(i64),
    Load(Slot),
    /// Stores a value, which is also the result.
    Store(Slot, NodeId),
    /// Reads an element of an array. The operands are its indices, which must lie within their
    /// bounds: an [`Op::Within`] sees to that, unless a pass has proved it.
    LoadElement(GlobalId, Box<[NodeId]>),
    /// The operands are such indices, and then the value to store, which is also the result.
    StoreElement(GlobalId, Box<[NodeId]>),
    Arithmetic(Arithmetic, OnOverflow, [NodeId; 2]),
    /// Divides, rounding towards zero. The error is `by_zero` if the divisor is 0. Dividing the
    /// smallest integer by -1 is an overflow; if that wraps, the remainder is 0.
    Divide {
        result: Division,
        operands: [NodeId; 2],
        by_zero: Failure,
        overflow: OnOverflow,
    },
    /// Gives 1 if the comparison holds, and otherwise 0.
    Compare(Comparison, [NodeId; 2]),
    /// Evaluates both operands, and combines them as [`Logic`] says.
    Logic(Logic, [NodeId; 2]),
    /// The operands are the condition, the branch for true and the branch for false.
    If([NodeId; 3]),
    /// The operands are the condition and the body. The result is 0.
    While([NodeId; 2]),
    /// The operands are the body, and the condition that ends the loop once it holds. The result
    /// is 0.
    Repeat([NodeId; 2]),
    /// The operands are a selector and at least one arm. Runs the arm that the selector chooses.
    Switch(Box<Choices>, Box<[NodeId]>),
    /// Runs its operand, which an [`Op::Leave`] may cut short. The result is 0.
    Block(LabelId, NodeId),
    /// Jumps to the end of a block around it. It must stand there as a statement: no node between
    /// the two uses the value of the operand that holds it.
    Leave(LabelId),
    /// Runs its operands in order. The result is the last value, or 0 if there is none.
    Sequence(Box<[NodeId]>),
    /// There is one argument for each parameter.
    Call(FunctionId, Box<[NodeId]>),
    /// Reads from the input, or fails. The site is the place in the source that the error names.
    Input(Reading, Option<SiteId>),
    /// Writes a value, which is also the result.
    Output(Format, NodeId),
    /// Writes a text. The result is 0.
    Write(TextId),
    /// Raises a run-time error. Globals keep what was stored in them.
    Fail(Failure),
    /// Gives its operand, or fails if that is 0.
    Require(NodeId, Failure),
    /// Gives `value`, or fails unless it lies between the bounds, which are inclusive. The error
    /// shows the value in place of the `{}` in its message.
    Within {
        value: NodeId,
        bounds: Bounds,
        failure: Failure,
    },
    /// Gives 1 if its operand lies between the bounds, as it is likely to, and otherwise 0.
    IsWithin(NodeId, Bounds),
    /// Hands the value of a script's expression to the runtime, and gives the number of the
    /// expression that is to run next. After the last one, the program ends.
    Deliver(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// This is an index into the `locals` of the function that holds the node.
    Local(u32),
    Global(GlobalId),
    /// This is an index into the [`Frame`] that the parts of a split function share.
    Shared(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnOverflow {
    Wrap,
    Fail(Failure),
}

#[derive(Clone)]
pub struct Function {
    /// The name may be any text. The back end makes a safe, unique symbol of it.
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// The first `parameters` of the `locals` are the parameters. The other locals start at 0.
    pub parameters: usize,
    /// A function without a result drops the value of its body, and a call of it gives 0.
    pub result: Option<Type>,
    /// If this is set, the last parameter is the compiler's own, and says how deep calls may nest.
    pub takes_depth: bool,
    pub locals: Vec<Variable>,
    pub frame: Frame,
    /// These are the slots of a frame of its own.
    pub shared: Vec<Variable>,
    pub body: NodeId,
}

/// This says where a function's [`Slot::Shared`] variables are. Only a function that was split has
/// any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    None,
    /// Each call has a new frame, whose slots start at 0.
    Own,
    /// The function is a part of this larger one, and works in its frame.
    Borrowed(FunctionId),
}

/// This says what a function is for, which tells the back end where optimizing pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program defines it and may call it many times.
    Defined,
    /// The language or the compiler provides it. It has no source, and vanishes into its callers.
    Library,
    /// The function is top-level code. Outside its loops, each node runs at most once.
    TopLevel,
}

/// `operands` and `operands_mut` share this match, so that they cannot list different operands.
macro_rules! operands {
    ($op:expr, $single:path, $none:expr) => {
        match $op {
            Op::Constant(_) | Op::Load(_) | Op::Leave(_) => $none,
            Op::Input(..) | Op::Write(_) | Op::Fail(_) => $none,
            Op::Store(_, value)
            | Op::Block(_, value)
            | Op::Output(_, value)
            | Op::Require(value, _)
            | Op::Within { value, .. }
            | Op::IsWithin(value, _)
            | Op::Deliver(value) => $single(value),
            Op::Arithmetic(_, _, operands)
            | Op::Divide { operands, .. }
            | Op::Compare(_, operands)
            | Op::Logic(_, operands)
            | Op::While(operands)
            | Op::Repeat(operands) => operands,
            Op::If(operands) => operands,
            Op::LoadElement(_, operands) | Op::StoreElement(_, operands) => operands,
            Op::Switch(_, operands) | Op::Sequence(operands) | Op::Call(_, operands) => operands,
        }
    };
}

impl Op {
    /// Returns the variable that the operation reads or writes.
    pub fn slot(&self) -> Option<Slot> {
        match *self {
            Op::Load(slot) | Op::Store(slot, _) => Some(slot),
            Op::LoadElement(array, _) | Op::StoreElement(array, _) => Some(Slot::Global(array)),
            _ => None,
        }
    }

    /// Returns the variable that the operation reads or writes, unless that is an array.
    pub fn slot_mut(&mut self) -> Option<&mut Slot> {
        match self {
            Op::Load(slot) | Op::Store(slot, _) => Some(slot),
            _ => None,
        }
    }

    pub fn is_loop(&self) -> bool {
        matches!(self, Op::While(_) | Op::Repeat(_))
    }

    pub fn is_input_or_output(&self) -> bool {
        matches!(self, Op::Input(..) | Op::Output(..) | Op::Write(_))
    }

    /// Tells whether the operation has a [`Failure`].
    pub fn can_fail(&self) -> bool {
        matches!(
            self,
            Op::Arithmetic(_, OnOverflow::Fail(_), _)
                | Op::Divide { .. }
                | Op::Fail(_)
                | Op::Require(..)
                | Op::Within { .. }
        )
    }

    pub fn operands(&self) -> &[NodeId] {
        operands!(self, std::slice::from_ref, &[])
    }

    pub fn operands_mut(&mut self) -> &mut [NodeId] {
        operands!(self, std::slice::from_mut, &mut [])
    }
}

impl Function {
    /// Tells whether splitting cut this function out of a larger one.
    pub fn is_part(&self) -> bool {
        matches!(self.frame, Frame::Borrowed(_))
    }

    /// Gives that larger function.
    pub fn owner(&self) -> Option<FunctionId> {
        if let Frame::Borrowed(owner) = self.frame { Some(owner) } else { None }
    }

    pub fn add_local(&mut self, variable: Variable) -> Slot {
        self.locals.push(variable);
        Slot::Local(self.locals.len() as u32 - 1)
    }
}
